import { distance, type Vec3 } from '../../../app/model/vec3.ts';
import { meanSpacing, voxelPoint } from '../grid.ts';
import type { Region } from '../region.ts';
import { clamp } from '../statistics.ts';
import { cheapestRegion, FORBIDDEN } from './cheapest-region.ts';
import { relativeRadius, type Ellipsoid } from './ellipsoid.ts';
import { likenessOf, type TissueLevels } from './likeness.ts';
import { blurBy, mapImage, type Image, type Occupancy } from './occupancy.ts';

/** How far the kidney may stand out of its ellipsoid (mm). */
export const OUTLINE_REACH = 22;
/** A slope of this share of the contrast a mm halves the cost of a border, down to the least. */
const [EDGE_SLOPE, LEAST_BORDER] = [0.04, 0.03];
/** Costs per mm of depth, where a border through even tissue costs 1. */
const WEIGHTS = { unlike: 1.5, perMillimetreOut: 0.009, deepest: 0.25, values: 0.08, urine: 0.3, mark: 0.3 };
/** A seed or an exclusion decides its own ball, and sways a wider one (mm). */
const [MARK_CORE, MARK_REACH] = [3, 10];
/** Tissue up to this far outside the ellipsoid is sooner taken than left (mm). */
const SLACK = 4;
/** In HU. */
const URINE = { most: 20, ramp: 10 };
const BINS = 48;

/** Near 1 in even tissue, and small on an edge. The differences are forward ones, as are those of `cheapestRegion`. */
function borderCosts(image: Image, contrast: number): Image {
  const { size, values } = image;
  const scale = EDGE_SLOPE * contrast * meanSpacing(image);
  return mapImage(image, (value, voxel) => {
    const rise = (step: number): number => ((values[voxel + step] ?? value) - value) / scale;
    return LEAST_BORDER + (1 - LEAST_BORDER) / (1 + rise(1) ** 2 + rise(size[0]) ** 2 + rise(size[0] * size[1]) ** 2);
  });
}

/** From −0.3 for a value that is met mostly inside the ellipsoid, to 1 for one met only around it. */
function foreignness(
  { values }: Image,
  heights: Image,
  { low, high, contrast }: TissueLevels,
): (value: number) => number {
  const binOf = (value: number): number =>
    clamp(Math.floor((BINS * (value - low + contrast)) / (high - low + 2 * contrast)), 0, BINS - 1);
  const [inside, around] = [new Float64Array(BINS), new Float64Array(BINS)];
  heights.values.forEach((height, voxel) => {
    if (height < -2) inside[binOf(values[voxel])]++;
    else if (height > 3 && height < 12) around[binOf(values[voxel])]++;
  });
  const commonest = Math.max(...inside, 1);
  return (value) => {
    const bin = binOf(value);
    return clamp((2 * around[bin] - inside[bin]) / (2 * around[bin] + inside[bin] + 0.02 * commonest), -0.3, 1);
  };
}

/** In CT, from 0 for tissue to 1 for urine. They differ by less than the noise, so values away from fat are averaged. */
function urineShares(image: Image, likeness: Float32Array, { low }: TissueLevels): Image {
  const core = mapImage(blurBy({ ...image, values: likeness }, 1.5), (share) => Number(share > 0.7));
  const sums = blurBy(
    mapImage(core, (weight, voxel) => weight * image.values[voxel]),
    2.5,
  ).values;
  return mapImage(blurBy(core, 2.5), (weight, voxel) =>
    weight > 0.2 ? clamp((Math.min(low, URINE.most) - sums[voxel] / weight) / URINE.ramp, 0, 1) : 0,
  );
}

export interface OutlinePlan {
  ellipsoid: Ellipsoid;
  levels: TissueLevels;
  /** Those that lie in tissue. */
  seeds: Vec3[];
  exclude: Vec3[];
  isCt: boolean;
}

/** The region near the ellipsoid that is most like the kidney and whose border lies most on edges. */
export function outlineKidney(
  { image, isOpen }: Region,
  { ellipsoid, levels, seeds, exclude, isCt }: OutlinePlan,
): Occupancy {
  // Along the ray from the centre, in mm outside the ellipsoid or, near a seed outside it, from the seed.
  const heights = mapImage(image, (_, voxel) => {
    if (!isOpen[voxel]) return Infinity;
    const point = voxelPoint(image, voxel);
    const height = distance(point, ellipsoid.center) * (1 - 1 / relativeRadius(ellipsoid, point)) || 0;
    return seeds.reduce((least, seed) => Math.min(least, distance(point, seed) - MARK_REACH), height);
  });
  const likeness = likenessOf(image, levels).values;
  const smooth = blurBy(image, 1.5);
  const urine = isCt ? urineShares(image, likeness, levels).values : undefined;
  const foreign = foreignness(smooth, heights, levels);
  const sway = (marks: Vec3[], point: Vec3): number =>
    marks.reduce((most, mark) => {
      const gap = distance(mark, point);
      return Math.max(most, gap < MARK_CORE ? 10 : WEIGHTS.mark * Math.exp(-0.5 * (gap / MARK_REACH) ** 2));
    }, 0);
  const cost = mapImage(heights, (height, voxel) => {
    if (height > OUTLINE_REACH) return FORBIDDEN;
    return (
      Math.max(-WEIGHTS.deepest, WEIGHTS.perMillimetreOut * (height - SLACK)) +
      WEIGHTS.unlike * Math.max(0, 0.65 - likeness[voxel]) +
      WEIGHTS.values * foreign(smooth.values[voxel]) +
      WEIGHTS.urine * (urine?.[voxel] ?? 0) +
      (exclude.length > 0 ? sway(exclude, voxelPoint(image, voxel)) : 0)
    );
  });
  return cheapestRegion(cost, borderCosts(image, levels.contrast));
}
