import { InputError } from '../../../app/model/errors.ts';
import { addScaled, describePoint, distance, type Vec3 } from '../../../app/model/vec3.ts';
import type { Volume } from '../../../app/model/volume.ts';
import { containsIndex, intersectRanges, perAxis, pointToIndex, voxelAt, voxelPoint, wholeRange } from '../grid.ts';
import { maskOfLabel } from '../label-mask.ts';
import { cutRegion, limitsOf, searchableRange } from '../region.ts';
import { requireExclusions, requireSeed, type Box, type Window } from '../seeds.ts';
import { clamp } from '../statistics.ts';
import { DIRECTIONS, measureValues } from '../surroundings.ts';
import { pointsOn, relativeRadius } from './ellipsoid.ts';
import { inFat, MOVE_SEED, seedValue, tissueProblem, type Seed } from './kidney-seeds.ts';
import { LEAST_TISSUE_HU, valuesAround, type TissueLevels } from './likeness.ts';
import { locateKidney, standsOut } from './locate.ts';
import {
  boxAround,
  closed,
  framed,
  mapImage,
  onOrganVoxels,
  piecesAbove,
  solidPiece,
  withoutStrands,
  type Image,
  type Occupancy,
} from './occupancy.ts';
import { OUTLINE_REACH, outlineKidney } from './outline.ts';

export interface KidneyPlan {
  seeds: Seed[];
  exclude: Vec3[];
  window?: Window;
  box?: Box;
}

export interface FoundKidney {
  occupancy: Occupancy;
  /** Of one found from seeds: the scan around it, the step that a full edge makes, and whether it stood out. */
  seen?: { image: Image; contrast: number; isClear: boolean };
  /** Of a label: the share of it that lies in other pieces. */
  leftOut?: number;
}

/** How far from a seed its kidney is looked for (mm). */
export const KIDNEY_REACH = 140;
/** In voxels. */
const SMOOTHING: Vec3 = [0.5, 0.5, 0.5];

/** Hollows up to this radius are filled, as a drawn outline fills the calyces (mm). */
const CALYX_RADIUS = 3;

/** The marrow of a vertebra has the values of an enhanced kidney, but a far brighter shell. */
function isInShell(image: Image, point: Vec3, { low, high }: TissueLevels): boolean {
  const around = valuesAround(image, [point], [10, 15, 20, 25, 30]);
  return low > 60 && around.filter((value) => value > high + 100).length > 0.03 * around.length;
}

const refusal = ({ at, field }: Seed, problem: string): InputError =>
  new InputError(`${field}: the point at ${describePoint(at)} ${problem}`);

/** Finds a kidney from points in it: first as an ellipsoid, and then voxel by voxel. */
export function findKidney(scan: Volume, { seeds, exclude, window, box }: KidneyPlan): FoundKidney {
  const range = measureValues(scan);
  for (const { at, field } of seeds)
    requireSeed(scan, at, box, (point) => tissueProblem(scan, point, range, window), `${field}: the point`, 'tissue');
  requireExclusions(scan, exclude);
  const points = seeds.map(({ at }) => at);
  const fatty = seeds.filter(({ at }) => range.isCt && !window && seedValue(scan, at) < LEAST_TISSUE_HU);
  const inTissue = seeds.filter((seed) => !fatty.includes(seed)).map(({ at }) => at);

  const near = onOrganVoxels(scan, searchableRange(scan, boxAround(points, KIDNEY_REACH)));
  const located = locateKidney(near, points, exclude, range.isCt, window);
  const { ellipsoid, levels } = located;
  const isClear = standsOut(located);
  if (range.isCt && !window && !isClear && isInShell(near, points[0], levels))
    throw refusal(
      seeds[0],
      `seems to be in bone, and no kidney stands out around it. ${MOVE_SEED} If it is there already, give segmentation.window.`,
    );
  // The fat of the sinus lies deep in the ellipsoid, and that around the kidney does not.
  const stray = fatty.find(({ at }) => !isClear || relativeRadius(ellipsoid, at) > 0.75);
  if (stray) throw refusal(stray, inFat(seedValue(scan, stray.at)));

  const reach = searchableRange(near, boxAround([...pointsOn(ellipsoid), ...points], OUTLINE_REACH));
  const region = cutRegion(near, intersectRanges(reach, searchableRange(near, box)), limitsOf(scan, box), SMOOTHING);
  const outlined = outlineKidney(region, { ellipsoid, levels, seeds: inTissue, exclude, isCt: range.isCt });
  const [rough] = piecesAbove(outlined);
  const trimmed = rough && withoutStrands(solidPiece(outlined, rough));
  const [piece] = trimmed ? piecesAbove(trimmed) : [];
  if (!piece) throw refusal(seeds[0], `is in nothing of a kidney's size. ${MOVE_SEED}`);
  const occupancy = closed(framed(solidPiece(trimmed, piece), 8), CALYX_RADIUS);
  return { occupancy, seen: { image: region.image, contrast: levels.contrast, isClear } };
}

/** The label at a point or, if there is none, as in the sinus, the commonest one close by. */
export function labelAt(labels: Volume, point: Vec3): number {
  const at = (place: Vec3): number => {
    const index = pointToIndex(labels, place);
    return containsIndex(labels, index) ? labels.values[voxelAt(labels, index)] : 0;
  };
  const around = DIRECTIONS.map((direction) => at(addScaled(point, direction, 14)));
  const enclosing = [...Map.groupBy(around, (label) => label)].find(
    ([label, hits]) => label !== 0 && hits.length > 0.4 * around.length,
  );
  return at(point) || (enclosing?.[0] ?? 0);
}

/** The piece of a label that is nearest to the first seed or, with no seed, the largest. */
export function kidneyOfLabel(labels: Volume, label: number, { seeds, box }: KidneyPlan): FoundKidney {
  const problemAt = (point: Vec3): string | undefined => {
    const found = labelAt(labels, point);
    if (found === 0) return `is on no label of segmentation.labels. ${MOVE_SEED}`;
    return found === label ? undefined : `is on label ${found}, not ${label}. Move it, or change the label.`;
  };
  for (const { at, field } of seeds) requireSeed(labels, at, box, problemAt, `${field}: the point`, 'the label');
  const mask = maskOfLabel(labels, label);
  const shares = onOrganVoxels(mask, wholeRange(mask));
  const { raw, isOpen } = cutRegion(
    shares,
    wholeRange(shares),
    limitsOf(labels, box),
    perAxis(() => 0),
  );
  const occupancy = mapImage(raw, (share, voxel) => isOpen[voxel] * clamp(share, 0, 1));
  const pieces = piecesAbove(occupancy);
  if (pieces.length === 0)
    throw new InputError(
      `segmentation.label: too little of label ${label} lies in the scan and the box to be a kidney.`,
    );
  const gapTo = (piece: number[]): number =>
    piece.reduce((least, voxel) => Math.min(least, distance(voxelPoint(raw, voxel), seeds[0].at)), Infinity);
  const sizeable = pieces.filter(({ length }) => length > 0.1 * pieces[0].length);
  const [piece] = seeds.length > 0 ? sizeable.toSorted((a, b) => gapTo(a) - gapTo(b)) : pieces;
  // One label often holds both kidneys, of which a seed chooses one.
  const others = pieces.filter((other) => other !== piece && (seeds.length === 0 || other.length < 0.3 * piece.length));
  const leftOut = others.reduce((sum, { length }) => sum + length, 0) / piece.length;
  return { occupancy: framed(solidPiece(occupancy, piece), 4), leftOut };
}
