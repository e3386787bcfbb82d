import type { Branch, Centerlines } from '../../../../app/model/anatomy.ts';
import {
  addScaled,
  distance,
  dot,
  normalize,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from '../../../../app/model/vec3.ts';
import type { OrderedMesh } from '../../../fem/solver-order.ts';
import { MinHeap } from '../../../algebra/min-heap.ts';
import { PointTree } from '../../../geometry/point-tree.ts';
import type { BasisPiece } from '../attached.ts';
import { wallDistances } from './wall-distance.ts';

/** Between two neighbouring stations, which are the coarse nodes `first` and `first + 1`. */
interface Segment {
  first: number;
  from: Vec3;
  to: Vec3;
}

/** Stations about `spacing` radii apart, both ends included. */
function stationsOf({ points, radii }: Branch, spacing: number): Vec3[] {
  const reach = [0];
  for (let i = 1; i < radii.length; i++) {
    reach.push(reach[i - 1] + (2 * distance(pointAt(points, i), pointAt(points, i - 1))) / (radii[i] + radii[i - 1]));
  }
  const total = reach[radii.length - 1];
  const count = Math.max(1, Math.round(total / spacing));
  let i = 1;
  return Array.from({ length: count + 1 }, (_, station) => {
    const wanted = (total * station) / count;
    while (i < radii.length - 1 && reach[i] < wanted) i++;
    const from = pointAt(points, i - 1);
    return addScaled(
      from,
      subtract(pointAt(points, i), from),
      (wanted - reach[i - 1]) / (reach[i] - reach[i - 1]) || 0,
    );
  });
}

function project(point: Vec3, { from, to }: Segment): { fraction: number; gap: number } {
  const along = subtract(to, from);
  const fraction = Math.min(1, Math.max(0, dot(subtract(point, from), along) / dot(along, along) || 0));
  return { fraction, gap: distance(point, addScaled(from, along, fraction)) };
}

/** Each node's nearest segment. Segments spread through the mesh, so none reaches into a vessel that only touches. */
function nearestSegments({ points, graph, nodeCount }: OrderedMesh, segments: Segment[]): Int32Array {
  const nearest = new Int32Array(nodeCount).fill(-1);
  const gaps = new Float64Array(nodeCount).fill(Infinity);
  const lastOffered = new Int32Array(nodeCount).fill(-1);
  const spread = new Int32Array(nodeCount).fill(-1);
  const front = new MinHeap();
  const offer = (node: number, segment: number): void => {
    if (lastOffered[node] === segment || nearest[node] === segment) return;
    lastOffered[node] = segment;
    const { gap } = project(pointAt(points, node), segments[segment]);
    if (gap >= gaps[node]) return;
    gaps[node] = gap;
    nearest[node] = segment;
    front.push(node, gap);
  };
  const tree = new PointTree(points);
  segments.forEach(({ from, to }, segment) => offer(tree.nearest(addScaled(from, subtract(to, from), 0.5)), segment));
  while (front.size) {
    const node = front.pop();
    if (spread[node] === nearest[node]) continue;
    spread[node] = nearest[node];
    for (let entry = graph.rowStart[node]; entry < graph.rowStart[node + 1]; entry++)
      offer(graph.columns[entry], nearest[node]);
  }
  return nearest;
}

/**
 * The 1D space: pressure constant over each section and an axial velocity of fixed profile, both piecewise linear along
 * the centerlines. Branches share their pressure at a junction, and keep their own velocities.
 */
export function alongCenterlines(
  mesh: OrderedMesh,
  wallNodes: Int32Array,
  centerlines: Centerlines,
  spacing: number,
): BasisPiece {
  const segments: Segment[] = [];
  const labels: number[] = [];
  const junctionLabels = new Map<number, number>();
  for (const branch of centerlines.branches) {
    stationsOf(branch, spacing).forEach((station, i, stations) => {
      const label = labels.length;
      const junction = i === 0 ? branch.from : i === stations.length - 1 ? branch.to : undefined;
      if (junction !== undefined && !junctionLabels.has(junction)) junctionLabels.set(junction, label + 3);
      labels.push(label, label, label, junctionLabels.get(junction ?? -1) ?? label + 3);
      if (i > 0) segments.push({ first: label / 4 - 1, from: stations[i - 1], to: station });
    });
  }
  const nearest = nearestSegments(mesh, segments);
  const depths = wallDistances(mesh, wallNodes);
  return {
    labels: Int32Array.from(labels),
    weightsAt(node, add): void {
      const segment = segments[nearest[node]];
      const { fraction, gap } = project(pointAt(mesh.points, node), segment);
      // y runs from 0 on the centerline to 1 on the wall, whatever the section's shape.
      const y = gap / (gap + depths[node]) || 0;
      // 1 − y⁴ lies between the steady profile and the blunt one of a short time step.
      const velocity = scale(normalize(subtract(segment.to, segment.from)), 1 - y ** 4);
      add(segment.first, scale(velocity, 1 - fraction), 1 - fraction);
      add(segment.first + 1, scale(velocity, fraction), fraction);
    },
  };
}
