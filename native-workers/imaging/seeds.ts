import { InputError } from '../../app/model/errors.ts';
import { describePoint, type Vec3 } from '../../app/model/vec3.ts';
import type { Volume } from '../../app/model/volume.ts';
import { containsIndex, indexToPoint, perAxis, pointToIndex, rangeOf, wholeRange } from './grid.ts';
import type { Surroundings, ValueRange } from './surroundings.ts';

/** The lowest and highest value of the lumen. */
export type Window = [number, number];
/** The lowest and highest corner (mm, LPS). */
export type Box = [Vec3, Vec3];

/** Blood without contrast is near 45 HU and enhanced organs reach about this; arteries in an angiogram pass it. */
const FAINTEST_ARTERY_HU = 140;

export const describeValue = (value: number): string =>
  String(Math.abs(value) >= 100 ? Math.round(value) : Number(value.toPrecision(3)));
export const describeWindow = (window: Window): string => window.map(describeValue).join(' to ');

export const cornersOf = (lowest: Vec3, highest: Vec3): Vec3[] =>
  Array.from({ length: 8 }, (_, corner) => perAxis((axis) => ((corner >> axis) & 1 ? highest : lowest)[axis]));

const describeExtent = ([lowest, highest]: Box): string =>
  `${['x', 'y', 'z'].map((name, axis) => `${name} ${lowest[axis].toFixed(0)} to ${highest[axis].toFixed(0)}`).join(', ')} mm (LPS)`;

function describeScanExtent(volume: Volume): string {
  const { from, to } = wholeRange(volume);
  const extent = rangeOf(cornersOf(from, to).map((index) => indexToPoint(volume, index)));
  return describeExtent([extent.from, extent.to]);
}

/** A box from any two opposite corners, as a change of frame leaves them. */
export const orderedBox = ([a, b]: Box): Box => [
  perAxis((axis) => Math.min(a[axis], b[axis])),
  perAxis((axis) => Math.max(a[axis], b[axis])),
];

export const isInBox = (point: Vec3, box: Box): boolean =>
  point.every((x, axis) => x >= box[0][axis] && x <= box[1][axis]);

/** Why a point lies in no vessel, if it does not. */
export function vesselProblem(
  { value, smoothValue, brightness, background }: Surroundings,
  range: ValueRange,
  window?: Window,
  otherwise = 'give a window',
): string | undefined {
  const found = `the value there is ${describeValue(value)}${range.isCt ? ' HU' : ''}`;
  if (window) {
    if ([value, smoothValue].some((level) => level >= window[0] && level <= window[1])) return undefined;
    return `is outside the window: ${found}, and the window is ${describeWindow(window)}. Move it into the vessel, or widen the window.`;
  }
  const wayOut = `Move it to the middle of a bright vessel, or ${otherwise}.`;
  if (range.isCt && brightness < -400) return `is in air or lung, not in a vessel: ${found}. ${wayOut}`;
  if (range.isCt && brightness < FAINTEST_ARTERY_HU)
    return `is not in a vessel filled with contrast: ${found}, as in soft tissue. ${wayOut}`;
  if (background === undefined) return `is not in a vessel: ${found}, no brighter than its surroundings. ${wayOut}`;
  if (Math.max(value, smoothValue) < background + 0.35 * (brightness - background)) {
    return `is beside a vessel, not in it: ${found}, against ${describeValue(brightness)} close by. ${wayOut}`;
  }
  return undefined;
}

/** Refuses an exclusion seed outside the scan. */
export function requireExclusions(volume: Volume, exclude: Vec3[]): void {
  const outside = exclude.find((seed) => !containsIndex(volume, pointToIndex(volume, seed)));
  if (!outside) return;
  throw new InputError(
    `segmentation.exclude: the seed at ${describePoint(outside)} is outside the scan, which spans ${describeScanExtent(volume)}. Give a point in mm, and check source.frame.`,
  );
}

/** Refuses a seed that is outside the scan or the box, or at which `problemAt` finds no vessel. */
export function requireSeed(
  volume: Volume,
  seed: Vec3,
  box: Box | undefined,
  problemAt: (point: Vec3) => string | undefined,
  name = 'segmentation.seeds: the seed',
  target = 'a vessel',
): void {
  const problemOf = (point: Vec3): string | undefined =>
    containsIndex(volume, pointToIndex(volume, point))
      ? problemAt(point)
      : `is outside the scan, which spans ${describeScanExtent(volume)}. Give a point inside ${target}, in mm.`;
  const subject = `${name} at ${describePoint(seed)}`;
  const problem = problemOf(seed);
  if (problem) {
    const hint = ` With the signs of x and y reversed it would lie in ${target}: check whether source.frame should be RAS or LPS.`;
    throw new InputError(`${subject} ${problem}${problemOf([-seed[0], -seed[1], seed[2]]) ? '' : hint}`);
  }
  if (box && !isInBox(seed, box)) {
    throw new InputError(
      `${subject} is outside the box, which spans ${describeExtent(box)}. Move it, or widen the box.`,
    );
  }
}
