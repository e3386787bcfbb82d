import type { StageName } from '../../app/model/stages.ts';

/** Where a stage's checkpoints are kept, in a form that another process can take up. */
export interface CheckpointPlace {
  folder: string;
  stage: StageName;
  key: string;
}

/** What the ranks of one solve are given, in a file. The first rank writes a `RankOutcome` to `resultFile`. */
export interface RankOrder {
  kind: 'flow' | 'perfusion';
  simulation: object;
  checkpoints: CheckpointPlace;
  /** Read once for all, as another job with the same cache may be replacing it while the ranks start. */
  checkpoint?: unknown;
  resultFile: string;
}

export type RankOutcome = { solution: unknown; memories_MB: number[] } | { refusal: string } | { failure: string };

/** Begins the first rank's lines of progress, which share a stream with whatever MPI prints. */
export const PROGRESS_MARK = 'hemodesk-progress ';
