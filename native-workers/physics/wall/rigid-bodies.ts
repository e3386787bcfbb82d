import { cross, pointAt, subtract, type Vec3 } from '../../../app/model/vec3.ts';
import type { CoarseBasis } from '../../algebra/coarse-space.ts';
import { buildGraph } from '../../algebra/graph.ts';
import type { WallSystem } from './system.ts';

const AXES: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/**
 * The six rigid motions of each subdomain, as four coarse nodes: one for the translations, and one for each rotation,
 * whose slots are a single unknown. Supported nodes take no part.
 */
export function rigidBodyBasis(
  { problem, matrix, free, supports }: WallSystem,
  partOf: Int32Array,
  subdomains: number,
): CoarseBasis {
  const { points } = problem.mesh;
  const graph = buildGraph(matrix.rows, 4 * subdomains, (node, add) =>
    [0, 1, 2, 3].forEach((k) => add(4 * partOf[node] + k)),
  );
  const weights = new Float32Array(16 * matrix.rows);
  const origins: Vec3[] = [];
  for (let node = 0; node < points.length / 3; node++) {
    const arm = subtract(pointAt(points, node), (origins[partOf[node]] ??= pointAt(points, node)));
    [[1, 1, 1], ...AXES.map((axis) => cross(axis, arm))].forEach((motion, k) => {
      for (let i = 0; i < 3; i++) weights[16 * node + 4 * k + i] = free[4 * node + i] * motion[i];
    });
  }
  for (const node of supports.obliqueNodes) weights.fill(0, 16 * node, 16 * node + 16);
  const labels = new Int32Array(16 * subdomains).map((_, slot) => (slot % 16 < 4 ? slot : slot & ~3));
  return { ...graph, weights, labels };
}
