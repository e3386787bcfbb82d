import { solveByEnergy, type EnergyLimits, type EnergyProblem } from './energy-newton.ts';
import { backtrack, SUFFICIENT_DECREASE, type NonlinearProblem } from './newton.ts';
import type { SolveResult, StopReason } from './operator.ts';

const SHORTEST_STEP = 1e-6;

/** One Newton iteration from a state whose residual norm is given. Returns the new norm, or nothing if it stalls. */
export type NewtonStep = (norm: number) => number | undefined;

export interface NepinSettings extends EnergyLimits {
  /** Improves a part of the state, and returns the new residual norm. Without it the method is plain Newton. */
  elimination?: { eliminate(): number };
  /** ρ_rdt: an iteration that leaves more than this share of the residual is slow. */
  slowReduction?: number;
  /** The iterations to take before any elimination. */
  patience?: number;
  /** It has stalled if so many iterations pass and none brings the residual below where it began. */
  mostWithoutGain?: number;
}

/** Gong and Cai's Algorithm 1: an inexact direction, and backtracking until ‖F‖ falls. */
export const backtrackingStep =
  (problem: NonlinearProblem, forcing: number): NewtonStep =>
  (norm) => {
    const linear = problem.findDirection(forcing);
    if (!(linear.finalNorm < linear.initialNorm)) return undefined;
    let moved = 0;
    for (let length = 1; length >= SHORTEST_STEP;) {
      problem.move(length - moved);
      moved = length;
      const trial = problem.residualNorm();
      if (trial <= (1 - SUFFICIENT_DECREASE * length) * norm) return trial;
      length = backtrack(length, trial / norm);
    }
    problem.move(-moved);
    return undefined;
  };

/** An iteration of `solveByEnergy`. */
export const energyStep =
  (problem: EnergyProblem, target: number): NewtonStep =>
  (norm) => {
    let known: number | undefined = norm;
    const { reason, finalNorm } = solveByEnergy(
      {
        residualNorm() {
          const value = known ?? problem.residualNorm();
          known = undefined;
          return value;
        },
        findDirection: (forcing) => problem.findDirection(forcing),
        move: (length) => problem.move(length),
        descent: () => problem.descent(),
      },
      { target, maxIterations: 1 },
    );
    return reason === 'stalled' ? undefined : finalNorm;
  };

/** Newton's method preconditioned by nonlinear elimination: Algorithm 2 of Gong and Cai (2019). */
export function solveNepin(
  problem: NonlinearProblem,
  step: NewtonStep,
  { target, maxIterations, elimination, slowReduction = 0.7, patience = 0, mostWithoutGain }: NepinSettings,
): SolveResult {
  const initialNorm = problem.residualNorm();
  let [norm, previous, least, iterations] = [initialNorm, 0, Infinity, 0];
  const stop = (reason: StopReason): SolveResult => ({ reason, iterations, initialNorm, finalNorm: norm });
  while (norm > target) {
    if (iterations === maxIterations) return stop('iteration-limit');
    if (iterations === mostWithoutGain && least >= initialNorm) return stop('stalled');
    if (elimination && iterations >= patience && norm > slowReduction * previous) norm = elimination.eliminate();
    if (norm <= target) break;
    iterations++;
    const reached = step(norm);
    if (reached === undefined) return stop('stalled');
    [previous, norm, least] = [norm, reached, Math.min(least, reached)];
  }
  return stop(Number.isFinite(norm) ? 'converged' : 'not-finite');
}
