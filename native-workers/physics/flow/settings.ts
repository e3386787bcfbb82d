import type { CoarseKind } from './coarse/basis.ts';

export interface SolverSettings {
  coarseSpace: CoarseKind | 'none' | 'auto';
  /** One a thread if absent. */
  subdomains?: number;
  overlap: number;
  fill: number;
  /** `auto` is one solve a step, which turns to Newton's method by itself where a step needs it. */
  method: 'auto' | 'one-solve' | 'newton';
  /** How a steady state is found. */
  steadyMethod: 'auto' | 'newton' | 'pseudo-time' | 'aspin' | 'two-level-aspin';
  /** What stabilises the pressure: the momentum equation's residual, or its own projection on constants. */
  stabilisation: 'residual' | 'projection';
  /** The reduction asked of each linear solve. If absent, Newton's method chooses it step by step. */
  linearTolerance?: number;
  /** The reduction asked of Newton's method. */
  nonlinearTolerance?: number;
  maxLinearIterations: number;
  /** 30 if absent. */
  restart?: number;
  /** GMRES restarts every `restart` iterations, and less often, up to this, where that makes slow progress. */
  longestRestart: number;
  maxNewtonIterations: number;
  precision: 'auto' | 'single' | 'double';
  /** `rest` starts from still blood and empty capacitors; `auto` near the periodic state. */
  initialGuess: 'auto' | 'rest';
}

export const defaultSolverSettings: SolverSettings = {
  coarseSpace: 'auto',
  overlap: 1,
  fill: 0,
  method: 'auto',
  steadyMethod: 'auto',
  stabilisation: 'residual',
  maxLinearIterations: 300,
  longestRestart: 120,
  maxNewtonIterations: 12,
  precision: 'auto',
  initialGuess: 'auto',
};

/** One solve a step: the reduction asked of that solve, and the one without which Newton's method carries on. */
export const ONE_SOLVE_TOLERANCES = { linear: 0.1, nonlinear: 0.3 };
