import { meanSpacing } from '../grid.ts';
import { mapImage, type Image, type Occupancy } from './occupancy.ts';

const ITERATIONS = 160;
/** A voxel that costs this much (per mm) is outside, and is not worked on. */
export const FORBIDDEN = 1;

/**
 * The u from 0 to 1 that minimises ∫ border |∇u| + ∫ cost u, on nearly cubic voxels. The problem is convex, so there is
 * no local minimum to be caught in. It is solved by ascent in a flux p, with |p| ≤ border, and descent in u.
 */
export function cheapestRegion(cost: Image, border: Image): Occupancy {
  const [row, slice, h] = [cost.size[0], cost.size[0] * cost.size[1], meanSpacing(cost)];
  const region = mapImage(cost, (value) => Number(value < 0));
  const [u, costs, borders] = [region.values, cost.values, border.values];
  const ahead = u.slice();
  const [px, py, pz] = [0, 1, 2].map(() => new Float32Array(u.length));
  const isFree = (voxel: number): boolean => costs[voxel] < FORBIDDEN;
  const active: number[] = [];
  for (let voxel = slice; voxel < u.length - slice; voxel++)
    if (isFree(voxel) || isFree(voxel + 1) || isFree(voxel + row) || isFree(voxel + slice)) active.push(voxel);
  // Their product may not pass 1 / |∇|² = 1 / 12.
  const [ascent, descent] = [1 / 8, 2 / 3];
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    for (const voxel of active) {
      const x = px[voxel] + ascent * (ahead[voxel + 1] - ahead[voxel]);
      const y = py[voxel] + ascent * (ahead[voxel + row] - ahead[voxel]);
      const z = pz[voxel] + ascent * (ahead[voxel + slice] - ahead[voxel]);
      const shrink = Math.min(1, borders[voxel] / Math.sqrt(x * x + y * y + z * z + 1e-12));
      px[voxel] = shrink * x;
      py[voxel] = shrink * y;
      pz[voxel] = shrink * z;
    }
    for (const voxel of active) {
      if (costs[voxel] >= FORBIDDEN) continue;
      const divergence = px[voxel] - px[voxel - 1] + py[voxel] - py[voxel - row] + pz[voxel] - pz[voxel - slice];
      const next = Math.min(1, Math.max(0, u[voxel] + descent * (divergence - h * costs[voxel])));
      ahead[voxel] = 2 * next - u[voxel];
      u[voxel] = next;
    }
  }
  return region;
}
