import type { Surface } from './anatomy.ts';
import type { OutletCondition } from './case-types.ts';
import type { Check } from './check.ts';
import type { LeakageSummary, WallConditionSummary } from './summary-stenosis.ts';

/** The flow at the points of the mesh at one time (SI). */
export interface Frame {
  time: number;
  velocity: Float32Array;
  pressure: Float32Array;
  /** Of the points, where the wall moves. */
  displacement?: Float32Array;
}

/** One opening at each of `FlowSolution.times` (SI). Flow is positive into an inlet and out of an outlet. */
export interface OpeningHistory {
  flow: Float64Array;
  /** Mean over the anatomical opening, so that flow extensions add nothing to a pressure drop. */
  pressure: Float64Array;
  /** Mean over the mesh's face, where the boundary condition acts. */
  boundaryPressure: Float64Array;
  /** What an outlet was solved with, after any tuning. */
  condition?: OutletCondition;
}

/** Wall shear τ (Pa) at the points of the mesh's wall, flow extensions left out, over the last cycle. */
export interface WallShear {
  wall: Surface;
  /** ⟨τ⟩, packed x, y, z. */
  meanVector: Float64Array;
  /** ⟨‖τ‖⟩ */
  meanMagnitude: Float64Array;
  /** τ at the time of greatest inflow, packed x, y, z. */
  atPeakInflow: Float64Array;
}

/** What moves along and through a wall that slips or leaks (SI). Means cover the last cycle, at the points of `WallShear.wall`. */
export interface WallFlow {
  /** Their numbers in the mesh, and their shares of the area. */
  points: Int32Array;
  areas: Float64Array;
  slipSpeeds: Float64Array;
  leakFlows: Float64Array;
  /** Out through all of the wall, at each of `FlowSolution.times`. */
  leak: Float64Array;
}

export interface WallConditionResults {
  walls: WallConditionSummary[];
  leakage?: LeakageSummary;
  /** At each point of the wall: the number of the last condition that covers it, or 0. */
  regionOf: Int32Array;
}

export interface SolverStatistics {
  steps: number;
  threads: number;
  linearIterationsPerSolve: number;
  solvesPerStep: number;
  /** Present if PETSc solved. The memory is the most that any rank held. */
  ranks?: number;
  memoryPerRank_MB?: number;
}

export interface FlowSolution {
  /** In seconds; 0 for a steady flow, which has one time and one frame. */
  period: number;
  /** The end of every step, of all cycles. */
  times: Float64Array;
  /** The last cycle is the steps from this index on, evenly spaced, so a cycle mean is their plain mean. */
  lastCycleStart: number;
  /** In the order of `Lumen.openings`. */
  openings: OpeningHistory[];
  /** Spread over the last cycle. */
  frames: Frame[];
  /** At the points of the mesh, over every step of the last cycle. */
  meanPressure: Float64Array;
  wallShear: WallShear;
  /** Present if the case has `walls`. */
  wallFlow?: WallFlow;
  wallConditions?: WallConditionResults;
  statistics: SolverStatistics;
  checks: Check[];
  /** Choices made where the case is silent, one sentence each. */
  assumptions: string[];
}
