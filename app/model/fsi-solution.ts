import { ComputationError } from './errors.ts';
import type { FlowSolution, Frame } from './solution.ts';
import type { WallFrame, WallSolution } from './wall-solution.ts';

export interface CouplingStatistics {
  coupling: 'partitioned' | 'monolithic';
  /** Sub-iterations, or Newton iterations. */
  iterationsPerStep: number;
  /** The wall's added mass over its own, in partitioned coupling. */
  fictitiousMass?: number;
  /** Of the multigrid, in monolithic coupling. */
  levels?: number;
}

/** The frames of both are at the same times, and the flow's have a `displacement`. */
export interface FsiSolution {
  flow: FlowSolution;
  wall: WallSolution;
  statistics: CouplingStatistics;
}

/** A coupled run that could not go on. Its message gives the place and the time, and it keeps the latest frames. */
export class StoppedCoupling extends ComputationError {
  readonly frames: { flow: Frame[]; wall: WallFrame[] };

  constructor(message: string, frames: StoppedCoupling['frames']) {
    super(message);
    this.frames = frames;
  }
}
