import type { Vec3 } from '../../../app/model/vec3.ts';
import type { Window } from '../seeds.ts';
import { median } from '../statistics.ts';
import { edgeScore, fitEllipsoid, pointsOn, type Ellipsoid } from './ellipsoid.ts';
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

/** Where a kidney lies, roughly, and which values it has. */
export function locateKidney(image: Image, seeds: Vec3[], exclude: Vec3[], isCt: boolean, window?: Window): Located {
  const smooth = blurBy(image, 1);
  const fitWith = (levels: TissueLevels, start?: Ellipsoid): Located & { score: number } => {
    const likeness = keenLikeness(image, levels);
    const fit = fitEllipsoid(likeness, seeds, exclude, start);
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
