import type { LoopPoint } from '../../../app/model/wall-solution.ts';
import type { WallRecorder } from './recorder.ts';
import type { WallSystem } from './system.ts';

/** A wall at the end of a step, with all that its stress depends on. */
interface Moment {
  point: LoopPoint;
  state: Float64Array;
  pressure: Float64Array;
  history?: Float64Array;
}

/** The steps of the highest pressure and the widest wall so far. A wall that remembers widens after its stress has peaked. */
export type Peaks = Partial<Record<'pressure' | 'displacement', Moment>>;

const MEASURES = ['pressure', 'displacement'] as const;

export function notePeaks(peaks: Peaks, { state, pressure, memory }: WallSystem, point: LoopPoint): void {
  let moment: Moment | undefined;
  for (const measure of MEASURES) {
    if (point[measure] <= (peaks[measure]?.point[measure] ?? -Infinity)) continue;
    moment ??= { point, state: state.slice(), pressure: pressure.slice(), history: memory?.history.slice() };
    peaks[measure] = moment;
  }
}

/** Makes each peak a frame, and returns that of the widest wall. The system is left at that moment. */
export function recordPeaks(peaks: Peaks, system: WallSystem, recorder: WallRecorder): number {
  const { frames, loop } = recorder;
  const frameOf = ({ point }: Moment): number => frames.findIndex(({ time }) => time === point.time);
  for (const measure of MEASURES) {
    const moment = peaks[measure]!;
    system.state.set(moment.state);
    system.pressure.set(moment.pressure);
    system.memory?.history.set(moment.history!);
    if (frameOf(moment) >= 0) continue;
    recorder.record(moment.point.time, true);
    loop.pop();
  }
  frames.sort((a, b) => a.time - b.time);
  return frameOf(peaks.displacement!);
}
