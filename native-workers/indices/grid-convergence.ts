import type { Effect } from '../../app/model/summary-error-bars.ts';

/** A value on a mesh whose cells are of this size, in any unit. */
export interface Level {
  size: number;
  value: number;
}

const SAFETY = 1.25;
/** In place of that, where the values do not behave as the method should. */
const FALLBACK = 3;
/** An order below `least` is no convergence. None above the method's is used, and one above `credible` is chance. */
const ORDERS = { least: 0.5, ofMethod: 2, credible: 3 };
const HIGHEST_SOUGHT = 20;
/** Values that differ by less than this share are the same. */
const SAME = 1e-6;

/** The p for which f = f₀ + C hᵖ passes through three monotone levels; about 0 if their steps do not shrink. */
function observedOrder([fine, middle, coarse]: Level[]): number {
  const observed = (coarse.value - middle.value) / (middle.value - fine.value);
  let [low, high] = [0, HIGHEST_SOUGHT];
  while (high - low > 1e-9) {
    const order = (low + high) / 2;
    const ofOrder = ((coarse.size / middle.size) ** order - 1) / (1 - (fine.size / middle.size) ** order);
    if (ofOrder < observed) low = order;
    else high = order;
  }
  return low;
}

/** The band about the finest level's value in which the value on an endlessly fine mesh is expected. Finest first. */
export function meshBand(levels: Level[]): Omit<Effect, 'values'> {
  const values = levels.map(({ value }) => value);
  const [fine, middle, coarse] = levels;
  const spread = Math.max(...values) - Math.min(...values);
  const band = (half: number): { low: number; high: number } => ({ low: fine.value - half, high: fine.value + half });
  if (!coarse) return { ...band(FALLBACK * spread), convergence: 'too few meshes' };
  if (spread <= SAME * Math.abs(fine.value)) return { ...band(spread), convergence: 'unchanged' };
  const isMonotone = (coarse.value - middle.value) * (middle.value - fine.value) > 0;
  if (!isMonotone) return { ...band(FALLBACK * spread), convergence: 'oscillating' };

  // Richardson: f₀ − f₁ = (f₁ − f₃) / (rᵖ − 1). The outer levels are used, as two neighbours may agree by chance.
  const errorAt = (order: number): number => (fine.value - coarse.value) / ((coarse.size / fine.size) ** order - 1);
  const order = observedOrder(levels);
  if (order < ORDERS.least) {
    const half = Math.max(FALLBACK * spread, SAFETY * Math.abs(errorAt(ORDERS.least)));
    return { ...band(half), convergence: 'not converging' };
  }
  const error = errorAt(Math.min(order, ORDERS.ofMethod));
  const safety = order > ORDERS.credible ? FALLBACK : SAFETY;
  return { ...band(safety * Math.abs(error)), convergence: 'converging', order, extrapolated: fine.value + error };
}
