import { SingleBar } from 'cli-progress';
import { stageTitle } from '../jobs/worker-process.ts';
import type { JobProgress } from '../model/job.ts';
import { formatDuration } from '../report/numbers.ts';

/** A log gets a line at the start of each stage, and then one this often. */
const LOG_INTERVAL_MS = 5000;

export interface ProgressDisplay {
  show(progress: JobProgress): void;
  stop(): void;
}

function status({ fraction, detail, secondsLeft }: JobProgress): string {
  const timeLeft = secondsLeft !== undefined && fraction < 1 && `about ${formatDuration(secondsLeft)} left`;
  return [`${Math.floor(100 * fraction)} %`, timeLeft, detail].filter(Boolean).join(', ');
}

function barDisplay(): ProgressDisplay {
  const format = '{title} {bar} {status}';
  const bar = new SingleBar({ format, barsize: 20, barCompleteChar: '█', barIncompleteChar: '░', linewrap: true });
  let stage: string | undefined;
  return {
    show(progress) {
      const payload = { title: stageTitle(progress.stage).padEnd(22), status: status(progress) };
      if (progress.stage !== stage) {
        bar.stop();
        bar.start(1, 0, payload);
      }
      stage = progress.stage;
      bar.update(progress.fraction, payload);
    },
    stop: () => bar.stop(),
  };
}

function logDisplay(): ProgressDisplay {
  let stage: string | undefined;
  let lastShown = 0;
  let firstStep: number | undefined;
  return {
    show(progress) {
      if (firstStep === undefined) {
        firstStep = progress.samples?.find(({ time_s }) => time_s !== undefined)?.step;
        if (firstStep && firstStep > 1) process.stderr.write(`Resumed from a checkpoint, at step ${firstStep}\n`);
      }
      const isNew = progress.stage !== stage;
      if (!isNew && performance.now() - lastShown < LOG_INTERVAL_MS) return;
      [stage, lastShown] = [progress.stage, performance.now()];
      process.stderr.write(`${stageTitle(stage)}${isNew ? '' : `: ${status(progress)}`}\n`);
    },
    stop: () => undefined,
  };
}

/** Progress on standard error: a bar on a terminal, and plain lines elsewhere. */
export const progressDisplay = (): ProgressDisplay => (process.stderr.isTTY ? barDisplay() : logDisplay());
