import { addScaled, scale, type Vec3 } from '../../../app/model/vec3.ts';
import type { Grid, Volume } from '../../../app/model/volume.ts';
import { blur, resample } from '../filters.ts';
import { crop, perAxis, pointToIndex, voxelPoint, type IndexRange } from '../grid.ts';
import { boundsOf, fillCavities, setOf, takePieces } from '../masks.ts';
import type { Box } from '../seeds.ts';

export type Image = Volume<Float32Array>;
/** The share of each voxel that an organ fills, from 0 to 1. It is 0 near the grid's rim. */
export type Occupancy = Image;

/** An organ is found on voxels of about this size (mm), whatever the scan's. */
export const ORGAN_VOXEL = 2;

export const mapImage = (image: Image, value: (old: number, voxel: number) => number): Image => {
  const values = new Float32Array(image.values.length);
  for (let voxel = 0; voxel < values.length; voxel++) values[voxel] = value(image.values[voxel], voxel);
  return { ...image, values };
};

/** Gaussian blur with a standard deviation in mm. */
export const blurBy = (image: Image, sigma: number): Image =>
  blur(
    image,
    perAxis((axis) => sigma / image.spacing[axis]),
  );

/** A part of an image on voxels of `ORGAN_VOXEL`: finer ones are averaged, and coarser ones interpolated. */
export function onOrganVoxels(volume: Volume, range: IndexRange): Image {
  const bins = perAxis((axis) => Math.max(1, Math.floor(ORGAN_VOXEL / volume.spacing[axis] + 0.1)));
  return resample(
    crop(volume, range, bins),
    perAxis(() => ORGAN_VOXEL),
  );
}

/** Negative inside, as a segmentation's field is. */
export const fieldOf = (occupancy: Occupancy): Image => mapImage(occupancy, (share) => 0.5 - share);

export function voxelsAbove({ values }: Image, level = 0.5): number[] {
  const voxels: number[] = [];
  for (let voxel = 0; voxel < values.length; voxel++) if (values[voxel] > level) voxels.push(voxel);
  return voxels;
}

export const centroidOf = (grid: Grid, voxels: number[]): Vec3 =>
  scale(
    voxels.reduce<Vec3>((sum, voxel) => addScaled(sum, voxelPoint(grid, voxel), 1), [0, 0, 0]),
    1 / voxels.length,
  );

/** The connected pieces of what lies above a level, largest first. */
export const piecesAbove = (image: Image, level = 0.5): number[][] =>
  [...takePieces(image, setOf(image, voxelsAbove(image, level)).has)].sort((a, b) => b.length - a.length);

/** One piece of an occupancy alone, with its cavities filled. */
export function solidPiece(occupancy: Occupancy, piece: number[]): Occupancy {
  const [own, { has }] = [setOf(occupancy, piece).has, fillCavities(occupancy, setOf(occupancy, piece))];
  return mapImage(occupancy, (share, voxel) => (own[voxel] ? share : has[voxel] ? 1 : share > 0.5 ? 0 : share));
}

/** With an empty margin of this many voxels, and no more. */
export const framed = (occupancy: Occupancy, margin: number): Occupancy =>
  crop(occupancy, boundsOf(occupancy, voxelsAbove(occupancy), margin));

const above = (image: Image, level: number): Image => mapImage(image, (value) => Number(value > level));

/** Fills clefts and tunnels up to about 2 `radius` wide. A blurred edge passes 0.16 and 0.84 one σ to either side. */
export function closed(occupancy: Occupancy, radius: number): Occupancy {
  const { values } = blurBy(above(blurBy(occupancy, radius), 0.16), radius);
  return mapImage(occupancy, (share, voxel) => (values[voxel] > 0.86 ? 1 : share));
}

/** Removes strands under about 10 mm wide, such as vessels and the ureter, and sheets under 6 mm thick. */
export function withoutStrands(occupancy: Occupancy): Occupancy {
  const { values } = blurBy(above(blurBy(occupancy, 3.5), 0.64), 2.5);
  return mapImage(occupancy, (share, voxel) => (values[voxel] > 0.04 ? share : 0));
}

/** Trilinear, at a continuous index; `beyond` outside the grid. */
export function sampleAt({ size, values }: Volume, x: number, y: number, z: number, beyond = 0): number {
  if (!(x >= 0 && y >= 0 && z >= 0 && x < size[0] - 1 && y < size[1] - 1 && z < size[2] - 1)) return beyond;
  const i = x | 0,
    j = y | 0,
    k = z | 0;
  const u = x - i,
    v = y - j,
    w = z - k;
  const row = size[0];
  let sum = 0;
  for (let layer = 0, at = i + row * (j + size[1] * k); layer < 2; layer++, at += row * size[1]) {
    const near = values[at] + u * (values[at + 1] - values[at]);
    const far = values[at + row] + u * (values[at + row + 1] - values[at + row]);
    sum += (layer ? w : 1 - w) * (near + v * (far - near));
  }
  return sum;
}

export const valueAt = (image: Volume, point: Vec3, beyond = 0): number =>
  sampleAt(image, ...pointToIndex(image, point), beyond);

/** The lowest and highest corner, in the patient's axes, of some points and a margin (mm). */
export const boxAround = (points: Vec3[], margin: number): Box => [
  perAxis((axis) => points.reduce((least, point) => Math.min(least, point[axis]), Infinity) - margin),
  perAxis((axis) => points.reduce((most, point) => Math.max(most, point[axis]), -Infinity) + margin),
];
