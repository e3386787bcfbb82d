import type { Plaque } from '../../../app/model/case-wall-shape.ts';
import { addScaled, type Vec3 } from '../../../app/model/vec3.ts';
import type { Volume } from '../../../app/model/volume.ts';
import type { TriangleTree } from '../../geometry/triangle-tree.ts';
import { meanSpacing } from '../../imaging/grid.ts';
import { valueAt } from '../../imaging/kidney/occupancy.ts';

/** How far from the lumen a plaque may start and end (mm). A window also meets bone and fat, so it gets less room. */
export const IMAGE_REACH = { labels: { start: 5, end: 15 }, window: { start: 2.5, end: 8 } };
/** The blur of the lumen's own edge, in voxels. */
const RIM = 1.5;
/** Calcium that no dark line parts from the blood must be this many times as bright. */
const BRIGHTER = 1.15;
const STEPS_PER_VOXEL = 4;

/** Where a plaque lies over a point of the lumen's wall (mm). */
export interface Depth {
  start: number;
  thickness: number;
}

/**
 * Looks outward from a point of the wall for a plaque in its image. A label counts wherever it lies nearer to this wall
 * than to another. A window counts once, and not where its values are those of the lumen's fading rim or of the
 * surroundings, which go on beyond any plaque's depth. Depths are in lengths of `outward`.
 */
export function depthInImage(
  plaque: Plaque,
  image: Volume,
  lumenWall: TriangleTree,
  foot: Vec3,
  outward: Vec3,
): Depth | undefined {
  const isWindow = 'window' in plaque;
  const [low, high] = isWindow ? plaque.window : [0.5, Infinity];
  const reach = IMAGE_REACH[isWindow ? 'window' : 'labels'];
  const voxel = meanSpacing(image);
  const step = voxel / STEPS_PER_VOXEL;
  const pointOf = (n: number): Vec3 => addScaled(foot, outward, (n + 0.5) * step);
  const sample = (n: number): number => valueAt(image, pointOf(n), NaN);
  const holds = (value: number): boolean => value >= low && value <= high;
  const isOwn = (n: number): boolean =>
    lumenWall.within(pointOf(n), 0.7 * n * step - voxel / 2).length === 0 || n < STEPS_PER_VOXEL;
  let found: Depth | undefined;
  let n = 0;
  if (isWindow && plaque.tissue === 'calcification') {
    const blood = BRIGHTER * sample(-RIM * STEPS_PER_VOXEL);
    while (n * step < reach.start && sample(n) >= low && sample(n) <= blood) n++;
  }
  for (; n * step < (found ? reach.end : reach.start); n++) {
    if (!holds(sample(n))) continue;
    const first = n;
    while (n * step < reach.end && holds(sample(n))) n++;
    const isEndless = n * step >= reach.end || Number.isNaN(sample(n));
    const isFading = sample(first - 1) > high && sample(n) < low && (n - first) * step < 2 * voxel;
    if (isWindow && isEndless) break;
    if (isWindow && (isFading || n * step < RIM * voxel || (n - first) * step < voxel / 2)) continue;
    let last = n;
    while (last > first && !isOwn(last - 1)) last--;
    if (last > first)
      found = { start: found?.start ?? first * step, thickness: (found?.thickness ?? 0) + (last - first) * step };
    if (isWindow || last < n) break;
  }
  return found;
}
