import type { Case } from '../../app/model/case.ts';
import type { RunFigures } from '../../app/model/report-figures.ts';
import type { Summary } from '../../app/model/summary.ts';
import type { ResultFolder } from './result-folder.ts';
import type { StageRunner } from './stage-runner.ts';

/** The part of the summary that grows as stages finish. */
export type Findings = Omit<
  Summary,
  'format' | 'version' | 'name' | 'study' | 'defaults' | 'reused' | 'files' | 'time_s'
>;

/** How a run for the error bars departs from its case. */
export interface Variation {
  /** Outward, in mm. */
  wallOffset?: number;
  inflowFactor?: number;
}

export interface Run {
  caseFile: string;
  theCase: Case;
  runner: StageRunner;
  results: ResultFolder;
  threads: number;
  /** With a store of its own, so that a forecast is never taken for a stage that was reused. */
  forecaster: StageRunner;
  /** With a store of its own, so that the repaired lumen's artifacts evict none of the lumen's. */
  repairer: StageRunner;
  variation?: Variation;
}

/** What a study hands back. A run that stops early has no figures. */
export interface Outcome {
  findings: Findings;
  figures?: RunFigures;
}
