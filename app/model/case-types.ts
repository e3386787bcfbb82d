import type { LowShearRule, MarkedAneurysm } from './case-aneurysms.ts';
import type { ErrorBarSettings } from './case-error-bars.ts';
import type { FsiSettings } from './case-fsi.ts';
import type { PerfusionSettings } from './case-perfusion.ts';
import type { SegmentationSettings } from './case-segmentation.ts';
import type { Source } from './case-source.ts';
import type { Repair } from './case-stenoses.ts';
import type { Trim } from './case-trim.ts';
import type { TwoPhaseSettings } from './case-two-phase.ts';
import type { WallSettings } from './case-wall.ts';
import type { WallCondition } from './case-walls.ts';
import type { WaveformChoice } from './case-waveform.ts';
import type { MeshSettings } from './mesh.ts';
import type { Vec3 } from './vec3.ts';

export type Blood = { density: number; viscosity: number } & (
  | { model: 'newtonian' }
  /** μ = μ∞ + (μ₀ − μ∞)(1 + (λγ̇)ᵃ)^((n − 1)/a); `viscosity` repeats μ∞. */
  | {
      model: 'carreau-yasuda';
      zeroShearViscosity: number;
      infiniteShearViscosity: number;
      relaxationTime: number;
      powerIndex: number;
      transitionIndex: number;
    }
);

/** Says which opening is meant: the nearest to a point, or a mesh's face. Only a lone inlet, or a lone vein, may give neither. */
export interface Locator {
  at?: Vec3;
  name?: string;
}

export type { WaveformChoice };

export interface Inlet extends Locator {
  /** The cycle mean. */
  flow?: number;
  waveform?: WaveformChoice;
  /** Stretches the waveform to this period. */
  period?: number;
  profile: 'womersley' | 'parabolic' | 'plug';
  /** In place of a flow, and as at an outlet. Only in monolithic coupling. */
  pressure?: number;
  amplitude?: number;
}

export type OutletCondition =
  /** pressure + amplitude · sin(2πt/period), where only monolithic coupling has an amplitude. */
  | { kind: 'pressure'; pressure: number; amplitude?: number }
  | { kind: 'resistance'; resistance: number; distalPressure: number }
  | { kind: 'rcr'; proximal: number; capacitance: number; distal: number; distalPressure: number }
  | { kind: 'flowFraction'; fraction: number };

export type Outlet = Locator & OutletCondition;

export interface SolverSettings {
  coarseSpace: 'auto' | 'none' | '0d' | '1d' | '1d-0d' | '3d' | 'mixed';
  subdomains?: number;
  overlap?: number;
  fill?: number;
  method: 'auto' | 'newton' | 'one-solve';
  steadyMethod?: 'auto' | 'newton' | 'pseudo-time' | 'aspin' | 'two-level-aspin';
  stabilisation?: 'residual' | 'projection';
  linearTolerance?: number;
  nonlinearTolerance?: number;
  maxLinearIterations?: number;
  maxNewtonIterations?: number;
  precision: 'auto' | 'single' | 'double';
  initialGuess: 'auto' | 'rest';
  engine: 'embedded' | 'petsc';
}

/** All that a flow solution takes from the case. */
export interface FlowSettings {
  blood: Blood;
  inlets: Inlet[];
  outlets: Outlet[];
  /** The cuff pressure to which the outlets left out are tuned. Never given with `totalResistance`. */
  bloodPressure?: { systolic: number; diastolic: number };
  /** Shared by area among the outlets left out. */
  totalResistance?: number;
  walls: WallCondition[];
  /** Multiplies the inflow, and divides the outlets' resistances. */
  hyperaemia?: { flowFactor: number };
  time: { cycles: number; stepsPerCycle: number; frames: number };
  solver: SolverSettings;
}

/** A checked case. Points are mm, LPS; lengths are mm; other quantities are SI. */
export interface Case extends FlowSettings {
  name: string;
  study: 'flow' | 'perfusion' | 'wall' | 'fsi' | 'two-phase';
  source: Source;
  /** Present exactly when the source is a scan, unless it is of a kidney. */
  segmentation?: SegmentationSettings;
  /** Present exactly in a perfusion study, and in a two-phase study of a scan, which uses no `tissue`. */
  perfusion?: PerfusionSettings;
  /** Present exactly in a wall study and in an fsi study. */
  wall?: WallSettings;
  /** Present exactly in an fsi study. */
  fsi?: FsiSettings;
  /** Present exactly in a two-phase study. */
  twoPhase?: TwoPhaseSettings;
  trim: Trim[];
  aneurysms: MarkedAneurysm[];
  repairs: Repair[];
  /** `aorticPressure` is the mean to which FFR refers where the outlets do not set one. */
  indices: { lowShear: LowShearRule; aorticPressure?: number };
  mesh: MeshSettings;
  errorBars?: ErrorBarSettings;
  /** The keys that the file leaves out, with the values used, as a case file would spell them. */
  defaults: Record<string, string | number>;
  /** Keys that the file gives but that cannot apply to this source. */
  unusedKeys: string[];
  /** Those that have no effect on a wall whose pressure is given, or on monolithic coupling. */
  idleKeys?: string[];
}
