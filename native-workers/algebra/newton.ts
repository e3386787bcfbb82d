import type { SolveResult, StopReason } from './operator.ts';

/** F(x) = 0, holding its own x. */
export interface NonlinearProblem {
  /** ‖F(x)‖ */
  residualNorm(): number;
  /** Finds a direction s with ‖F + J·s‖ ≤ forcing · ‖F‖, linearised at the present x. */
  findDirection(forcing: number): SolveResult;
  /** x += length · s */
  move(length: number): void;
}

export interface NewtonSettings {
  relativeTolerance: number;
  /** Tolerances are relative to the first residual, held within this range. */
  scale?: { least: number; most: number };
  /** Iterations to take even if the first guess meets the tolerance. */
  leastIterations?: number;
  maxIterations: number;
  /** A fixed linear tolerance; without it, Eisenstat and Walker's second choice. */
  forcing?: number;
  /** Sees the residual's norms so far before each iteration, and may end the solve. */
  judge?: (norms: number[]) => StopReason | undefined;
}

export const SUFFICIENT_DECREASE = 1e-4;
const SHORTEST_STEP = 1 / 64;
const LOOSEST_FORCING = 0.1;
const FIRST_FORCING = 0.03;

/** The minimum of the parabola through ‖F‖², kept within a tenth and a half of the length that gave `ratio` times ‖F‖. */
export function backtrack(length: number, ratio: number): number {
  const minimum = length ** 2 / (ratio ** 2 - 1 + 2 * length);
  return Math.min(Math.max(minimum || 0, 0.1 * length), 0.5 * length);
}

function searchLine(
  problem: NonlinearProblem,
  norm: number,
  linearReduction: number,
  target: number,
): number | undefined {
  let length = 1;
  problem.move(length);
  while (length >= SHORTEST_STEP) {
    const trial = problem.residualNorm();
    if (trial <= target || trial <= (1 - SUFFICIENT_DECREASE * length * (1 - linearReduction)) * norm) return trial;
    const shorter = backtrack(length, trial / norm);
    problem.move(shorter - length);
    length = shorter;
  }
  problem.move(-length);
  return undefined;
}

/** Inexact Newton with a line search. */
export function solveNewton(problem: NonlinearProblem, settings: NewtonSettings): SolveResult {
  const initialNorm = problem.residualNorm();
  const { least = 0, most = Infinity } = settings.scale ?? {};
  const scale = Math.min(Math.max(initialNorm, least), most);
  const target = settings.relativeTolerance * scale;
  let norm = initialNorm;
  let forcing = FIRST_FORCING;
  let iterations = 0;
  const norms: number[] = [];
  const stop = (reason: StopReason): SolveResult => ({ reason, iterations, initialNorm, finalNorm: norm });
  while ((norm > target || iterations < (settings.leastIterations ?? 0)) && Number.isFinite(norm)) {
    norms.push(norm);
    const verdict = settings.judge?.(norms);
    if (verdict) return stop(verdict);
    if (iterations === settings.maxIterations) return stop('iteration-limit');
    // Solving far past the target would be wasted.
    const linearTarget = settings.forcing
      ? settings.forcing * Math.min(Math.max(norm, least), most)
      : Math.max(forcing * norm, 0.5 * target);
    const linear = problem.findDirection(Math.min(0.5, linearTarget / norm));
    iterations++;
    if (linear.reason === 'not-finite') return stop('not-finite');
    const reduced = searchLine(problem, norm, linear.finalNorm / linear.initialNorm, target);
    if (reduced === undefined) return stop('stalled');
    forcing = Math.min(LOOSEST_FORCING, 0.9 * (reduced / norm) ** 2);
    norm = reduced;
  }
  return stop(Number.isFinite(norm) ? 'converged' : 'not-finite');
}
