import type { Surface } from '../../app/model/anatomy.ts';
import { addScaled, distance, dot, normalize, pointAt, scale, subtract, type Vec3 } from '../../app/model/vec3.ts';
import { areaVector, boundingBox, triangleCenter } from './measure.ts';
import { edgeKey, extendSurface } from './topology.ts';
import type { TriangleTree } from './triangle-tree.ts';

const MOST_PASSES = 12;
/** In diagonals of the bounding box. Ends the refinement of wedges, which grow thinner without limit. */
const SHORTEST_EDGE = 0.003;
const MOST_NEW_TRIANGLES = 60_000;
const EDGES_ACROSS = 1.5;

/**
 * Bisects edges until none is long beside the width of the lumen beneath it. The shape stays the same, and points
 * keep their numbers. CAD programs write a whole pipe as one row of triangles, which would sample it nowhere.
 */
export function refineToWidth(wall: Surface, closed: TriangleTree): Surface {
  const shortest = SHORTEST_EDGE * distance(...boundingBox(wall.points));
  const mostCorners = wall.triangles.length + 3 * MOST_NEW_TRIANGLES;
  let fine: boolean[] = [];
  for (let pass = 0; pass < MOST_PASSES && wall.triangles.length < mostCorners; pass++) {
    const { points, triangles } = wall;
    const length = (a: number, b: number): number => distance(pointAt(points, a), pointAt(points, b));
    const middles = new Map<number, number>();
    const added: Vec3[] = [];
    for (let t = 0; t < triangles.length / 3; t++) {
      if (fine[t]) continue;
      const lengths = [0, 1, 2].map((k) => length(triangles[3 * t + k], triangles[3 * t + ((k + 1) % 3)]));
      const longest = Math.max(...lengths);
      const inward = scale(normalize(areaVector(wall, t)), -1);
      const hit = closed.castRay(
        addScaled(triangleCenter(wall, t), inward, 1e-6 * longest),
        inward,
        EDGES_ACROSS * longest,
      );
      // A fold or a corner also stops the ray, but there the wall that it meets does not face back.
      fine[t] = !hit || longest < shortest || dot(normalize(areaVector(closed.surface, hit.triangle)), inward) < 0.7;
      for (let k = 0; !fine[t] && k < 3; k++) {
        const [a, b] = [triangles[3 * t + k], triangles[3 * t + ((k + 1) % 3)]];
        if (lengths[k] < 0.7 * longest || middles.has(edgeKey(a, b))) continue;
        middles.set(edgeKey(a, b), points.length / 3 + added.length);
        added.push(addScaled(pointAt(points, a), subtract(pointAt(points, b), pointAt(points, a)), 0.5));
      }
    }
    if (added.length === 0) break;

    const { surface, sources } = splitEdges(wall, middles, added);
    wall = surface;
    fine = sources.map((t) => fine[t]);
  }
  return wall;
}

/** `middles` gives, by `edgeKey`, the number of the `added` point that splits an edge. `sources` are the old triangles. */
export function splitEdges(
  { points, triangles }: Surface,
  middles: Map<number, number>,
  added: Vec3[],
): { surface: Surface; sources: number[] } {
  const split: number[] = [];
  const sources: number[] = [];
  const emit = (corners: number[], source: number): void => {
    for (let k = 0; k < 3; k++) {
      const [a, b, c] = [corners[k], corners[(k + 1) % 3], corners[(k + 2) % 3]];
      const middle = middles.get(edgeKey(a, b));
      if (middle === undefined) continue;
      emit([a, middle, c], source);
      return emit([middle, b, c], source);
    }
    split.push(...corners);
    sources.push(source);
  };
  for (let t = 0; t < triangles.length / 3; t++) emit(pointAt(triangles, t), t);
  return { surface: extendSurface({ points, triangles: new Int32Array() }, added.flat(), split), sources };
}
