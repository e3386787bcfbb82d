import type { Opening } from '../../../app/model/anatomy.ts';
import { add, normalize } from '../../../app/model/vec3.ts';
import type { WallEnd } from '../../../app/model/wall-mesh.ts';
import { average, edgeBetween, NO_OPENING } from '../editable-surface.ts';
import { limitSlope } from '../vertex-values.ts';
import type { CurvedLayers } from './curved-cells.ts';
import type { Layout } from './layers.ts';

/** In √(r t). The bending that a support causes in a tube fades as exp(−1.3 x / √(r t)), so to 7 % at this distance. */
const DISTURBED = 2;
/** Of the way from the ends to the wall that is farthest from them. */
const MOST_LEFT_OUT = 0.4;

export function wallEnds({ posts }: Layout, { footEdges }: CurvedLayers, openings: Opening[]): WallEnd[] {
  const { vertices, directions } = posts;
  const nodesAt = openings.map((): number[] => []);
  footEdges.forEach(([a, b], node) => {
    const { opening } = vertices[a];
    if (opening !== NO_OPENING && (a === b || !edgeBetween(vertices[a], vertices[b])!.right))
      nodesAt[opening].push(node);
  });
  return nodesAt.map((nodes, opening) => ({
    nodes: Int32Array.from(nodes),
    normal: openings[opening].normal,
    radial: Float64Array.from(
      nodes.flatMap((node) => normalize(add(directions[footEdges[node][0]], directions[footEdges[node][1]]))),
    ),
  }));
}

/** By triangle: whether an end's support disturbs the stress there. */
export function nearEnds({ posts: { vertices }, healthy, triangles }: Layout): boolean[] {
  const distances = vertices.map(({ opening }): number => (opening === NO_OPENING ? Number.MAX_SAFE_INTEGER : 0));
  limitSlope(vertices, distances, 1);
  const most = MOST_LEFT_OUT * distances.reduce((a, b) => Math.max(a, b));
  const reachAt = (i: number): number =>
    Math.min(most, DISTURBED * Math.sqrt(healthy.radii[i] * healthy.thicknesses[i]));
  return triangles.map(({ corners }) => average(corners.map(({ index }) => distances[index] - reachAt(index))) < 0);
}
