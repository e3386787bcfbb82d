import { rowOf } from '../../algebra/graph.ts';
import type { TwoPhaseSystem } from './system.ts';

/** A mean may stay this far outside the bounds. */
const SLACK = 1e-4;
const MOST_SWEEPS = 200;

export interface Bounds {
  low: number;
  high: number;
}

export const clamp = (value: number, { low, high }: Bounds): number => Math.min(Math.max(value, low), high);

/** Hands what a cell's mean has beyond the bounds to its neighbours, by their room for it. Returns the volume that was beyond. */
function spreadExcess({ links, poreVolumes }: TwoPhaseSystem, means: Float64Array, bounds: Bounds): number {
  const excessOf = (cell: number): number => means[cell] - clamp(means[cell], bounds);
  let suspects: Iterable<number> = means.keys();
  let beyond = 0;
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    // All cells give at once, so the outcome does not depend on their numbering.
    const gains = new Map<number, number>();
    const gain = (cell: number, volume: number): unknown => gains.set(cell, (gains.get(cell) ?? 0) + volume);
    for (const cell of suspects) {
      if (Math.abs(excessOf(cell)) <= SLACK) continue;
      const volume = excessOf(cell) * poreVolumes[cell];
      const around = Array.from(rowOf(links.graph, cell));
      const rooms = around.map(
        (other) =>
          poreVolumes[other] *
          (SLACK + Math.max(0, volume > 0 ? bounds.high - means[other] : means[other] - bounds.low)),
      );
      const room = rooms.reduce((a, b) => a + b);
      gain(cell, -volume);
      around.forEach((other, i) => gain(other, (volume * rooms[i]) / room));
      if (sweep === 0) beyond += Math.abs(volume);
    }
    gains.forEach((volume, cell) => (means[cell] += volume / poreVolumes[cell]));
    suspects = gains.keys();
  }
  return beyond;
}

/**
 * Brings the saturation within its bounds and keeps each fluid's volume: each cell's polynomial is flattened about its mean
 * until its nodes are within them. Returns the volume (m³) that had to move between cells first.
 */
export function limitSaturation(system: TwoPhaseSystem, bounds: Bounds): number {
  const { state, functions } = system;
  const solved = system.means(1);
  const means = solved.slice();
  const moved = spreadExcess(system, means, bounds);
  means.forEach((mean, cell) => {
    const first = system.slotOf(cell, 1);
    let kept = 1;
    for (let slot = first; slot < first + functions; slot++) {
      const offset = state[slot] - solved[cell];
      const room = Math.max(0, offset > 0 ? bounds.high - mean : mean - bounds.low);
      if (Math.abs(offset) * kept > room) kept = room / Math.abs(offset);
    }
    for (let slot = first; slot < first + functions; slot++) state[slot] = mean + kept * (state[slot] - solved[cell]);
  });
  return moved;
}

/** How far any cell's mean saturation lies outside the bounds. */
export const meanOvershootOf = (system: TwoPhaseSystem, bounds: Bounds): number =>
  system.means(1).reduce((most, mean) => Math.max(most, Math.abs(mean - clamp(mean, bounds))), 0);

/** How far the saturation at any node lies outside the bounds. */
export function overshootOf(system: TwoPhaseSystem, bounds: Bounds): number {
  let most = 0;
  for (let cell = 0; cell < system.count; cell++)
    for (let slot = system.slotOf(cell, 1), end = slot + system.functions; slot < end; slot++)
      most = Math.max(most, Math.abs(system.state[slot] - clamp(system.state[slot], bounds)));
  return most;
}
