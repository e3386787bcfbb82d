import type { Surface } from '../../../app/model/anatomy.ts';
import type { Check } from '../../../app/model/check.ts';
import { InputError } from '../../../app/model/errors.ts';
import { add, addScaled, describePoint, dot, norm, normalize, scale, type Vec3 } from '../../../app/model/vec3.ts';
import { warning } from '../../imaging/segmentation-checks.ts';
import { convexHull } from '../convex-hull.ts';
import { areaVector, triangleCenter } from '../measure.ts';
import { connectedPieces, groupByKey, row, triangleOf, twinHalfEdges } from '../topology.ts';
import { TriangleTree } from '../triangle-tree.ts';
import { centroid, principalAxes } from './point-sets.ts';
import type { TissueShape } from './tissue-shape.ts';

export interface Hilum {
  /** On the capsule. */
  point: Vec3;
  /** The unit vector along which vessels leave it. */
  outward: Vec3;
  checks: Check[];
}

/** Lengths are mm in a typical kidney. A shallower hollow is a ripple. */
const SHALLOWEST = 1.5;
const FARTHEST_GIVEN = 25;
const PATCH = 15;
/** A hollow is the capsule that lies below the convex hull by more than this share of the most. */
const HOLLOW_LEVEL = 0.35;
/** A second hollow of this share of the first one's size leaves the choice in doubt. */
const RIVAL = 0.6;
const HULL_POINTS = 2000;

/** The sum of area vectors depends on the rim alone, so this is the normal of a hollow's mouth, however deep it is. */
const facing = (surface: Surface, triangles: number[]): Vec3 =>
  normalize(triangles.map((t) => areaVector(surface, t)).reduce(add));

function hilumNear({ capsule, scale: size }: TissueShape, place: Vec3, checks: Check[]): Hilum {
  const { point } = capsule.closestPoint(place);
  return { point, outward: facing(capsule.surface, capsule.within(point, PATCH * size)), checks };
}

/** The hollows of the capsule, the largest first. Size is ∫ (depth below the hull) dA. */
function hollowsOf({
  capsule: { surface },
  scale: size,
}: TissueShape): { triangles: number[]; size: number; center: Vec3 }[] {
  const stride = Math.ceil(surface.points.length / 3 / HULL_POINTS);
  const hull = new TriangleTree(convexHull(surface.points.filter((_, i) => Math.floor(i / 3) % stride === 0)));
  let hint = 0;
  const depths = Array.from({ length: surface.triangles.length / 3 }, (_, t) => {
    const nearest = hull.closestPoint(triangleCenter(surface, t), hint);
    hint = nearest.triangle;
    return nearest.distance;
  });
  const deepest = depths.reduce((most, depth) => Math.max(most, depth));
  if (deepest < SHALLOWEST * size) return [];
  const isHollow = (t: number): boolean => depths[t] > HOLLOW_LEVEL * deepest;
  const twins = twinHalfEdges(surface);
  const { labels, count } = connectedPieces(twins, (h) => isHollow(triangleOf(h)) === isHollow(triangleOf(twins[h])));
  const pieces = groupByKey(labels, count);
  return Array.from({ length: count }, (_, piece) => [...row(pieces, piece)])
    .filter(([first]) => isHollow(first))
    .map((triangles) => {
      const weights = triangles.map((t) => depths[t] * norm(areaVector(surface, t)));
      const total = weights.reduce((sum, weight) => sum + weight);
      const center = triangles.reduce<Vec3>(
        (sum, t, i) => addScaled(sum, triangleCenter(surface, t), weights[i] / total),
        [0, 0, 0],
      );
      return { triangles, size: total, center };
    })
    .sort((a, b) => b.size - a.size);
}

/** The middle of the long edge that faces the plane x = 0, which is the body's midline in most scans. */
function medialEdge({ samples, capsule }: TissueShape): Vec3 {
  const points = samples.map(({ center }) => center);
  const center = centroid(points);
  const [, across] = principalAxes(points);
  const direction = scale(across, dot(across, [center[0], 0, 0]) > 0 ? -1 : 1);
  return addScaled(center, direction, capsule.castRay(center, direction)?.distance ?? 0);
}

/** The floor of the kidney's largest hollow. `entry` is where a scanned vessel meets the kidney, and settles any doubt. */
export function findHilum(tissue: TissueShape, given?: Vec3, entry?: Vec3): Hilum {
  const { capsule } = tissue;
  if (given) {
    const away = capsule.closestPoint(given).distance;
    if (away <= FARTHEST_GIVEN * tissue.scale) return hilumNear(tissue, given, []);
    throw new InputError(
      `The hilum at ${describePoint(given)} is ${away.toFixed(0)} mm from the kidney's surface. Move "hilum" to where the vessels enter, or leave it out.`,
    );
  }
  const [hollow, second] = hollowsOf(tissue);
  const hasRival = second !== undefined && second.size > RIVAL * hollow.size;
  if (entry && (!hollow || hasRival)) return hilumNear(tissue, entry, []);
  const doubt = (reason: string, point: Vec3): Check[] => [
    warning(
      'hilum',
      `${reason} The hilum was put at ${describePoint(point)}. If the vessels enter elsewhere, give "hilum".`,
    ),
  ];
  if (!hollow) {
    const point = medialEdge(tissue);
    return hilumNear(tissue, point, doubt('The kidney has no hollow to show where its vessels enter.', point));
  }
  const outward = facing(capsule.surface, hollow.triangles);
  const floor = capsule.castRay(hollow.center, scale(outward, -1));
  const point =
    floor && !floor.leaving
      ? addScaled(hollow.center, outward, -floor.distance)
      : capsule.closestPoint(hollow.center).point;
  const checks = hasRival
    ? doubt(`The kidney has a second hollow of like size, at ${describePoint(second.center)}.`, point)
    : [];
  return { point, outward, checks };
}
