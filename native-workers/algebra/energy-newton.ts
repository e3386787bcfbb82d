import type { NonlinearProblem } from './newton.ts';
import type { SolveResult, StopReason } from './operator.ts';

/** F(x) = 0 where F is, or nearly is, the gradient of an energy. */
export interface EnergyProblem extends NonlinearProblem {
  /** −s·F, for the last direction and the last residual: how fast the energy falls along s. */
  descent(): number;
}

export interface EnergyLimits {
  /** The residual norm to reach. */
  target: number;
  maxIterations: number;
}

const FORCING = 1e-3;
const SHORTEST_STEP = 1e-4;
/** A step may end on a climb this many times as steep as its first descent: the next one takes back a stiff mode's excess. */
const STEEPEST_CLIMB = 3;

/**
 * Newton's method with a line search on the energy's slope. A thin or incompressible solid's good steps raise ‖F‖ for a
 * while, so a search on that norm cuts them needlessly short.
 */
export function solveByEnergy(problem: EnergyProblem, { target, maxIterations }: EnergyLimits): SolveResult {
  const initialNorm = problem.residualNorm();
  let [norm, iterations] = [initialNorm, 0];
  const stop = (reason: StopReason): SolveResult => ({ reason, iterations, initialNorm, finalNorm: norm });
  while (norm > target) {
    if (iterations++ === maxIterations) return stop('iteration-limit');
    const linear = problem.findDirection(Math.min(0.1, Math.max(FORCING, (0.3 * target) / norm)));
    if (!(linear.finalNorm < linear.initialNorm)) return stop('stalled');
    const descent = Math.abs(problem.descent());
    let length = 1;
    problem.move(length);
    for (;;) {
      const trial = problem.residualNorm();
      const climb = -problem.descent();
      if (trial < norm || climb <= STEEPEST_CLIMB * descent) {
        norm = trial;
        break;
      }
      if (length < SHORTEST_STEP) return stop('stalled');
      // Stiffening laws climb faster than a parabola, so the secant's root would be too near.
      const shorter = length * Math.min(0.6, Math.max(0.2, Math.cbrt(descent / (descent + climb)) || 0));
      problem.move(shorter - length);
      length = shorter;
    }
  }
  return stop(Number.isFinite(norm) ? 'converged' : 'not-finite');
}
