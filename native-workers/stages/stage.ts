import type { Lumen, VesselTree } from '../../app/model/anatomy.ts';
import type { Aneurysm } from '../../app/model/aneurysm.ts';
import type { Case } from '../../app/model/case.ts';
import type { TetMesh } from '../../app/model/mesh.ts';
import type { AssignedOpening } from '../../app/model/openings.ts';
import type { Checkpoints, ReportProgress } from '../../app/model/progress.ts';
import type { Sac } from '../../app/model/sac.ts';
import type { StageName } from '../../app/model/stages.ts';
import type { AneurysmCandidate } from '../../app/model/summary-aneurysm.ts';
import type { CheckpointPlace } from './rank-order.ts';

/** What a computation may use that does not change its result. */
export interface StageContext {
  threads: number;
  progress: ReportProgress;
  checkpoints: Checkpoints & { place: CheckpointPlace };
}

/** A function from settings and upstream artifacts to a new artifact, which is plain data and typed arrays. */
export interface Stage<Settings, Upstream, Output> {
  name: StageName;
  /** Raise it when the same input gives another output, so that stored artifacts are recomputed. */
  version: number;
  /** All that the stage takes from the case. */
  settings(theCase: Case): Settings;
  /** Files that `compute` reads; their contents count as settings. */
  files?(settings: Settings): string[];
  compute(settings: Settings, upstream: Upstream, context: StageContext): Output | Promise<Output>;
}

export interface Regions {
  /** In the order of the case's `aneurysms`. */
  aneurysms: Aneurysm[];
  sacs: Sac[];
  candidates: AneurysmCandidate[];
}

/** What a study is solved on. */
export interface SolutionInputs {
  lumen: Lumen;
  centerlines: VesselTree;
  sacs: Sac[];
  mesh: TetMesh;
  /** In the order of `lumen.openings`. */
  openings: AssignedOpening[];
}
