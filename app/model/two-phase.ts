import type { Check } from './check.ts';
import type { PortCondition } from './fluids.ts';
import type { TetMesh } from './mesh.ts';
import type { SolverStatistics } from './solution.ts';
import type { Vec3 } from './vec3.ts';

export type * from './fluids.ts';

/** A way in or out: a patch of the boundary, by its place in the mesh, or a well's cells with their Peaceman indices (m³). */
export type Port = { name: string; condition: PortCondition } & (
  { patch: number } | { cells: Int32Array; indices: Float64Array }
);

/** A straight part of a well (mm), or without an `end` a small sphere. `skin` adds to its dimensionless resistance. */
export interface Bore {
  start: Vec3;
  end?: Vec3;
  radius: number;
  skin?: number;
}

/** A port, or a well whose cells and indices are yet to be found. */
export type GivenPort = Port | { name: string; condition: PortCondition; bores: Bore[] };

/** From `time` on, the port of this name has another condition. */
export interface PortChange {
  time: number;
  port: string;
  condition: PortCondition;
}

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
  /** The highest mean of a cell at any step. */
  peakPressure: number;
  /** `solvesPerStep` counts Newton iterations. */
  statistics: SolverStatistics & { unknowns: number; shortenedSteps: number };
  checks: Check[];
}
