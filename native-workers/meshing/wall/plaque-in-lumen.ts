import type { Plaque } from '../../../app/model/case-wall-shape.ts';
import { addScaled, pointAt, type Vec3 } from '../../../app/model/vec3.ts';
import type { Volume } from '../../../app/model/volume.ts';
import { meanSpacing } from '../../imaging/grid.ts';
import { valueAt } from '../../imaging/kidney/occupancy.ts';
import type { WallAnatomy } from './anatomy.ts';

/** Neither noise nor uneven contrast makes blood this many times as bright as it is along the centerlines. */
const UNLIKE_BLOOD = 1.4;
/** In voxels. Nearer to the surface, the blur of a plaque outside would count. */
const DEPTHS = [1, 2];

export const wayOutOfLumen = ({ tissue }: Plaque): string =>
  tissue === 'calcification'
    ? 'Calcium is easily taken for blood: end segmentation.window below its values, or erase it from the lumen.'
    : 'Check that its label or window is not the blood’s, or erase it from the lumen.';

function bloodLevel(image: Volume, { centerlines }: WallAnatomy): number {
  const values = centerlines.branches
    .flatMap(({ points, radii }) => Array.from(radii, (_, station) => valueAt(image, pointAt(points, station), NaN)))
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  return values[values.length >> 1];
}

/** Returns a test of whether a plaque's image has it on the blood's side of a point of the wall. */
export function inLumenTest(
  plaque: Plaque,
  index: number,
  anatomy: WallAnatomy,
): (foot: Vec3, outward: Vec3) => boolean {
  if ('region' in plaque) return () => false;
  const image = anatomy.images![index]!;
  const [low, high] =
    'window' in plaque
      ? [Math.max(plaque.window[0], UNLIKE_BLOOD * bloodLevel(image, anatomy)), plaque.window[1]]
      : [0.5, Infinity];
  const voxel = meanSpacing(image);
  return (foot, outward) =>
    DEPTHS.some((depth) => {
      const value = valueAt(image, addScaled(foot, outward, -depth * voxel), NaN);
      return value >= low && value <= high;
    });
}
