import type { Vec3 } from '../../../app/model/vec3.ts';
import type { Volume } from '../../../app/model/volume.ts';
import type { Levels } from '../connect.ts';
import { indexToPoint, meanSpacing, pointToIndex, rangeSize, voxelPoint, wholeRange } from '../grid.ts';
import { boundsOf, flood } from '../masks.ts';
import { cutRegion } from '../region.ts';
import { quantile } from '../statistics.ts';
import {
  blurBy,
  mapImage,
  onOrganVoxels,
  piecesAbove,
  sampleAt,
  valueAt,
  voxelsAbove,
  type Image,
  type Occupancy,
} from './occupancy.ts';

/** Blurred by σ, a tube of radius R keeps 1 − exp(−R² / 2σ²) on its axis. These pass a width of 11 and of 13 mm. */
const WIDE = { sigma: 4, artery: 0.6, vein: 0.73, atWall: 0.33 };
/** The aorta and the vena cava run on for longer than this (mm), and an aneurysm does not. */
const LEAST_GREAT_LENGTH = 35;

/** Another image's values at the voxels of this one; 0 where it has none. */
export function sampledOn(image: Image, other: Image): Float32Array {
  const [first, ...next] = (
    [
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ] as Vec3[]
  ).map((index) => pointToIndex(other, indexToPoint(image, index)));
  const [a, b, c] = next.map((index) => index.map((value, axis) => value - first[axis]));
  const values = new Float32Array(image.values.length);
  for (let k = 0, voxel = 0; k < image.size[2]; k++) {
    for (let j = 0; j < image.size[1]; j++) {
      const [x, y, z] = first.map((start, axis) => start + j * b[axis] + k * c[axis]);
      for (let i = 0; i < image.size[0]; i++)
        values[voxel++] = sampleAt(other, x + i * a[0], y + i * a[1], z + i * a[2]);
    }
  }
  return values;
}

/**
 * The scan with the kidney's tissue darkened to the background. Only blood that is clearly brighter than the tissue is
 * left in it, stretched so that its wall stays half-way.
 */
export function withoutTissue(image: Image, kidney: Occupancy, { background, lumen }: Levels): Image {
  const [inside, near] = [kidney, blurBy(kidney, 2)].map((shares) => sampledOn(image, shares));
  const tissue = quantile(
    voxelsAbove(kidney).map((voxel) => valueAt(image, voxelPoint(kidney, voxel), background)),
    0.9,
  );
  const standsOut = lumen - tissue > 0.3 * (lumen - background);
  const isRim = (voxel: number): boolean => near[voxel] > 0.12;
  const cores = standsOut ? voxelsAbove(image, (tissue + lumen) / 2).filter(isRim) : [];
  const byCore = flood(image, cores, () => true, Math.ceil(1.5 / meanSpacing(image))).has;
  const gain = (lumen - background) / (lumen - Math.max(tissue, background));
  return mapImage(image, (value, voxel) => {
    if (!isRim(voxel)) return value;
    if (!byCore[voxel]) return Math.min(value, background);
    return inside[voxel] > 0.5 ? Math.max(background, lumen + gain * (value - lumen)) : value;
  });
}

/** The aorta, the vena cava and anything else that is bright, wide and long, with its blurred rim. */
export function greatVessels(image: Volume, { low }: Levels, kind: 'artery' | 'vein'): Occupancy {
  const coarse = onOrganVoxels(image, wholeRange(image));
  const { raw, isOpen } = cutRegion(coarse, wholeRange(coarse), [], [0, 0, 0]);
  const bright = mapImage(raw, (value) => Number(value > low));
  const width = blurBy(bright, WIDE.sigma);
  const cores = piecesAbove(
    mapImage(width, (share, voxel) => share * isOpen[voxel]),
    WIDE[kind],
  ).filter((piece) =>
    rangeSize(boundsOf(raw, piece)).some((count, axis) => count * raw.spacing[axis] > LEAST_GREAT_LENGTH),
  );
  const body = flood(raw, cores.flat(), (voxel) => bright.values[voxel] === 1 && width.values[voxel] > WIDE.atWall, 4);
  const { has } = flood(raw, body.members, () => true, 1);
  return mapImage(raw, (_, voxel) => has[voxel]);
}

/** The scan, darkened to the background wherever `shares` passes the level. */
export function without(image: Image, shares: Image, level: number, { background }: Levels): Image {
  const sampled = sampledOn(image, shares);
  return mapImage(image, (value, voxel) => (sampled[voxel] > level ? Math.min(value, background) : value));
}
