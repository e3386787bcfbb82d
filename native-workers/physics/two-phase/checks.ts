import type { Check } from '../../../app/model/check.ts';
import { balanceLevel } from '../flow/checks/solve.ts';
import { percent } from '../flow/checks/wording.ts';
import type { Audit } from './recorder.ts';

const MOST_OVERSHOOT = 0.01;
const MOST_MOVED = 0.05;

export function massCheck({ injectedLoss, residentLoss }: Audit): Check {
  const level = balanceLevel(Math.max(injectedLoss, residentLoss));
  const found = `The injected fluid's volume balances to ${percent(injectedLoss)} of the volume displaced, and the resident fluid's to ${percent(residentLoss)}.`;
  return {
    name: 'mass-balance',
    level,
    message: level === 'ok' ? found : `${found} Tighten solver.nonlinearTolerance.`,
  };
}

export function boundsCheck({ overshoot, moved }: Audit): Check {
  const name = 'saturation-bounds';
  const found = `Saturation stays within ${overshoot.toFixed(4)} of its bounds. To keep it there, ${percent(moved)} of the volume displaced was moved to neighbouring cells.`;
  return overshoot <= MOST_OVERSHOOT && moved <= MOST_MOVED
    ? { name, level: 'ok', message: found }
    : {
        name,
        level: 'warning',
        message: `${found} The front is poorly resolved: shorten the time step, or refine the mesh.`,
      };
}

export const wideWellCheck = (well: string): Check => ({
  name: 'well-size',
  level: 'warning',
  message: `The well "${well}" is wider than the cells that it lies in, so it acts as a narrower one and passes too little flow for its pressure. Mesh its wall as a boundary, or use larger cells.`,
});
