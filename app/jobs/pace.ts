import type { JobProgress } from '../model/job.ts';

/** No estimate is made from less than this many seconds. */
const LEAST_SPAN = 2;

/** Estimates a stage's time left from the later half of its history, which leaves a slow start behind. */
export class Pace {
  private stage?: string;
  private started = 0;
  private isSearching = false;
  private samples: { seconds: number; fraction: number }[] = [];

  secondsLeft({ stage, fraction, samples: steps }: JobProgress, seconds: number): number | undefined {
    // A steady search shows how far its residual has fallen. That stalls and then plunges, so it foretells nothing.
    if (steps?.length) this.isSearching = steps.at(-1)!.time_s === undefined;
    else if (stage !== this.stage) this.isSearching = false;
    // The time before the first advance goes on setting up, and says nothing of the pace.
    if (stage !== this.stage || this.isSearching || this.samples[0].fraction === 0)
      [this.stage, this.started, this.samples] = [stage, seconds, []];
    this.samples.push({ seconds, fraction });
    const horizon = Math.min((this.started + seconds) / 2, seconds - LEAST_SPAN);
    while (this.samples.length > 1 && this.samples[1].seconds <= horizon) this.samples.shift();
    const [span, gain] = [seconds - this.samples[0].seconds, fraction - this.samples[0].fraction];
    return span >= LEAST_SPAN && gain > 0 ? ((1 - fraction) * span) / gain : undefined;
  }
}
