import { addScaled, type Vec3 } from '../../../app/model/vec3.ts';
import type { Window } from '../seeds.ts';
import { clamp, quantile } from '../statistics.ts';
import { DIRECTIONS } from '../surroundings.ts';
import { blurBy, mapImage, valueAt, type Image } from './occupancy.ts';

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

/** The keener likeness falls to 0 over this share of the contrast. */
const KEEN = 0.25;

/** The image on spheres of these radii (mm) around some points. */
export const valuesAround = (image: Image, points: Vec3[], radii: number[]): number[] =>
  points
    .flatMap((point) =>
      radii.flatMap((radius) =>
        DIRECTIONS.map((direction) => valueAt(image, addScaled(point, direction, radius), NaN)),
      ),
    )
    .filter((value) => !Number.isNaN(value));

/** Of the tissue among some samples of a kidney, which may also hold fat and stones. */
export function tissueLevels(
  image: Image,
  samples: number[],
  typical: number,
  center: Vec3,
  isCt: boolean,
): TissueLevels {
  const differences = valuesAround(image, [center], [35, 45, 55, 65]).map((value) => Math.abs(value - typical));
  const usual = quantile(differences, 0.75) || 1e-6;
  const tissue = samples.filter((value) =>
    isCt ? value > LEAST_TISSUE_HU && value < MOST_TISSUE_HU : Math.abs(value - typical) < 0.6 * usual,
  );
  const [low, high] = [0.25, 0.85].map((share) => (tissue.length > 0 ? quantile(tissue, share) : typical));
  return { low, high, contrast: isCt ? Math.max(low, LEAST_TISSUE_HU) - FAT_HU : usual };
}

/** The window's ends are half-way to unlike. */
export function levelsOfWindow([from, to]: Window, { contrast: seen }: TissueLevels): TissueLevels {
  const contrast = Math.min(seen, (to - from) / 2);
  return { low: from + contrast / 2, high: to - contrast / 2, contrast };
}

/** 1 where a voxel has the values of the kidney, falling evenly to 0, so that a blurred edge against fat lies at ½. */
export const likenessOf = (image: Image, { low, high, contrast }: TissueLevels): Image =>
  mapImage(image, (value) => clamp(1 - Math.max(low - value, value - high) / contrast, 0, 1));

/** Half of it is keener, so that the faint step to a touching organ counts where no fat parts the two. */
export function keenLikeness(image: Image, levels: TissueLevels): Image {
  const keen = likenessOf(blurBy(image, 2), { ...levels, contrast: KEEN * levels.contrast }).values;
  return mapImage(blurBy(likenessOf(image, levels), 1.5), (share, voxel) => (share + keen[voxel]) / 2);
}
