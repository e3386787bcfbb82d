import { InputError } from '../../../app/model/errors.ts';
import type { ReportProgress } from '../../../app/model/progress.ts';
import { solveNewton } from '../../algebra/newton.ts';
import type { Corrector } from './corrector.ts';
import { divergenceError } from './divergence.ts';
import { aspinFits, iterateByAspin } from './steady/aspin.ts';
import { approachByPicard, iterateByNewton } from './steady/newton.ts';
import { stepInPseudoTime } from './steady/pseudo-time.ts';
import {
  beginStep,
  METHOD_NAMES,
  solveStep,
  startFromRest,
  SteadySearch,
  transitTime,
  type Setback,
  type SteadyMethod,
} from './steady/search.ts';
import type { FlowSystem } from './system.ts';

const SETTLING_STEPS = 8;
const MOST_LINEAR_SOLVES = 60;
/** No other method could better a reduction like this. */
const ROUNDING = 1e-10;

/** About what an inflow into still blood leaves. A tolerance relative to it does not depend on the first guess. */
const RESIDUAL_AT_REST = 0.1;

export interface Attempt {
  method: SteadyMethod;
  /** Absent if the method found the steady state. */
  setback?: Setback;
}

export interface SteadyResult {
  converged: boolean;
  steps: number;
  /** The steady residual over its first value. */
  reduction: number;
  attempts: Attempt[];
  /** Pseudo-time stepping did not settle, or only after a long unrest. */
  mayBeUnstable?: boolean;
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
  const limits = {
    relativeTolerance: tolerance,
    scale: { least: scale, most: scale },
    maxIterations: MOST_LINEAR_SOLVES,
  };
  const { reason, iterations, finalNorm } = solveNewton(corrector, limits);
  if (reason !== 'converged') {
    const stops = { newton: reason, linear: corrector.lastLinearStop };
    throw divergenceError(system, 'in search of a steady state', stops, 'If they are right, raise solver.fill.');
  }
  return { converged: true, steps: iterations, reduction: finalNorm / scale, attempts: [{ method: 'newton' }] };
}

function useOnly(method: SteadyMethod, search: SteadySearch): Setback | undefined {
  if (method === 'newton') return iterateByNewton(search, true);
  if (method === 'pseudo-time') return stepInPseudoTime(search);
  if (method === 'two-level-aspin' && !search.corrector.coarse)
    throw new InputError(
      'solver.steadyMethod: "two-level-aspin" needs a solver.coarseSpace other than "none". Use "aspin".',
    );
  if (!aspinFits(search.system))
    throw new InputError(
      `solver.steadyMethod: "${method}" needs more memory than there is for this mesh. Use "auto", or a coarser mesh.`,
    );
  approachByPicard(search, Infinity);
  return iterateByAspin(search, method === 'aspin' ? 1 : 2, true);
}

/** Newton's method, then pseudo-time from the same start, then ASPIN from the best state so far. A failure leaves pseudo-time's state. */
function useEachInTurn(search: SteadySearch): Attempt[] {
  const { system, corrector } = search;
  const attempts: Attempt[] = [];
  const succeeds = (method: SteadyMethod, solve: () => Setback | undefined): boolean => {
    const last = attempts.at(-1);
    search.label = METHOD_NAMES[method] + (last ? ` (${METHOD_NAMES[last.method]} ${last.setback})` : '');
    const start = system.state.slice();
    const setback = solve();
    attempts.push({ method, setback });
    if (setback && method !== 'pseudo-time') system.state.set(start);
    return !setback;
  };
  if (succeeds('newton', () => iterateByNewton(search, false))) return attempts;
  if (succeeds('pseudo-time', () => stepInPseudoTime(search))) return attempts;
  if (search.bestNorm < ROUNDING * search.firstNorm) return attempts;
  succeeds(corrector.coarse ? 'two-level-aspin' : 'aspin', () => {
    if (!aspinFits(system)) return 'did not fit in memory';
    system.state.set(search.bestState);
    return iterateByAspin(search, 2, false);
  });
  return attempts;
}

/** By `solver.steadyMethod`; with another medium attached, by pseudo-time stepping. */
export function findSteadyFlow(
  system: FlowSystem,
  corrector: Corrector,
  tolerance: number,
  progress: ReportProgress,
): SteadyResult {
  system.capacitors = 'full';
  if (system.isLinear) return solveLinearFlow(system, corrector, tolerance);
  const search = new SteadySearch(system, corrector, tolerance, progress);
  const method = system.attached ? 'pseudo-time' : corrector.settings.steadyMethod;
  if (method !== 'auto') search.label = METHOD_NAMES[method];
  const attempts = method === 'auto' ? useEachInTurn(search) : [{ method, setback: useOnly(method, search) }];
  const reduction = search.steadyNorm() / search.firstNorm;
  const mayBeUnstable =
    search.wasRestless || attempts.some(({ method, setback }) => setback && method === 'pseudo-time');
  return { converged: !attempts.at(-1)!.setback, steps: search.steps, reduction, attempts, mayBeUnstable };
}
