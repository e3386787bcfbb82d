import { allNodes } from '../../../algebra/breadth-first.ts';
import { buildGraph, groupByKey } from '../../../algebra/graph.ts';
import { partitionGraph } from '../../../algebra/partition.ts';
import type { OrderedMesh } from '../../../fem/solver-order.ts';
import type { BasisPiece } from '../attached.ts';
import { squaredGap } from './wall-distance.ts';

const NEAREST = 4;

/**
 * The 3D space: each node blends its four nearest coarse points with the radial basis function 1 − r/R, rescaled to sum to 1. The points are the
 * centres of clusters, and only neighbouring clusters count, so nothing reaches into a vessel that only touches.
 */
export function aroundPoints(mesh: OrderedMesh, nodes: Int32Array, count: number): BasisPiece {
  const { graph, points } = mesh;
  const clusterOf = partitionGraph(graph, nodes, count);
  const members = groupByKey(
    nodes.map((node) => clusterOf[node]),
    count,
  );
  const centers = new Float64Array(3 * count);
  const neighbours = buildGraph(count, count, (cluster, add) => {
    const own = members.columns.subarray(members.rowStart[cluster], members.rowStart[cluster + 1]);
    for (const member of own) {
      const node = nodes[member];
      for (let axis = 0; axis < 3; axis++) centers[3 * cluster + axis] += points[3 * node + axis] / own.length;
      for (let entry = graph.rowStart[node]; entry < graph.rowStart[node + 1]; entry++) {
        if (clusterOf[graph.columns[entry]] >= 0) add(clusterOf[graph.columns[entry]]);
      }
    }
  });
  return {
    labels: allNodes(4 * count),
    weightsAt(node, add): void {
      const cluster = clusterOf[node];
      const candidates = Array.from(
        neighbours.columns.subarray(neighbours.rowStart[cluster], neighbours.rowStart[cluster + 1]),
        (point) => ({
          point,
          gap: Math.sqrt(squaredGap(points, node, centers, point)),
        }),
      ).sort((a, b) => a.gap - b.gap);
      // The support ends at the next point out, so a weight is 0 where its point joins or leaves the nearest four.
      const support = (candidates[NEAREST]?.gap ?? 1.5 * candidates[candidates.length - 1].gap) * 1.000001 || 1;
      const used = candidates.slice(0, NEAREST);
      const values = used.map(({ gap }) => 1 - gap / support);
      const total = values.reduce((sum, value) => sum + value);
      used.forEach(({ point }, k) => {
        const weight = values[k] / total;
        add(point, [weight, weight, weight], weight);
      });
    },
  };
}
