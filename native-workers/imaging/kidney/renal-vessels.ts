import { isSeeded, type VesselSeeding } from '../../../app/model/case-kidneys.ts';
import type { Check } from '../../../app/model/check.ts';
import { InputError } from '../../../app/model/errors.ts';
import { VESSEL_KINDS, type VesselKind } from '../../../app/model/kidney.ts';
import { addScaled, describePoint, distance, dot, normalize, subtract, type Vec3 } from '../../../app/model/vec3.ts';
import type { Segmentation, Volume } from '../../../app/model/volume.ts';
import { crop, indexToPoint, isWithin, intersectRanges, rangeOf, voxelPoint, wholeRange } from '../grid.ts';
import { boundsOf } from '../masks.ts';
import { limitsOf, MARGIN, searchableRange } from '../region.ts';
import { cornersOf, isInBox, requireExclusions, type Box } from '../seeds.ts';
import { segment, segmentLabel } from '../segment.ts';
import { warning } from '../segmentation-checks.ts';
import { measureValues } from '../surroundings.ts';
import { surveySeeds } from '../window.ts';
import { blurBy, boxAround, centroidOf, mapImage, valueAt, voxelsAbove, type Occupancy } from './occupancy.ts';
import { greatVessels, without, withoutTissue } from './vessel-image.ts';

/** With no box, a vessel is followed this far past its seeds, or a label this far from the kidney (mm). */
export const [SEED_REACH, LABEL_REACH] = [30, 50];
/** A root that ends blind is cut open this far from its end (mm). */
const ROOT_CUT = 5;

export interface VesselSource {
  scan?: Volume;
  /** An image that has this label. */
  labelled(label: number): Volume;
}

interface Found {
  segmentation: Segmentation;
  checks: Check[];
}

const lumenOf = ({ field }: Segmentation): Occupancy => mapImage(field, (value) => Number(value < 0));

function cornersOfKidney(kidney: Occupancy): Vec3[] {
  const { from, to } = boundsOf(kidney, voxelsAbove(kidney));
  return cornersOf(from, to).map((index) => indexToPoint(kidney, index));
}

function fromSeeds(
  scan: Volume,
  kidney: Occupancy,
  kind: VesselKind,
  seeding: VesselSeeding,
  rivals: Vec3[],
  artery?: Segmentation,
): Found {
  const { seeds, window } = seeding;
  const box = seeding.box ?? boxAround([...cornersOfKidney(kidney), ...boxAround(seeds, SEED_REACH)], 0);
  const { levels } = surveySeeds(scan, seeds, { window, box });
  requireExclusions(scan, seeding.exclude);
  const { from, to } = searchableRange(scan, box);
  let image = withoutTissue(crop(scan, intersectRanges(wholeRange(scan), rangeOf([from, to], MARGIN))), kidney, levels);
  const refuseIn = (shares: Occupancy, place: string): void => {
    const seed = seeds.find((point) => valueAt(shares, point) > 0.5);
    if (seed)
      throw new InputError(
        `segmentation.seeds: the seed at ${describePoint(seed)} is in ${place}. Move it into the renal ${kind}'s trunk.`,
      );
  };
  const great = greatVessels(image, levels, kind);
  refuseIn(great, 'or against something too wide for a renal vessel, such as the aorta or the vena cava');
  image = without(image, great, 0.3, levels);
  if (artery) {
    const lumen = lumenOf(artery);
    refuseIn(lumen, 'what was found as the artery');
    // A gap is left, since the two may not touch.
    image = without(image, blurBy(lumen, 1), 0.03, levels);
  }
  const kept = seeds.filter((seed) => valueAt(kidney, seed) < 0.05 || valueAt(image, seed) > levels.low);
  if (kept.length === 0)
    throw new InputError(
      `segmentation.seeds: the seed at ${describePoint(seeds[0])} is in the kidney's tissue. Move it into the renal ${kind}'s trunk, outside the kidney.`,
    );
  const exclude = [...seeding.exclude, ...rivals].filter(
    (point) => isInBox(point, box) && isWithin(limitsOf(image), point),
  );
  const { segmentation, checks } = segment(
    { ...image, isCt: measureValues(scan).isCt },
    { seeds: kept, exclude, window, box },
  );
  // The other vessel's seeds need not change anything.
  const isOfRival = ({ message }: Check): boolean =>
    rivals.some((point) => message.includes(`seed at ${describePoint(point)}`));
  return {
    segmentation: { ...segmentation, limits: limitsOf(scan, box) },
    checks: checks.filter((check) => !isOfRival(check)),
  };
}

