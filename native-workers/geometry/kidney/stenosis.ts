import type { Surface } from '../../../app/model/anatomy.ts';
import type { VesselGrowth } from '../../../app/model/case-kidneys.ts';
import { InputError } from '../../../app/model/errors.ts';
import { addScaled, describePoint, distance, dot, pointAt, subtract, type Vec3 } from '../../../app/model/vec3.ts';
import { clamp, median } from '../../imaging/statistics.ts';
import { arcLengths, resamplePath } from '../ball-path.ts';
import { PointTree } from '../point-tree.ts';
import { splitEdges } from '../refine.ts';
import { edgeKey, nextHalfEdge } from '../topology.ts';
import type { Limb } from './limbs.ts';
import { withAllAfter } from './stretch.ts';

export type Stenosis = NonNullable<VesselGrowth['stenosis']>;

/** In diameters: the default length, the least, and the healthy trunk before it and at least after it. */
export const STENOSIS_LENGTH = 2;
const SHORTEST = 0.5;
const MARGIN = 1;
const EDGES_ALONG = 24;

/** Bisects the edges with an end that `isNear` accepts until none is longer than `longest`. */
function refineNear(wall: Surface, isNear: (point: Vec3) => boolean, longest: number): Surface {
  for (;;) {
    const { points, triangles } = wall;
    const middles = new Map<number, number>();
    const added: Vec3[] = [];
    triangles.forEach((start, h) => {
      const key = edgeKey(start, triangles[nextHalfEdge(h)]);
      const [a, b] = [pointAt(points, start), pointAt(points, triangles[nextHalfEdge(h)])];
      if (distance(a, b) <= longest || middles.has(key) || !(isNear(a) || isNear(b))) return;
      middles.set(key, points.length / 3 + added.length);
      added.push(addScaled(a, subtract(b, a), 0.5));
    });
    if (added.length === 0) return wall;
    wall = splitEdges(wall, middles, added).surface;
  }
}

/**
 * Draws the trunk's wall toward its axis: r = r₀ (1 − degree · sin²(π s / length)), from one diameter after the root.
 * Returns the narrowed tree and wall, and a sentence that says what was done.
 */
export function narrowTrunk(
  trunk: Limb,
  wall: Surface,
  { degree, length: given }: Stenosis,
): { trunk: Limb; wall: Surface; assumption: string } {
  const diameter = 2 * median(trunk.path.map(({ radius }) => radius));
  const length = given ?? STENOSIS_LENGTH * diameter;
  const path = resamplePath(trunk.path, () => Math.min(length, 2 * diameter) / (4 * EDGES_ALONG));
  const arcs = arcLengths(path);
  const start = MARGIN * diameter;
  const room = arcs[arcs.length - 1] - 2 * start;
  if (length < SHORTEST * diameter) {
    throw new InputError(
      `artery.stenosis.length is ${length.toFixed(1)} mm, too abrupt for a trunk ${diameter.toFixed(1)} mm wide. Give ${(SHORTEST * diameter + 0.05).toFixed(1)} mm or more.`,
    );
  }
  if (length > room) {
    const shorten =
      room > SHORTEST * diameter ? `Give an artery.stenosis.length under ${room.toFixed(1)} mm, or take` : 'Take';
    throw new InputError(
      `The artery's trunk from ${describePoint(path[0].center)} is too short for a stenosis of ${length.toFixed(1)} mm with a diameter to spare at each end. ${shorten} in more of the trunk with artery.box.`,
    );
  }
  const widthAt = (arc: number): number => 1 - degree * Math.sin(Math.PI * clamp((arc - start) / length, 0, 1)) ** 2;
  const axes = new PointTree(
    [
      path,
      ...withAllAfter(trunk)
        .slice(1)
        .map((limb) => limb.path),
    ]
      .flat()
      .flatMap(({ center }) => center),
  );
  /** The foot of a point on the trunk's axis, if that is in the narrowing and no other branch is nearer. */
  const footOf = (point: Vec3): { foot: Vec3; arc: number } | undefined => {
    const i = axes.nearest(point, 2 * diameter);
    if (!(arcs[i] > start && arcs[i] < start + length)) return undefined;
    const tangent = subtract(path[i + 1].center, path[i].center);
    const share = clamp(dot(subtract(point, path[i].center), tangent) / dot(tangent, tangent), -1, 1);
    return { foot: addScaled(path[i].center, tangent, share), arc: arcs[i] + share * arcs[1] };
  };
  const fine = refineNear(wall, (point) => footOf(point) !== undefined, Math.min(length, 3 * diameter) / EDGES_ALONG);
  const points = fine.points.slice();
  for (let index = 0; index < points.length / 3; index++) {
    const point = pointAt(points, index);
    const on = footOf(point);
    if (on) points.set(addScaled(on.foot, subtract(point, on.foot), widthAt(on.arc)), 3 * index);
  }
  const narrowed = path.map(({ center, radius }, i) => ({ center, radius: radius * widthAt(arcs[i]) }));
  const throat = narrowed[arcs.findIndex((arc) => arc >= start + length / 2)];
  return {
    trunk: { ...trunk, path: narrowed },
    wall: { points, triangles: fine.triangles },
    assumption: `A synthetic stenosis, ${length.toFixed(1)} mm long, narrows the artery by ${Math.round(100 * degree)} % of its diameter, to ${(2 * throat.radius).toFixed(1)} mm at ${describePoint(throat.center)}.`,
  };
}
