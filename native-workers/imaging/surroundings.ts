import { addScaled, type Vec3 } from '../../app/model/vec3.ts';
import type { Volume } from '../../app/model/volume.ts';
import { blur, gaussianWeights } from './filters.ts';
import {
  containsIndex,
  crop,
  intersectRanges,
  meanSpacing,
  perAxis,
  pointToIndex,
  rangeOf,
  voxelAt,
  wholeRange,
} from './grid.ts';
import { faceOffsets, lineOffsets } from './masks.ts';
import { median, quantile } from './statistics.ts';

/** What a scan shows at and around one point. */
export interface Surroundings {
  /** The nearest voxel's own value. */
  value: number;
  /** The same with noise evened out. */
  smoothValue: number;
  /** Of the brightest structure that touches the point. */
  brightness: number;
  /** Of the tissue around that structure; absent if nothing within reach is clearly darker. */
  background?: number;
  /** Standard deviation of one voxel. */
  noise: number;
}

/** The scan's values as a whole. */
export interface ValueRange {
  lowest: number;
  highest: number;
  /** The median, and the level that only the brightest thousandth passes. */
  typical: number;
  bright: number;
  /** Whether values look like Hounsfield units, with air near −1000. */
  isCt: boolean;
}

/** No artery, even with an aneurysm, has a greater radius (mm). */
export const WIDEST_RADIUS = 50;
/** Of fat (HU). Lung or air beside a vessel must not pull the edge's level below soft tissue. */
const DARKEST_TISSUE = -100;

export function measureValues({ values, isCt }: Volume): ValueRange {
  let [lowest, highest] = [Infinity, -Infinity];
  for (let voxel = 0; voxel < values.length; voxel++) {
    if (values[voxel] < lowest) lowest = values[voxel];
    if (values[voxel] > highest) highest = values[voxel];
  }
  // Steps of the golden ratio fall in with no row or slice.
  const sample = new Float64Array(Math.min(values.length, 100_000)).map(
    (_, at) => values[Math.floor(((at * 0.618033988749895) % 1) * values.length)],
  );
  const air = sample.filter((value) => value < -700 && value > -1100).length;
  return {
    lowest,
    highest,
    typical: median(sample),
    bright: quantile(sample, 0.999),
    isCt: isCt ?? (air > 0.002 * sample.length && median(sample) < 300),
  };
}

/** From the median second difference along i, which few edges disturb: its variance is 6 σ² for white noise. */
function measureNoise(volume: Volume, index: Vec3): number {
  const { values } = crop(volume, intersectRanges(rangeOf([index], 14), wholeRange(volume)));
  const differences = values.subarray(2).map((value, at) => Math.abs(value - 2 * values[at + 1] + values[at]));
  return median(differences) / (0.6745 * Math.sqrt(6));
}

/** The share of white noise that a blur leaves. */
export const noiseLeft = (sigmas: Vec3): number =>
  sigmas.reduce((share, sigma) => share * Math.hypot(...gaussianWeights(sigma)), 1);

/** Unit vectors, spread evenly. */
export const DIRECTIONS = Array.from({ length: 200 }, (_, at): Vec3 => {
  const [z, turn] = [1 - (at + 0.5) / 100, at * Math.PI * (3 - Math.sqrt(5))];
  return [Math.sqrt(1 - z * z) * Math.cos(turn), Math.sqrt(1 - z * z) * Math.sin(turn), z];
});

/** The median over ever larger spheres falls as they leave the vessel; the background is where it levels off. */
function findBackground(volume: Volume, point: Vec3, brightness: number, leastContrast: number): number | undefined {
  const medians: number[] = [];
  for (let radius = 1.5 * meanSpacing(volume); radius < 1.6 * WIDEST_RADIUS; radius *= 1.25) {
    const indices = DIRECTIONS.map((direction) => pointToIndex(volume, addScaled(point, direction, radius))).filter(
      (index) => containsIndex(volume, index),
    );
    if (indices.length < 8) break;
    medians.push(median(indices.map((index) => volume.values[voxelAt(volume, index)])));
  }
  const levelled = medians.findIndex(
    (value, at) =>
      brightness - value > leastContrast &&
      medians.slice(at, at + 3).every((next) => value - next <= 0.12 * (brightness - value)),
  );
  return levelled < 0 ? undefined : Math.min(...medians.slice(levelled, levelled + 2));
}

export function surveyPoint(volume: Volume, point: Vec3, range: ValueRange): Surroundings {
  const index = pointToIndex(volume, point);
  const noise = measureNoise(volume, index);
  const sigmas = perAxis(() => 0.6);
  const near = blur(crop(volume, rangeOf([perAxis((axis) => Math.round(index[axis]))], 7)), sigmas);
  const centre = (near.values.length - 1) / 2;

  // A click often lands on the dim edge of a vessel, so climb while the rise is more than noise.
  const offsets = lineOffsets(near).flatMap((offset) => [offset, -offset]);
  let top = centre;
  for (let step = 0; step < 3; step++) {
    const next =
      top + offsets.reduce((best, offset) => (near.values[top + offset] > near.values[top + best] ? offset : best));
    const ceiling = range.isCt && near.values[top] > 200 ? 700 : Infinity;
    if (near.values[next] > near.values[top] + 2 * noise * noiseLeft(sigmas) && near.values[next] < ceiling) top = next;
  }
  const around = [0, ...faceOffsets(near)].map((offset) => near.values[top + offset]);
  const brightness = Math.max(median(around), near.values[top] - noise * noiseLeft(sigmas));

  const leastContrast = Math.max(2.5 * noise, range.isCt ? 80 : 0.2 * (range.bright - range.typical));
  const found = findBackground(volume, point, brightness, leastContrast);
  const background = found !== undefined && range.isCt && brightness > 0 ? Math.max(found, DARKEST_TISSUE) : found;
  return {
    value: volume.values[voxelAt(volume, index)],
    smoothValue: near.values[centre],
    brightness,
    background,
    noise,
  };
}