/** Adds a limit across the end that is farthest from the kidney, unless one cuts it already. */
function withOpenRoot({ segmentation, checks }: Found, kidney: Occupancy, kind: VesselKind): Found {
  const { field, limits } = segmentation;
  const center = centroidOf(kidney, voxelsAbove(kidney));
  const points = voxelsAbove(lumenOf(segmentation))
    .map((voxel) => voxelPoint(field, voxel))
    .filter((point) => isWithin(limits, point) && valueAt(kidney, point) < 0.5);
  if (points.length === 0)
    throw new InputError(
      `segmentation.seeds: all of the ${kind} that was found lies inside the kidney. Mark its trunk, outside the kidney.`,
    );
  const end = points.reduce((a, b) => (distance(b, center) > distance(a, center) ? b : a));
  const name = 'renal-root';
  if (limits.some(({ point, normal }) => dot(subtract(end, point), normal) > -2)) {
    const message = `It begins near ${describePoint(end)}, at the edge of the scan or of its box. Nothing beyond that is modelled.`;
    return { segmentation, checks: [...checks, { name, level: 'ok', message }] };
  }
  const meanBetween = (near: number, far: number): Vec3 => {
    const shell = points.filter((point) => distance(point, end) >= near && distance(point, end) < far);
    return shell.length > 0 ? shell.reduce((sum, point) => addScaled(sum, point, 1 / shell.length), [0, 0, 0]) : center;
  };
  const normal = normalize(subtract(meanBetween(6, 12), meanBetween(14, 22)));
  const tip = points
    .filter((point) => distance(point, end) < 12)
    .reduce((a, b) => (dot(subtract(b, a), normal) > 0 ? b : a));
  const point = addScaled(tip, normal, -ROOT_CUT);
  const message = `It was cut open near ${describePoint(point)}, ${ROOT_CUT} mm or more from where it leaves the ${kind === 'artery' ? 'aorta' : 'vena cava'} or is lost from sight. A narrowing beyond that is not modelled.`;
  const check: Check = kind === 'artery' ? warning(name, message) : { name, level: 'ok', message };
  return { segmentation: { ...segmentation, limits: [...limits, { point, normal }] }, checks: [...checks, check] };
}

/** The vessel segmentation names the keys of a flow study, and offers switches and edits that a renal vessel lacks. */
const inTermsOf = (field: string, message: string): string =>
  message
    .replace(/segmentation\.(seeds|exclude|window|box|label)\b/g, `${field}.$1`)
    .replace(
      /,( or)? turn (on|off) segmentation\.\w+| or, if only some slices[^]*fillSlices| If one matters, trace or paint it\./g,
      '',
    );

/** The artery and the vein of one kidney, each if it is seeded or labelled. `field` is the kidney's, as `kidneys[0]`. */
export function findRenalVessels(
  source: VesselSource,
  kidney: Occupancy,
  seedings: Record<VesselKind, VesselSeeding>,
  field: string,
): Partial<Record<VesselKind, Segmentation>> & { checks: Check[] } {
  const vessels: Partial<Record<VesselKind, Segmentation>> = {};
  const checks: Check[] = [];
  for (const kind of VESSEL_KINDS.filter((other) => isSeeded(seedings[other]))) {
    const seeding = seedings[kind];
    const { label, seeds, exclude } = seeding;
    const rivals = seedings[kind === 'artery' ? 'vein' : 'artery'].seeds;
    const boxOfLabel = (): Box =>
      seeding.box ?? boxAround([...boxAround(cornersOfKidney(kidney), LABEL_REACH), ...seeds], 1);
    try {
      const found =
        label === undefined
          ? fromSeeds(source.scan!, kidney, kind, seeding, rivals, vessels.artery)
          : segmentLabel(source.labelled(label), label, { seeds, exclude, box: boxOfLabel() });
      const opened = withOpenRoot(found, kidney, kind);
      vessels[kind] = opened.segmentation;
      checks.push(
        ...opened.checks.map((check) => ({
          ...check,
          message: `Its ${kind}: ${inTermsOf(`${field}.${kind}`, check.message)}`,
        })),
      );
    } catch (error) {
      throw error instanceof InputError ? new InputError(inTermsOf(`${field}.${kind}`, error.message)) : error;
    }
  }
  return { ...vessels, checks };
}
