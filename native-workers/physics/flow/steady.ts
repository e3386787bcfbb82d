import type { ReportProgress } from '../../../app/model/progress.ts';
import { solveNewton } from '../../algebra/newton.ts';
import type { Corrector } from './corrector.ts';
import { divergenceError } from './divergence.ts';
import type { Linearisation } from './cell-assembly.ts';
import type { FlowSystem } from './system.ts';

const SETTLING_STEPS = 8;
const MOST_STEPS = 400;
/** The search ends after this many steps without halving the best residual. */
const PATIENCE = 60;
/** Newton's Jacobian takes over from Picard's once a step changes the velocity by less than this share of the typical speed. */
const SMALL_CHANGE = 0.05;
/** A linear solve that takes more iterations than this stops the pseudo-time step from growing. */
const HARD_SOLVE = 40;

/** About what an inflow into still blood leaves. A tolerance relative to it does not depend on the first guess. */
const RESIDUAL_AT_REST = 0.1;

export interface SteadyResult {
  converged: boolean;
  steps: number;
  /** The steady residual over its first value. */
  reduction: number;
}

/** The time in which blood travels about one inlet's width. */
const transitTime = ({ inlets, typicalSpeed }: FlowSystem): number =>
  Math.sqrt(Math.min(...inlets.map(({ boundary }) => boundary.area))) / typicalSpeed;

/** Sets up a backward Euler step in pseudo-time from the present state, whose residual is therefore the steady one. */
function beginStep(system: FlowSystem, length: number): void {
  system.rateFactor = 1 / length;
  system.space.combineStates([-1 / length], [system.state], system.history);
}

/** Finds the step's direction, and says whether it is fit to take. */
function solveStep(corrector: Corrector, forcing: number): { usable: boolean; iterations: number } {
  corrector.linear.invalidate();
  const { initialNorm, finalNorm, iterations } = corrector.findDirection(forcing);
  return { usable: finalNorm < 0.5 * initialNorm && corrector.directionSize() < 10, iterations };
}

function startFromRest(system: FlowSystem, corrector: Corrector, time: number): void {
  beginStep(system, transitTime(system));
  system.imposeInflow(time);
  corrector.correctCoarsely();
}

/** Brings still blood roughly to the steady flow for the inflow at `time`, as the start of a pulsatile run. */
export function settle(
  system: FlowSystem,
  corrector: Corrector,
  time: number,
  capacitors: 'held' | 'full' = 'held',
): void {
  system.capacitors = capacitors;
  startFromRest(system, corrector, time);
  for (let step = 0, length = transitTime(system); step < SETTLING_STEPS; step++) {
    beginStep(system, length);
    corrector.begin('picard');
    const { usable } = solveStep(corrector, 0.1);
    if (usable) corrector.move(1);
    length *= usable ? 1.5 : 0.25;
  }
}

/** Linear equations need no pseudo-time. */
function solveLinearFlow(system: FlowSystem, corrector: Corrector, tolerance: number): SteadyResult {
  const scale = RESIDUAL_AT_REST;
  beginStep(system, Infinity);
  system.imposeInflow(0);
  corrector.begin('picard');
  corrector.linear.invalidate();
  const limits = { relativeTolerance: tolerance, scale: { least: scale, most: scale }, maxIterations: PATIENCE };
  const { reason, iterations, finalNorm } = solveNewton(corrector, limits);
  if (reason !== 'converged') {
    const stops = { newton: reason, linear: corrector.lastLinearStop };
    throw divergenceError(system, 'in search of a steady state', stops, 'If they are right, raise solver.fill.');
  }
  return { converged: true, steps: iterations, reduction: finalNorm / scale };
}

/** Pseudo-transient continuation: the step grows as the residual falls, until it is Newton's method. */
export function findSteadyFlow(
  system: FlowSystem,
  corrector: Corrector,
  tolerance: number,
  progress: ReportProgress,
): SteadyResult {
  system.capacitors = 'full';
  if (system.isLinear) return solveLinearFlow(system, corrector, tolerance);
  startFromRest(system, corrector, 0);
  const previous = system.space.createState();
  const shortest = 1e-3 * transitTime(system);
  let length = transitTime(system);
  let linearisation: Linearisation = 'picard';
  corrector.begin(linearisation);
  const firstNorm = corrector.residualNorm();
  let [norm, bestNorm, bestStep] = [firstNorm, firstNorm, 0];
  for (let steps = 0; ; steps++) {
    const converged = norm <= tolerance * firstNorm;
    beginStep(system, length);
    corrector.begin(linearisation);
    if (converged || steps === MOST_STEPS || steps > bestStep + PATIENCE)
      return { converged, steps, reduction: norm / firstNorm };
    progress(
      Math.log(bestNorm / firstNorm) / Math.log(tolerance),
      `steady state, residual ${(norm / firstNorm).toExponential(1)}`,
      { step: steps + 1, residual: norm / firstNorm },
    );
    system.space.combineStates([1], [system.state], previous);
    const { usable, iterations } = solveStep(corrector, 0.05);
    corrector.move(1);
    beginStep(system, length);
    const reached = corrector.residualNorm();
    if (usable && reached < 3 * norm) {
      const growth = reached < norm ? Math.min(4, (1.5 * norm) / reached) : norm / reached;
      length *= iterations > HARD_SOLVE ? Math.min(growth, 0.8) : growth;
      linearisation = corrector.directionSize() < SMALL_CHANGE ? 'newton' : 'picard';
      norm = reached;
      if (norm < 0.5 * bestNorm) [bestNorm, bestStep] = [norm, steps];
      continue;
    }
    system.space.combineStates([1], [previous], system.state);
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
}
