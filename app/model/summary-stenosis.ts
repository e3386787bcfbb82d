import type { WallStatistics } from './indices.ts';
import type { Vec3 } from './vec3.ts';

/** Diameters are those of a circle with the section's area. The flow's keys are absent until it is solved. */
export interface StenosisSummary {
  /** `stenosis-1` is the tightest. */
  name: string;
  branch: string;
  /** On the centerline: its narrowest point, and its ends in the direction of the branch. */
  at_mm: Vec3;
  start_mm: Vec3;
  end_mm: Vec3;
  length_mm: number;
  minDiameter_mm: number;
  /** What the vessel would have there, from its healthy parts on either side. */
  referenceDiameter_mm: number;
  /** 1 − least over reference diameter, and the same by area. */
  degree_percent: number;
  areaDegree_percent: number;
  /** The cycle mean from `proximal_mm` to `distal_mm`, which lies past the jet where the vessel is long enough. */
  pressureDrop_Pa?: number;
  proximal_mm?: Vec3;
  distal_mm?: Vec3;
  /** At `distal_mm`. */
  ffr?: number;
}

/** Along the centerlines, from an inlet to one outlet. */
export interface Pullback {
  outlet: string;
  distance_mm: number[];
  ffr: number[];
  diameter_mm: number[];
  /** Where the stenoses on this way lie. */
  stenoses: { name: string; from_mm: number; to_mm: number }[];
}

/** FFR is the cycle's mean pressure over that at the inlet, which is `aorticPressure_Pa`. */
export interface FfrSummary {
  state: 'rest' | 'hyperaemia';
  /** Of the case's inflow; 1 at rest. */
  flowFactor: number;
  aorticPressure_Pa: number;
  /** `solved` if the outlets set the pressure's level, and otherwise the case's `indices.aorticPressure` or a usual one. */
  aorticPressureSource: 'solved' | 'given' | 'assumed';
  /** The least at any outlet. */
  lowest: number;
  pullbacks: Pullback[];
}

/** An entry of the case's `walls`. Means are over the last cycle. */
export interface WallConditionSummary {
  /** Its `WallRegion` in wall.vtp, from 1. */
  id: number;
  area_mm2: number;
  /** C_τ, as its mean by area if it follows the radius; and C_n. Each is absent if the entry does not give it. */
  slip_Pa_s_m?: number;
  penetration_Pa_s_m?: number;
  meanSlipSpeed_m_s: number;
  leakage_mL_min: number;
}

/** What passes out through the wall, over the last cycle. */
export interface LeakageSummary {
  /** Of the inflow. */
  rate_percent: number;
  flow_mL_min: number;
}

/** The figures that a repair is judged by. */
export interface RepairState {
  lumenVolume_mL: number;
  /** The rest are absent until the flow is solved. Inlet minus outlet, both weighted by flow. */
  pressureDrop_Pa?: number;
  lowestFfr?: number;
  outlets?: { name: string; meanFlow_mL_s: number; meanPressure_Pa: number; ffr: number }[];
  wall?: WallStatistics;
  /** For each repair, in the case's order: its stretch of vessel. */
  sites?: { pressureDrop_Pa: number; meanTawss_Pa: number; maxTawss_Pa: number }[];
  pullbacks?: Pullback[];
}

/** The same conditions on the lumen as it is, and with all of the case's `repairs` made. */
export interface RepairSummary {
  repairs: {
    kind: 'stenosis' | 'aneurysm';
    at_mm: Vec3;
    /** The vessel's least diameter along the repair before, and after. */
    diameterBefore_mm: number;
    diameterAfter_mm: number;
    length_mm: number;
  }[];
  before: RepairState;
  after: RepairState;
}
