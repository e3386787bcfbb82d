import { addScaled, type Vec3 } from '../../../app/model/vec3.ts';
import type { Window } from '../seeds.ts';
import { clamp, median, quantile } from '../statistics.ts';
import { DIRECTIONS } from '../surroundings.ts';
import { mapImage, valueAt, type Image } from './occupancy.ts';

/** The values of a kidney's tissue, and how far below and above them a value is wholly unlike it. */
export interface TissueLevels {
  low: number;
  high: number;
  contrast: number;
}

/** Fat itself, and the value that parts it from water and soft tissue (HU). */
export const [FAT_HU, LEAST_TISSUE_HU] = [-100, -25];
/** No enhanced cortex passes this (HU). */
export const MOST_TISSUE_HU = 450;

/** The image on spheres of these radii (mm) around some points. */
export const valuesAround = (image: Image, points: Vec3[], radii: number[]): number[] =>
  points
    .flatMap((point) =>
      radii.flatMap((radius) =>
        DIRECTIONS.map((direction) => valueAt(image, addScaled(point, direction, radius), NaN)),
      ),
    )
    .filter((value) => !Number.isNaN(value));

/** From the tissue around the seeds, far enough out to take in both cortex and medulla. A window's ends are half-way. */
export function tissueLevels(image: Image, seeds: Vec3[], isCt: boolean, window?: Window): TissueLevels {
  const near = valuesAround(image, seeds, [2, 4, 6, 8, 10, 12]);
  const typical = median(valuesAround(image, seeds, [1.5, 3]));
  const differences = valuesAround(image, seeds, [20, 30, 40, 50]).map((value) => Math.abs(value - typical));
  const usual = quantile(differences, 0.7) || 1e-6;
  if (window) {
    const contrast = Math.min(isCt ? -FAT_HU : usual, (window[1] - window[0]) / 2);
    return { low: window[0] + contrast / 2, high: window[1] - contrast / 2, contrast };
  }
  const tissue = near.filter((value) =>
    isCt ? value > LEAST_TISSUE_HU && value < MOST_TISSUE_HU : Math.abs(value - typical) < 0.45 * usual,
  );
  const [low, high] = [0.25, 0.85].map((share) => (tissue.length > 0 ? quantile(tissue, share) : typical));
  return { low, high, contrast: isCt ? low - FAT_HU : usual };
}

/** 1 where a voxel has the values of the kidney, falling evenly to 0, so that a blurred edge against fat lies at ½. */
export const likenessOf = (image: Image, { low, high, contrast }: TissueLevels): Image =>
  mapImage(image, (value) => clamp(1 - Math.max(low - value, value - high) / contrast, 0, 1));
