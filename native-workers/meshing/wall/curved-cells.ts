import { add, addScaled, normalize, scale, type Vec3 } from '../../../app/model/vec3.ts';
import { EDGES, withMidEdgeNodes } from '../../fem/quadratic.ts';
import { measureQuadratic, pointStride } from '../../fem/quadratic-geometry.ts';
import { edgeKey } from '../../geometry/topology.ts';
import { midpoint, type Triangle } from '../editable-surface.ts';
import { extrude, repair, type Layers, type Layout } from './layers.ts';

/**
 * A cell's least Jacobian at a quadrature point over its mean. Above the first, a linear Jacobian is positive even at the
 * corners. The second is accepted where `PATIENCE` repairs have not reached that.
 */
const [SOUND, USABLE, PATIENCE] = [0.56, 0.25, 6];
const CELLS_AT_ONCE = 2000;

export interface CurvedLayers extends ReturnType<typeof withMidEdgeNodes> {
  layers: Layers;
  /** By node: the two vertices over whose middle it stands. They are the same for a node on a post. */
  footEdges: [number, number][];
}

/** A node between two posts stands on the curved edge between their feet, so every level is as smooth as the surface. */
function bend(layout: Layout, bows: Map<number, Vec3>, triangles: Triangle[]): CurvedLayers {
  const layers = extrude(layout, triangles);
  const { feet, heights } = layers;
  const { vertices, directions } = layout.posts;
  const footEdges = feet.map((foot): [number, number] => [foot, foot]);
  const curved = withMidEdgeNodes(layers.points, layers.tets, 4, (p, q) => {
    const [a, b] = [feet[p], feet[q]];
    footEdges.push([a, b]);
    if (a === b) return undefined;
    const foot = add(midpoint(vertices[a].position, vertices[b].position), bows.get(edgeKey(a, b))!);
    return addScaled(foot, normalize(add(directions[a], directions[b])), (heights[p] + heights[q]) / 2);
  });
  return { ...curved, layers, footEdges };
}

/** The volume (m³) that each of the four quadrature points of each cell stands for. */
export function quadratureVolumes({ points, cells }: { points: Float64Array; cells: Int32Array }): Float64Array {
  const stride = pointStride(10);
  const measures = new Float64Array(4 * stride * CELLS_AT_ONCE);
  const volumes = new Float64Array((4 * cells.length) / 10);
  for (let first = 0; 10 * first < cells.length; first += CELLS_AT_ONCE) {
    const some = cells.subarray(10 * first, 10 * (first + CELLS_AT_ONCE));
    measureQuadratic({ points, cells: some, size: 10 }, measures);
    for (let point = 0; point < (4 * some.length) / 10; point++) volumes[4 * first + point] = measures[stride * point];
  }
  return volumes;
}

/** Quadratic cells, none of them inverted: where one would be, its edges are straightened and then the wall is thinned. */
export function curvedLayers(layout: Layout, bows: Map<number, Vec3>): CurvedLayers {
  const unsound = (suspects: Triangle[], round: number): Triangle[] => {
    const curved = bend(layout, bows, suspects);
    const volumes = quadratureVolumes(curved);
    const faulty = curved.layers.bases.filter((_, cell) => {
      const own = volumes.subarray(4 * cell, 4 * cell + 4);
      const mean = own.reduce((sum, volume) => sum + volume) / 4;
      return !(mean > 0 && Math.min(...own) > (round < PATIENCE ? SOUND : USABLE) * mean);
    });
    return [...new Set(faulty)].map((base) => suspects[base]);
  };
  repair(layout, unsound, (faulty, round) => {
    const edges = faulty.flatMap(({ corners }) =>
      EDGES[6].map(([a, b]) => edgeKey(corners[a].index, corners[b].index)),
    );
    for (const edge of new Set(edges)) bows.set(edge, scale(bows.get(edge)!, 0.7));
    return round < 3;
  });
  return bend(layout, bows, layout.triangles);
}
