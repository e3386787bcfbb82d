import type { Vec3 } from '../../../app/model/vec3.ts';
import type { Volume } from '../../../app/model/volume.ts';
import { crop, perAxis, pointToIndex, rangeOf } from '../grid.ts';
import { describeValue, describeWindow, type Window } from '../seeds.ts';
import { median } from '../statistics.ts';
import type { ValueRange } from '../surroundings.ts';
import { LEAST_TISSUE_HU, MOST_TISSUE_HU, valuesAround } from './likeness.ts';
import type { Image } from './occupancy.ts';

/** A point of the case, and the field that gives it. */
export interface Seed {
  at: Vec3;
  field: string;
}

export const MOVE_SEED = "Move it into the kidney's tissue.";
/** Fat with tissue in this share of the directions, at this distance (mm), may be that of the renal sinus. */
const SINUS = { share: 0.5, radius: 14 };

function patchAround(volume: Volume, point: Vec3): Image {
  const corners = [-1, 1].map((sign) =>
    perAxis((axis) => pointToIndex(volume, point)[axis] + (sign * SINUS.radius) / volume.spacing[axis]),
  );
  return crop(volume, rangeOf(corners, 1));
}

/** With noise evened out. */
export const seedValue = (volume: Volume, point: Vec3): number =>
  median(valuesAround(patchAround(volume, point), [point], [2]));

export const inFat = (value: number): string =>
  `is in fat, not in a kidney: the value there is ${describeValue(value)} HU. ${MOVE_SEED}`;

/** Why a point lies in no kidney, if that shows at the point itself. */
export function tissueProblem(
  volume: Volume,
  point: Vec3,
  { isCt, lowest, bright }: ValueRange,
  window?: Window,
): string | undefined {
  const value = seedValue(volume, point);
  const found = `the value there is ${describeValue(value)}${isCt ? ' HU' : ''}`;
  if (window) {
    if (value >= window[0] && value <= window[1]) return undefined;
    return `is outside the window: ${found}, and the window is ${describeWindow(window)}. Move it into the kidney's tissue, or widen the window.`;
  }
  if (!isCt)
    return value > lowest + 0.03 * (bright - lowest)
      ? undefined
      : `is where the scan has no signal: ${found}. ${MOVE_SEED}`;
  if (value < -300) return `is in air or lung, not in a kidney: ${found}. ${MOVE_SEED}`;
  if (value > MOST_TISSUE_HU) return `is in bone, a stone or a pool of contrast: ${found}. ${MOVE_SEED}`;
  if (value >= LEAST_TISSUE_HU) return undefined;
  const around = valuesAround(patchAround(volume, point), [point], [SINUS.radius]);
  return around.filter((other) => other > LEAST_TISSUE_HU).length > SINUS.share * around.length
    ? undefined
    : inFat(value);
}
