import type { Vec3 } from './vec3.ts';

export interface PhaseSummary {
  viscosity_Pa_s: number;
  density_kg_m3: number;
  residualSaturation: number;
}

/** A face, a well, or the tip of a kidney's vessel. */
export interface PortSummary {
  name: string;
  kind: 'face' | 'well' | 'artery' | 'vein';
  center_mm: Vec3;
  /** Whether the injected fluid enters here. */
  injects: boolean;
  /** Outward, over the whole run: both fluids, and the injected one. */
  volume_mL: number;
  injectedVolume_mL: number;
  /** When the injected fluid first made up 1 % of what leaves here. Absent if it never did, and 0 if it did from the first step. */
  breakthrough_s?: number;
  /** Its share of what leaves, at each of `history.time_s`. Absent where nothing ever leaves. */
  injectedShare?: number[];
}

export interface InjectionSummary {
  branch: string;
  /** The arterial tips beyond it. */
  tips: string[];
  flow_mL_min: number;
  /** Of blood before the injection: through the branch, and into the whole kidney. */
  usualFlow_mL_min: number;
  renalFlow_mL_min: number;
  /** The tissue nearer to one of those tips than to any other of the artery's. */
  territoryVolume_mL: number;
  /** The two parts of `reachedVolume_mL`. */
  reachedInside_mL: number;
  reachedOutside_mL: number;
}

export interface DisplacementSummary {
  injected: PhaseSummary;
  resident: PhaseSummary;
  wetting: 'injected' | 'resident';
  degree: 1 | 2;
  refinements: number;
  /** After refinement. */
  cells: number;
  unknowns: number;
  shortenedSteps: number;
  duration_s: number;
  /** Present if the injection ended before the run did. */
  stopTime_s?: number;
  /** Of the injected fluid: what entered, what left, and what the pores hold at the end. */
  injectedVolume_mL: number;
  escapedVolume_mL: number;
  heldVolume_mL: number;
  reachedSaturation: number;
  /** Of the cells, pores and solid alike, that ever passed `reachedSaturation`. */
  reachedVolume_mL: number;
  reachedShare_percent: number;
  /** The earliest of any port. */
  breakthrough_s?: number;
  /** The highest mean of a cell at any step. */
  peakPressure_Pa: number;
  ports: PortSummary[];
  /** Present for a kidney. */
  injection?: InjectionSummary;
  frameTimes_s: number[];
  /** At the end of each step. `outflowShare` is the injected fluid's share of all that leaves. */
  history: { time_s: number[]; reachedVolume_mL: number[]; heldVolume_mL: number[]; outflowShare: number[] };
  /** The report's cut: across the thinnest direction, through the middle of what was reached. */
  cut: { at: Vec3; normal: Vec3 };
}

/** Present once there is a mesh. */
export interface TwoPhaseSummary {
  volume_mL: number;
  poreVolume_mL: number;
  /** The least and the greatest of any cell. A permeability is a third of its tensor's trace. */
  porosity: [number, number];
  permeability_m2: [number, number];
  /** The names that `boundaries` may give; `Face` in medium.vtp is a place in this list. */
  faces: string[];
  /** The names that `regions` may give. */
  regions: string[];
  /** Present if the run is solved. */
  displacement?: DisplacementSummary;
}
