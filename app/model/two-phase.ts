import type { Check } from './check.ts';
import type { TetMesh } from './mesh.ts';
import type { SolverStatistics } from './solution.ts';
import type { Vec3 } from './vec3.ts';

/** `residual` is the saturation below which the fluid cannot move. */
export interface Phase {
  viscosity: number;
  density: number;
  residual: number;
}

/** SI. Relative permeability is s_e^exponent, and capillary pressure −capillaryPressure · ln s_e of the wetting fluid (Luo et al., 2020). */
export interface Fluids {
  injected: Phase;
  resident: Phase;
  wetting: 'injected' | 'resident';
  exponent: number;
  capillaryPressure: number;
  gravity: Vec3;
}

/** A flow (m³/s, inward) or a pressure, and the injected fluid's share of whatever enters. */
export type PortCondition = ({ flow: number } | { pressure: number }) & { injectedShare: number };

/** A way in or out: a patch of the boundary, by its place in the mesh, or a well's cells with their Peaceman indices (m³). */
export type Port = { name: string; condition: PortCondition } & (
  { patch: number } | { cells: Int32Array; indices: Float64Array }
);

/** By cell (SI). `saturation` is the injected fluid's mean. */
export interface TwoPhaseFrame {
  time: number;
  saturation: Float32Array;
  pressure: Float32Array;
}

/** At the end of each step (SI). Flows are outward. */
export interface PortHistory {
  name: string;
  flow: number[];
  injectedFlow: number[];
}

export interface TwoPhaseSolution {
  /** The mesh that was solved, after any refinement. */
  mesh: TetMesh;
  /** The first is of time 0. */
  frames: TwoPhaseFrame[];
  /** By cell: when its saturation first passed the level that counts as reached; NaN if it never did. */
  arrival: Float32Array;
  /** The end of each step, the volume of tissue reached by then, and that of the injected fluid within it (m³). */
  times: number[];
  reachedVolumes: number[];
  heldVolumes: number[];
  ports: PortHistory[];
  /** `solvesPerStep` counts Newton iterations. */
  statistics: SolverStatistics & { unknowns: number; shortenedSteps: number };
  checks: Check[];
}
