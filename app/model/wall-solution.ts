import type { Check } from './check.ts';
import type { SolverStatistics } from './solution.ts';

/** The wall at one load or time, by node of its mesh (SI). Stress is Cauchy's, prestress included. */
export interface WallFrame {
  /** In a static solve, the frame's number. */
  time: number;
  /** The mean over the inner surface. */
  pressure: number;
  /** From the mesh as it was grown, packed x, y, z. */
  displacement: Float32Array;
  /** Where tissues meet, those of the more stressed. */
  vonMises: Float32Array;
  principal: Float32Array;
}

/** At the quadrature points, as many for each cell in turn: the stress under a static load, or a cycle's greatest (Pa), and the volume (m³). */
export interface StressSamples {
  vonMises: Float32Array;
  principal: Float32Array;
  volumes: Float32Array;
}

/** One load step, or one time step of the last cycle (SI). Means are over the inner surface. */
export interface LoopPoint {
  time: number;
  pressure: number;
  /** Along the outward normal. */
  displacement: number;
  /** Of the lumen, and of each aneurysm. */
  volumeChange: number;
  sacVolumeChanges: number[];
}

export interface WallStatistics extends SolverStatistics {
  unknowns: number;
  subdomains: number;
  newtonIterations: number;
  /** The nonlinear eliminations that were accepted. */
  eliminations: number;
}

export interface WallSolution {
  /** 0 for a static load. */
  period: number;
  /** From the first load to the full one, or spread over the last cycle. */
  frames: WallFrame[];
  /** The frame in which the wall is most distended. */
  peakFrame: number;
  samples: StressSamples;
  loop: LoopPoint[];
  /** The mean pressure that the wall bears in the mesh's own shape; 0 if that is taken as unloaded. */
  prestress: number;
  statistics: WallStatistics;
  checks: Check[];
  assumptions: string[];
}
