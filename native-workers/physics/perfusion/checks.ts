import type { Check } from '../../../app/model/check.ts';
import type { PerfusionSolution } from '../../../app/model/perfusion-solution.ts';
import { inUnit } from '../../../app/model/units.ts';
import { mean, sum } from '../../indices/statistics.ts';
import { balanceLevel } from '../flow/checks/solve.ts';
import { percent } from '../flow/checks/wording.ts';
import { describePressure, type Fit } from './fit.ts';

/** A living kidney's mean arterial pressure lies within this range (mmHg). */
const [LOWEST_PRESSURE, HIGHEST_PRESSURE] = [40, 200];
const FIT_WARNING_MMHG = 2;
const MOST_UNSUPPLIED = 0.01;
/** A territory with this many times the kidney's perfusion is a short cut from artery to vein. */
const SHORT_CUT = 3;
const MOST_SHORT_CUT_FLOW = 0.1;

/** Tissue stores blood within a cycle, so only the cycle's means must agree. */
export function cycleBalanceCheck(inflow: number, outflow: number, stores: boolean): Check {
  const miss = Math.abs(outflow / inflow - 1);
  const level = balanceLevel(miss);
  const advice = stores
    ? ' The tissue is still filling or emptying: raise time.cycles.'
    : ' Tighten solver.linearTolerance and solver.nonlinearTolerance.';
  const message = `Mean venous outflow and arterial inflow differ by ${percent(miss)}.${level === 'ok' ? '' : advice}`;
  return { name: 'mass-balance', level, message };
}

export function pressureCheck(pressure: number, fit?: Fit): Check {
  const name = 'blood-pressure';
  const found = `The artery's mean pressure is ${describePressure(pressure)}`;
  if (fit) {
    const isNear = inUnit(Math.abs(pressure - fit.pressure), 'mmHg') <= FIT_WARNING_MMHG;
    const message = `${found}, and is fitted to ${describePressure(fit.pressure)}.`;
    return isNear
      ? { name, level: 'ok', message }
      : {
          name,
          level: 'warning',
          message: `${message} Raise time.cycles, or give both the flow and the permeability.`,
        };
  }
  const level = inUnit(pressure, 'mmHg');
  if (level >= LOWEST_PRESSURE && level <= HIGHEST_PRESSURE) return { name, level: 'ok', message: `${found}.` };
  const advice = 'Check the inflow and tissue.permeability, or leave the permeability out to have it fitted.';
  return {
    name,
    level: 'warning',
    message: `${found}, which is unlike a patient's, so renal FFR is not to be trusted. ${advice}`,
  };
}

export function territoriesCheck({
  feeders,
  tissueVolume,
}: Pick<PerfusionSolution, 'feeders' | 'tissueVolume'>): Check {
  const name = 'territories';
  const missing = 1 - feeders.reduce((sum, { volume }) => sum + volume, 0) / tissueVolume;
  if (missing <= MOST_UNSUPPLIED)
    return { name, level: 'ok', message: `Blood reaches ${percent(1 - missing)} of the tissue.` };
  return {
    name,
    level: 'warning',
    message: `No blood reaches ${percent(missing)} of the tissue, which is in no territory.`,
  };
}

/** Where an artery runs beside a vein, one porous medium lets blood cross as no kidney does. */
export function shortCutChecks({
  feeders,
  tissueVolume,
}: Pick<PerfusionSolution, 'feeders' | 'tissueVolume'>): Check[] {
  const flows = Float64Array.from(feeders, ({ flow }) => mean(flow));
  const total = sum(flows);
  const share = sum(flows.filter((flow, k) => flow / feeders[k].volume > (SHORT_CUT * total) / tissueVolume)) / total;
  if (share <= MOST_SHORT_CUT_FLOW) return [];
  const message =
    `${percent(share)} of the blood takes a short cut from artery to vein, through territories with over ${SHORT_CUT} times the mean ` +
    'perfusion. The territories’ flows are then the model’s, and not a kidney’s. With tissue.interface "tips" they are more even.';
  return [{ name: 'short-cut', level: 'warning', message }];
}

/** Stokes flow has no jet, and so misses most of a narrowing's pressure drop. */
export function stokesCheck(narrowing: number): Check {
  const cause = narrowing
    ? `The artery narrows by ${percent(narrowing)}, and Stokes flow misses most of the pressure lost there, so renal FFR is too high.`
    : 'The vessels hold Stokes flow, which has no inertia. That suits the tissue’s results, but wall shear and the pressure drop along the vessels are too low.';
  return {
    name: 'vessel-flow',
    level: narrowing ? 'failed' : 'warning',
    message: `${cause} For these, set tissue.vesselFlow to "navier-stokes".`,
  };
}
