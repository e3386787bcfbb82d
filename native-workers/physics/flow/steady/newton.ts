import { solveNewton, type NonlinearProblem } from '../../../algebra/newton.ts';
import { hasStalled, solveStep, type Setback, type SteadySearch } from './search.ts';

/** Picard's iterations end once one changes the velocity by less than this share of the typical speed. */
const SMALL_CHANGE = 0.1;
const MOST_PICARD_STEPS = 4;
const MOST_ITERATIONS = 50;
/** The iterations in which the residual must halve, and the most for a linear solve: with another method to turn to, and without. */
const [HASTY, PATIENT] = [
  { patience: 4, linearIterations: 60 },
  { patience: 10, linearIterations: Infinity },
];

const LINEAR_SETBACK = 'stalled in its linear solver';

/** A few of Picard's iterations on the steady equations. False if a linear solve failed. */
export function approachByPicard(search: SteadySearch, linearIterations: number): boolean {
  const { corrector } = search;
  for (let step = 0; step < MOST_PICARD_STEPS; step++) {
    search.count(search.steadyNorm());
    if (!solveStep(corrector, 0.1, linearIterations).usable) return false;
    corrector.move(1);
    if (corrector.directionSize() < SMALL_CHANGE) break;
  }
  return true;
}

/** Newton-Krylov-Schwarz on the steady equations. */
export function iterateByNewton(search: SteadySearch, isLastResort: boolean): Setback | undefined {
  const { corrector, firstNorm, target } = search;
  const { patience, linearIterations } = isLastResort ? PATIENT : HASTY;
  if (!approachByPicard(search, linearIterations)) return LINEAR_SETBACK;
  corrector.begin('newton');
  const problem: NonlinearProblem = {
    residualNorm: () => corrector.residualNorm(),
    findDirection(forcing) {
      search.count(corrector.residualNorm());
      corrector.linear.invalidate();
      return corrector.findDirection(forcing, linearIterations);
    },
    move: (length) => corrector.move(length),
  };
  const { reason } = solveNewton(problem, {
    relativeTolerance: target / firstNorm,
    scale: { least: firstNorm, most: firstNorm },
    maxIterations: MOST_ITERATIONS,
    judge: (norms) => (hasStalled(norms, patience) ? 'stalled' : undefined),
  });
  if (reason === 'converged') return undefined;
  return corrector.lastLinearStop === 'converged' ? 'stalled' : LINEAR_SETBACK;
}
