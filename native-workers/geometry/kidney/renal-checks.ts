import type { Surface } from '../../../app/model/anatomy.ts';
import type { Check } from '../../../app/model/check.ts';
import { InputError } from '../../../app/model/errors.ts';
import { VESSEL_KINDS, type RenalVessel, type VesselKind } from '../../../app/model/kidney.ts';
import { describePoint, pointAt } from '../../../app/model/vec3.ts';
import { warning } from '../../imaging/segmentation-checks.ts';
import { crossingPoints } from '../crossings.ts';
import { Interior } from '../interior.ts';
import { indexOfLeast } from '../medial-graph.ts';
import { ROOMY } from './grow-trees.ts';
import type { Crowding } from './relax.ts';

/** Walls nearer than this (mm) touch. */
const TOUCHING = 0.15;
/** Where two walls cross, some of their points are this near (mm). */
const NEAR = 2;

/** Refuses an artery that touches the vein, or lies in it. */
export function requireApart(artery: Surface, vein: Surface): void {
  for (const [wall, other] of [
    [artery, vein],
    [vein, artery],
  ]) {
    const interior = new Interior(other);
    // One point is enough to tell whether a wall that is nowhere near the other lies wholly inside it.
    const points = [...new Set(wall.triangles)]
      .map((point) => pointAt(wall.points, point))
      .filter((point, i) => i === 0 || interior.wall.within(point, NEAR).length > 0);
    const gaps = points.map((point) => (interior.closed.contains(point) ? -1 : 1) * interior.clearance(point).radius);
    const nearest = indexOfLeast(gaps, (gap) => gap);
    if (gaps[nearest] > TOUCHING) continue;
    throw new InputError(
      `The artery touches the vein at ${describePoint(points[nearest])}, so blood would bypass the tissue. Part them with their "window" or "exclude", or remove the seeds of one to have it grown.`,
    );
  }
}

/** Refuses a wall in which a grown branch runs into a scanned one. */
export function requireUncrossed(kind: VesselKind, wall: Surface): void {
  const [crossing] = crossingPoints(wall);
  if (crossing === undefined) return;
  throw new InputError(
    `The ${kind} runs into itself at ${describePoint(pointAt(wall.points, crossing))}. End the scanned part sooner with ${kind}.box, or take that branch off with ${kind}.exclude.`,
  );
}

export const crowdingChecks = ({ lack, place }: Crowding): Check[] =>
  lack > ROOMY
    ? [
        warning(
          'vessels-crowded',
          `The grown vessels have little room at ${describePoint(place)}, so the mesh may be poor there. Fewer "tips" would ease that.`,
        ),
      ]
    : [];

/** A warning where a scanned tree could not be grown to the `wanted` number of tips, or has more than the case asks for. */
export function tipCountChecks(kind: VesselKind, { lumen }: RenalVessel, wanted: number, asked = Infinity): Check[] {
  const count = lumen.openings.length - 1;
  if (count >= wanted && count <= asked) return [];
  const [aim, reason] =
    count > asked ? [asked, 'the scan shows that many ends'] : [wanted, 'its ends have no room to grow on'];
  return [warning('tip-count', `The ${kind} has ${count} tips and not ${aim}, because ${reason}.`)];
}

/** What the user must be told of the parts that were grown. */
export function describeGrowth(
  vessels: Record<VesselKind, RenalVessel>,
  isScanned: (kind: VesselKind) => boolean,
): { checks: Check[]; assumptions: string[] } {
  const grown = VESSEL_KINDS.filter((kind) => vessels[kind].grown.includes(true));
  if (grown.length === 0) return { checks: [], assumptions: [] };
  const parts = grown.map((kind) => (isScanned(kind) ? `the deeper branches of the ${kind}` : `the ${kind}`));
  const message = `The scan does not show ${parts.join(' or ')}, so synthetic vessels were grown into the kidney's shape. The territories are one plausible layout, not this patient's.`;
  const assumptions = grown.map((kind) => {
    const [root, ...tips] = vessels[kind].lumen.openings;
    const start = isScanned(kind)
      ? 'beyond the ends that the scan shows'
      : `from a trunk ${(2 * root.radius).toFixed(1)} mm wide`;
    return `The ${kind} is synthetic ${start}: it has ${tips.length} ${tips.length === 1 ? 'tip' : 'tips'} spread through the tissue, and radii by Murray's law.`;
  });
  return { checks: [warning('synthetic-vessels', message)], assumptions };
}
