import type { Lumen, Opening, Surface } from '../../../app/model/anatomy.ts';
import { ComputationError } from '../../../app/model/errors.ts';
import { addScaled, describePoint, distance, pointAt, scale } from '../../../app/model/vec3.ts';
import { arcLengths } from '../ball-path.ts';
import { loopPoints } from '../measure.ts';
import { indexOfLeast } from '../medial-graph.ts';
import { lumenOfWall } from '../rims.ts';
import { extendSurface } from '../topology.ts';
import type { Limb } from './limbs.ts';
import { headingOf, lastOf, leavesOf, tubeThrough, withAllAfter } from './stretch.ts';
import { tubeWall } from './tube-wall.ts';

/** In radii: the length over which a scanned end turns into a round tube. */
const SLEEVE = 1.2;

/** Triangles between two rims that face each other, taken in step by the share of the way round. */
function sleeve(points: Float64Array, rim: number[], facing: number[]): number[] {
  const reversed = facing.toReversed();
  const start = indexOfLeast(reversed, (point) => distance(pointAt(points, point), pointAt(points, rim[0])));
  const [a, b] = [
    [...rim, rim[0]],
    [...reversed.slice(start), ...reversed.slice(0, start + 1)],
  ];
  const [alongA, alongB] = [a, b].map((loop) =>
    arcLengths(tubeThrough(loopPoints(points, loop), 0)).map((arc, _, arcs) => arc / arcs[arcs.length - 1]),
  );
  const triangles: number[] = [];
  for (let i = 0, j = 0; i + 1 < a.length || j + 1 < b.length;) {
    if ((alongA[i + 1] ?? Infinity) <= (alongB[j + 1] ?? Infinity)) triangles.push(a[i], a[++i], b[j]);
    else triangles.push(b[j + 1], b[j++], a[i]);
  }
  return triangles;
}

/** Joins what grew from a scanned end to it. The scanned wall stays as it is, and its points keep their numbers. */
function graft(wall: Surface, limb: Limb, { center, normal, radius, rim }: Opening): Surface {
  const shoot = tubeWall(limb, { center: addScaled(center, normal, SLEEVE * radius), normal: scale(normal, -1) });
  const renumber = (point: number): number => point + wall.points.length / 3;
  const both = extendSurface(wall, shoot.wall.points, shoot.wall.triangles.map(renumber));
  return extendSurface(both, [], sleeve(both.points, [...rim], [...shoot.startRim].map(renumber)));
}

/** The wall of a whole tree, which goes on from `scanned` if there is such a wall. */
export function wallOf(trunk: Limb, scanned?: Surface): Surface {
  if (!scanned)
    return tubeWall(trunk, { center: trunk.path[0].center, normal: headingOf(trunk.path.toReversed()) }).wall;
  return withAllAfter(trunk).reduce(
    (wall, limb) => (limb.mouth && limb.grown.length > 0 ? graft(wall, limb, limb.mouth) : wall),
    scanned,
  );
}

/** Its openings are the root, and then the tips in the order of `leavesOf`. */
export function lumenOfTree(trunk: Limb, finished: Surface): Lumen {
  const { wall, openings: found } = lumenOfWall(finished);
  const ends = [trunk.path[0], ...leavesOf(trunk).map(({ path }) => lastOf(path))];
  const openings = ends.map(({ center }) => found[indexOfLeast(found, (opening) => distance(opening.center, center))]);
  if (new Set(openings).size === ends.length && found.length === ends.length) return { wall, openings };
  throw new ComputationError(
    `The ${trunk.name} from ${describePoint(ends[0].center)} has ${found.length} openings for its ${ends.length} ends. Try another number of "tips".`,
  );
}
