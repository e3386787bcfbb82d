import type { Linearisation } from '../cell-assembly.ts';
import { divergenceError } from '../divergence.ts';
import { beginStep, solveStep, transitTime, type Setback, type SteadySearch } from './search.ts';

const MOST_STEPS = 400;
/** The search ends after this many steps without halving the best residual. */
const PATIENCE = 60;
/** Newton's Jacobian takes over from Picard's once a step changes the velocity by less than this share of the typical speed. */
const SMALL_CHANGE = 0.05;
/**
 * Long steps with Picard's Jacobian can swing a jet to and fro for ever, though it has a stable steady state. After this
 * many without halving the residual, steps are kept to about this change of the velocity, and take Newton's Jacobian.
 */
const [BOLD_PATIENCE, CAREFUL_CHANGE] = [8, 0.15];
/** A flow that takes more of those steps than this may settle only because the steps damp it. */
const RESTLESS_STEPS = 30;
/** A linear solve that takes more iterations than this stops the pseudo-time step from growing. */
const HARD_SOLVE = 40;

/** Pseudo-transient continuation: the step grows as the residual falls, until it is Newton's method. */
export function stepInPseudoTime(search: SteadySearch): Setback | undefined {
  const { system, corrector } = search;
  const previous = new Float64Array(system.state.length);
  const shortest = 1e-3 * transitTime(system);
  let length = transitTime(system);
  let linearisation: Linearisation = 'picard';
  let norm = search.steadyNorm();
  let [bestNorm, bestStep] = [norm, 0];
  let carefulFrom = Infinity;
  for (let steps = 0; !(norm <= search.target); steps++) {
    if (steps === MOST_STEPS || steps > bestStep + PATIENCE) return 'did not settle';
    if (steps < carefulFrom && steps > bestStep + BOLD_PATIENCE) {
      carefulFrom = bestStep = steps;
      length = Math.min(length, transitTime(system));
    }
    const isCareful = steps >= carefulFrom;
    search.wasRestless = steps > carefulFrom + RESTLESS_STEPS;
    beginStep(system, length);
    corrector.begin(linearisation);
    search.count(norm);
    previous.set(system.state);
    const { usable, iterations } = solveStep(corrector, 0.05);
    corrector.move(1);
    beginStep(system, length);
    const reached = corrector.residualNorm();
    if (usable && reached < 3 * norm) {
      const growth = reached < norm ? Math.min(4, (1.5 * norm) / reached) : norm / reached;
      const change = corrector.directionSize();
      const allowed = isCareful ? CAREFUL_CHANGE * corrector.velocitySize() : Infinity;
      length *= Math.min(growth, iterations > HARD_SOLVE ? 0.8 : Infinity, Math.max(0.5, allowed / change));
      linearisation = change < (isCareful ? 1.5 * allowed : SMALL_CHANGE) ? 'newton' : 'picard';
      norm = reached;
      if (norm < 0.5 * bestNorm) [bestNorm, bestStep] = [norm, steps];
      continue;
    }
    system.state.set(previous);
    length /= 4;
    if (length > shortest) continue;
    const stops = {
      newton: Number.isFinite(reached) ? 'stalled' : 'not-finite',
      linear: corrector.lastLinearStop,
    } as const;
    throw divergenceError(
      system,
      'in search of a steady state',
      stops,
      'If they are right, use a finer mesh or a pulsatile waveform.',
    );
  }
  return undefined;
}
