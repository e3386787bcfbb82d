import type { Source } from './case-source.ts';
import type { Case } from './case-types.ts';
import type { Check } from './check.ts';
import type { WallStatistics } from './indices.ts';
import type { EditSummary } from './segmentation-edit.ts';
import type { SolverStatistics } from './solution.ts';
import type { StageName, StopStage } from './stages.ts';
import type { CenterlinesSummary, MeshSummary } from './summary-anatomy.ts';
import type { AneurysmCandidate, AneurysmSummary } from './summary-aneurysm.ts';
import type { ErrorBarsSummary } from './summary-error-bars.ts';
import type { FsiSummary } from './summary-fsi.ts';
import type { KidneySummary } from './summary-kidney.ts';
import type {
  FfrSummary,
  LeakageSummary,
  RepairSummary,
  StenosisSummary,
  WallConditionSummary,
} from './summary-stenosis.ts';
import type { TwoPhaseSummary } from './summary-two-phase.ts';
import type { WallMechanicsSummary } from './summary-wall.ts';
import type { Vec3 } from './vec3.ts';

export type ConditionSummary =
  | { kind: 'pressure'; pressure_Pa: number; amplitude_Pa?: number }
  | { kind: 'resistance'; resistance_Pa_s_m3: number; distalPressure_Pa: number }
  | {
      kind: 'rcr';
      proximal_Pa_s_m3: number;
      capacitance_m3_Pa: number;
      distal_Pa_s_m3: number;
      distalPressure_Pa: number;
    }
  | { kind: 'flowFraction'; flowFraction: number };

/** The flow values are absent until the flow is solved. They cover the last cycle. */
export interface OpeningSummary {
  name: string;
  role: 'inlet' | 'outlet';
  center_mm: Vec3;
  radius_mm: number;
  /** What an outlet is solved with, whether the case gives it or a rule does. */
  condition?: ConditionSummary;
  meanFlow_mL_s?: number;
  maxFlow_mL_s?: number;
  minFlow_mL_s?: number;
  meanPressure_Pa?: number;
  maxPressure_Pa?: number;
  minPressure_Pa?: number;
  /** At the far end of the flow extension, where the boundary condition acts. */
  meanBoundaryPressure_Pa?: number;
}

/** The estimate of a network of tubes along the centerlines. */
export interface ReducedModelSummary {
  period_s: number;
  /** In the order of `Summary.openings`. */
  openings: Required<Pick<OpeningSummary, 'name' | 'meanFlow_mL_s' | `${'mean' | 'max' | 'min'}Pressure_Pa`>>[];
  /** One heartbeat, with a list for each opening. Only in a pulsatile run that stops early. */
  cycle?: { time_s: number[]; flow_mL_s: number[][]; pressure_Pa: number[][] };
}

/** Roughly what the whole run will take on this computer. */
export interface Forecast {
  /** Counted if there is a mesh, and otherwise estimated. */
  tets: number;
  threads: number;
  /** 0 if there is a mesh. */
  meshTime_s: number;
  solveTime_s: number;
  memory_MB: number;
  fitsInMemory: boolean;
}

/** summary.json. Coordinates are mm, LPS, and a key ends in its unit. Keys of stages that did not run are absent. */
export interface Summary {
  format: 1;
  /** Of Hemodesk. */
  version: string;
  name: string;
  study: Case['study'];
  /** Present if the run stopped early. */
  until?: StopStage;
  /** `voxelSize_mm` is the side of a cube as large as a voxel of the scan in which a vessel was segmented. */
  source: { kind: Source['kind']; file: string; modality?: string; voxelSize_mm?: number };
  segmentation?: { window?: [number, number]; edits?: EditSummary[] };
  /** `wallFaces` are those of an imported mesh; `WallFace` in surface.vtp is a place in that list. */
  lumen: { volume_mL: number; area_mm2: number; wallFaces?: string[] };
  openings: OpeningSummary[];
  centerlines?: CenterlinesSummary;
  reducedModel?: ReducedModelSummary;
  /** Present if the run stopped early, at the centerlines or later. */
  forecast?: Forecast;
  aneurysms?: AneurysmSummary[];
  aneurysmCandidates?: AneurysmCandidate[];
  stenoses?: StenosisSummary[];
  ffr?: FfrSummary;
  /** Present if the case has `walls`; `leakage` if one of them has `penetration`. */
  walls?: WallConditionSummary[];
  leakage?: LeakageSummary;
  /** Present if the case has `repairs`. The rest of the summary is of the lumen as it is. */
  repair?: RepairSummary;
  /** Present in a perfusion study. `lumen` and `openings` are then those of all the kidneys' vessels. */
  kidneys?: KidneySummary[];
  /** Present in a wall study or an fsi study, from the mesh on. */
  wallMechanics?: WallMechanicsSummary;
  /** Present in an fsi study that is solved. */
  fsi?: FsiSummary;
  /** Present in a two-phase study, from the mesh on. A mesh has no `lumen` or `openings`; a scan has `kidneys`, with no flow. */
  twoPhase?: TwoPhaseSummary;
  mesh?: MeshSummary;
  blood?: { model: Case['blood']['model']; density_kg_m3: number; viscosity_Pa_s: number };
  /** 0 for a steady flow. */
  period_s?: number;
  wall?: WallStatistics;
  solver?: SolverStatistics;
  /** Present if they were asked for, and the run did not stop early. */
  errorBars?: ErrorBarsSummary;
  checks: Check[];
  assumptions: string[];
  defaults: Case['defaults'];
  /** Stages taken from an earlier run. */
  reused: StageName[];
  /** The result files, relative to the folder. */
  files: string[];
  /** The most memory that the run's process held. */
  peakMemory_MB?: number;
  /** Spent in this run, so close to 0 for a reused stage. */
  time_s: Partial<Record<Exclude<StageName, 'solution'> | 'solve', number>> & { total: number };
}
