import type { Opening } from '../../../app/model/anatomy.ts';
import type { TimeScheme, Viscoelasticity } from '../../../app/model/case-wall.ts';
import type { ReportProgress } from '../../../app/model/progress.ts';
import type { FlowSolution } from '../../../app/model/solution.ts';
import type { FlowProblem } from '../flow/problem.ts';
import type { TimeSettings } from '../flow/recorder.ts';
import type { SolverSettings } from '../flow/settings.ts';
import type { WallProblem } from '../wall/system.ts';

export interface CouplingSettings {
  /** Of the wall's last correction, relative to its greatest movement in a step. */
  tolerance?: number;
  maxIterations?: number;
  /** Over the wall's own mass. If absent, the mass of the blood in the lumen. */
  fictitiousMass?: number;
  meshStiffening?: 'size' | 'distance';
}

export interface PartitionedProblem {
  flow: FlowProblem;
  /** Its inner surface lies on the flow's wall, and its ends are clamped. */
  wall: Omit<WallProblem, 'supports'>;
  /** As in `WallMesh`. */
  sacOf?: Uint8Array;
  /** The same flow in a rigid wall, at whose end the run starts. Without it, blood starts from rest at no pressure. */
  rigid?: Pick<FlowSolution, 'frames' | 'openings'>;
  /** The even pressure that the wall bears in its mesh's shape; `true` is the starting load, and `false` none. */
  prestress: number | boolean;
  scheme?: TimeScheme;
  viscoelastic?: Viscoelasticity;
  /** The lumen's openings, where the mesh runs on past them in flow extensions. */
  anatomy?: Opening[];
  time?: Partial<TimeSettings>;
  solver?: Partial<SolverSettings>;
  coupling?: CouplingSettings;
  threads: number;
  progress?: ReportProgress;
}
