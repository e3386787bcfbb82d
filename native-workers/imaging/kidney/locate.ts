import type { Vec3 } from '../../../app/model/vec3.ts';
import type { Window } from '../seeds.ts';
import { median } from '../statistics.ts';
import { edgeScore, fitEllipsoid, pointsOn, type Ellipsoid, type Search } from './ellipsoid.ts';
import {
  keenLikeness,
  levelsOfWindow,
  MOST_TISSUE_HU,
  tissueLevels,
  valuesAround,
  type TissueLevels,
} from './likeness.ts';
import { blurBy, valueAt, type Image } from './occupancy.ts';

export interface Located {
  ellipsoid: Ellipsoid;
  levels: TissueLevels;
  /** The mean fall in likeness across the ellipsoid: 1 for a sharp edge all round, and 0 for none. */
  clarity: number;
}

/** A kidney in its fat is clearer than this; the liver, the spleen and the spine seldom are. */
const LEAST_CLARITY = 0.58;

export const standsOut = ({ clarity }: Located): boolean => clarity >= LEAST_CLARITY;

function locate(image: Image, search: Search, isCt: boolean, window?: Window): Located {
  const { seeds } = search;
  const smooth = blurBy(image, 1);
  const fitWith = (levels: TissueLevels, start?: Ellipsoid): Located & { score: number } => {
    const likeness = keenLikeness(image, levels);
    const fit = fitEllipsoid(likeness, search, start);
    return { ...fit, levels, clarity: edgeScore(likeness, fit.ellipsoid) };
  };
  const atSeeds = median(valuesAround(smooth, seeds, [1.5, 3]));
  const near = tissueLevels(smooth, valuesAround(smooth, seeds, [2, 4, 6, 8, 10, 12]), atSeeds, seeds[0], isCt);
  if (window) return fitWith(levelsOfWindow(window, near));

  // A seed deep in an enhanced kidney shows only the medulla, and the cortex is brighter.
  const [asSeen, brighter] = [near, { ...near, high: isCt ? MOST_TISSUE_HU : Infinity }].map((levels) =>
    fitWith(levels),
  );
  const { ellipsoid } = brighter.score > asSeen.score ? brighter : asSeen;
  // The ellipsoid's outer half is nearly all parenchyma, wherever the seeds lie.
  const shell = [0.55, 0.65, 0.75, 0.85]
    .flatMap((share) => pointsOn(ellipsoid, share))
    .map((point) => valueAt(smooth, point, atSeeds));
  return fitWith(tissueLevels(smooth, shell, median(shell), ellipsoid.center, isCt), ellipsoid);
}

/** Where a kidney lies, roughly, and which values it has. If none stands out, as a child's does not, a smaller one is preferred. */
export function locateKidney(image: Image, seeds: Vec3[], exclude: Vec3[], isCt: boolean, window?: Window): Located {
  const adult = locate(image, { seeds, exclude, sizePower: 0.3, largest: 460 }, isCt, window);
  if (standsOut(adult)) return adult;
  return locate(image, { seeds, exclude, sizePower: 0.12, largest: 220 }, isCt, window);
}
