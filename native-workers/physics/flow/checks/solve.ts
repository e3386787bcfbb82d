import type { Check } from '../../../../app/model/check.ts';
import type { OpeningHistory } from '../../../../app/model/solution.ts';
import type { Circulation } from '../problem.ts';
import type { Recorder, TimeSettings } from '../recorder.ts';
import type { SteadyResult } from '../steady.ts';
import { METHOD_NAMES } from '../steady/search.ts';
import { percent } from './wording.ts';

const MASS_WARNING = 0.005;
const MASS_FAILURE = 0.02;
const CYCLE_WARNING = 0.02;

const sumOf = (values: ArrayLike<number>): number => Array.from(values).reduce((sum, value) => sum + value, 0);

export const balanceLevel = (miss: number): Check['level'] =>
  miss <= MASS_WARNING ? 'ok' : miss <= MASS_FAILURE ? 'warning' : 'failed';

/** The worst imbalance of any step of the last cycle, over the mean size of the inflow. */
export function balanceCheck(
  { inlets, outlets }: Circulation,
  openings: OpeningHistory[],
  from: number,
  leak?: Float64Array,
  leakName = 'any leak',
): Check {
  const totalOf = (ends: { opening: number }[]): Float64Array =>
    openings[0].flow
      .slice(from)
      .map((_, step) => sumOf(ends.map(({ opening }) => openings[opening].flow[from + step])));
  const [inflow, outflow] = [totalOf(inlets), totalOf(outlets).map((flow, step) => flow + (leak?.[from + step] ?? 0))];
  const worst = inflow.reduce((most, flow, step) => Math.max(most, Math.abs(flow - outflow[step])), 0);
  const miss = (worst * inflow.length) / sumOf(inflow.map(Math.abs));
  const level = balanceLevel(miss);
  const advice = level === 'ok' ? '' : ' Tighten solver.linearTolerance and solver.nonlinearTolerance.';
  return {
    name: 'mass-balance',
    level,
    message: `Outflow${leak ? `, with ${leakName},` : ''} and inflow differ by ${percent(miss)} of the mean inflow at most.${advice}`,
  };
}

export function steppingCheck(shortened: number, steps: number): Check {
  const name = 'convergence';
  if (!shortened) return { name, level: 'ok', message: `All ${steps} steps converged.` };
  const message = `All ${steps} steps converged, but ${shortened} only after being cut into shorter ones.`;
  if (shortened <= 0.1 * steps) return { name, level: 'ok', message };
  return {
    name,
    level: 'warning',
    message: `${message} The flow changes faster than the step follows: raise time.stepsPerCycle.`,
  };
}

export function steadyCheck({ converged, steps, reduction, attempts, mayBeUnstable }: SteadyResult): Check {
  const name = 'convergence';
  const outcome = `the residual fell to ${reduction.toExponential(1)} of its first value in ${steps} iterations`;
  const left = attempts.filter(({ setback }) => setback);
  const setbacks = new Intl.ListFormat('en-GB').format(
    left.map(({ method, setback }) => `${METHOD_NAMES[method]} ${setback}`),
  );
  if (!converged) {
    const advice = mayBeUnstable
      ? 'The flow is probably unsteady at this rate, and the results show one moment of it. Use a pulsatile waveform.'
      : 'The results are not a solution. Set solver.steadyMethod to "auto".';
    const message = `No steady state was found: ${outcome}, and no further; ${setbacks}. ${advice}`;
    return { name, level: 'failed', message };
  }
  const after = left.length ? `, after ${setbacks}` : '';
  const message = `A steady state was found by ${METHOD_NAMES[attempts.at(-1)!.method]}${after}: ${outcome}.`;
  if (!mayBeUnstable) return { name, level: 'ok', message };
  return {
    name,
    level: 'warning',
    message: `${message} The flow did not readily settle in pseudo-time, so this state may be one that a real flow would leave. Compare with a pulsatile run.`,
  };
}

/** Compares the last two cycles: TAWSS point by point, and each opening's flow and pressure step by step. */
export function cycleCheck({ shear, openings, recovery }: Recorder, { cycles, stepsPerCycle }: TimeSettings): Check {
  const name = 'cycle-change';
  if (cycles < 2) {
    return {
      name,
      level: 'warning',
      message: 'Only one cycle was run, so nothing shows that the flow repeats. Set time.cycles to 2 or more.',
    };
  }
  const change = (earlier: Float64Array, later: Float64Array): number =>
    sumOf(later.map((value, i) => Math.abs(value - earlier[i]))) / (sumOf(later.map(Math.abs)) || 1);
  const changeOf = (key: 'flow' | 'pressure'): number => {
    const cycle = (back: number): Float64Array =>
      Float64Array.from(
        openings.flatMap((opening) => [
          ...opening[key].subarray((cycles - back - 1) * stepsPerCycle, (cycles - back) * stepsPerCycle),
        ]),
      );
    return change(cycle(1), cycle(0));
  };
  const [earlier, later] = shear.map(({ meanMagnitude }) =>
    meanMagnitude.map((value, i) => value * recovery.wall.areas[i]),
  );
  const changes = [change(earlier, later), changeOf('flow'), changeOf('pressure')];
  const [tawss, flows, pressures] = changes.map(percent);
  const message = `From the cycle before to the last one, TAWSS changed by ${tawss}, flows by ${flows} and pressures by ${pressures}.`;
  if (Math.max(...changes) <= CYCLE_WARNING) return { name, level: 'ok', message };
  return { name, level: 'warning', message: `${message} The flow may not repeat yet: raise time.cycles.` };
}
