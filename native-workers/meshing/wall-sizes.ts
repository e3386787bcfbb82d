import type { Lumen } from '../../app/model/anatomy.ts';
import { distance, scale, type Vec3 } from '../../app/model/vec3.ts';
import {
  edgeLength,
  neighboursOf,
  NO_OPENING,
  vertexNormal,
  type EditableSurface,
  type Vertex,
} from './editable-surface.ts';
import type { Resolution } from './resolution.ts';
import { diameterInSac, type SizedSac } from './sac-sizes.ts';
import { nearestSphere } from './spheres.ts';
import type { TroubleHistory } from './trouble.ts';
import type { TrueWall } from './true-wall.ts';
import { blur, limitSlope } from './vertex-values.ts';

/** Most that the size may grow for each unit of distance along the wall. */
const GRADING = 0.25;
/** Curvature shrinks edges to no less than this fraction, so that noise cannot run up the count. */
const FINEST = 0.4;
/** An unmarked sac is sized like a vessel of this fraction of its radius, and never finer than its parent. */
const SAC_FRACTION = 0.65;

/** Everything that the wall's mesh is made from. */
export interface WallPlan {
  lumen: Lumen;
  trueWall: TrueWall;
  /** Inscribed spheres along the centerlines, packed x, y, z, radius. */
  spheres: Float64Array;
  sacs: SizedSac[];
  /** Names a place in the anatomy, for a message. */
  describe(point: Vec3): string;
  resolution: Resolution;
  /** In place of the resolution's `cellsAcross`, where that varies. */
  cellsAcrossAt?(point: Vec3): number;
  /** The edge length to use at a point in place of the planned one. */
  refine?(point: Vec3, size: number): number;
  history: TroubleHistory;
}

function localRadius(vertex: Vertex, normal: Vec3, { lumen, trueWall, spheres }: WallPlan): number {
  const smallest = lumen.openings.at(-1)?.radius ?? Infinity;
  const { radius, gap } = nearestSphere(spheres, vertex.position, normal);
  const opposite = (skip: number): number => trueWall.depthFrom(vertex.position, scale(normal, -1), skip) / 2;
  let local = radius;
  if (gap === Infinity) local = Math.min(opposite(0.1 * smallest), lumen.openings[0]?.radius ?? Infinity);
  else if (gap > 0.5 * radius) {
    // Far from every centerline: a sac, a blind branch or the edge of a flattened vessel.
    const half = opposite(0.2 * radius);
    local = Math.max(
      Math.min(radius, Math.max(2 * half, FINEST * radius)),
      SAC_FRACTION * Math.min(half, radius + gap),
    );
  }
  if (vertex.opening !== NO_OPENING) local = Math.min(local, lumen.openings[vertex.opening].radius);
  return smallest < Infinity ? Math.max(local, 0.03 * smallest) : local;
}

/** Sets each vertex's radius and sizes. Curvature means something only once the edges are near their size. */
export function assignSizes(surface: EditableSurface, plan: WallPlan, { byCurvature }: { byCurvature: boolean }): void {
  const { cellsAcross, uniformSize, fewestAcross, largestTurn } = plan.resolution;
  const vertices = surface.numbered();
  const normals = vertices.map(vertexNormal);
  const measured = vertices.map((vertex) => localRadius(vertex, normals[vertex.index], plan));
  const radii = blur(vertices, measured, byCurvature ? 2 : 0);
  const curvatureAt = (vertex: Vertex): number => {
    if (!byCurvature || vertex.curve.length > 0) return 0;
    const turnTo = (other: Vertex): number =>
      other.curve.length > 0 ? 0 : distance(normals[vertex.index], normals[other.index]) / edgeLength(vertex, other);
    return Math.max(...neighboursOf(vertex).map(turnTo));
  };
  const sizes = vertices.map((vertex) => {
    vertex.radius = radii[vertex.index];
    const diameter = 2 * vertex.radius;
    const inSac = plan.sacs.map((sac) => diameterInSac(sac, plan.spheres, vertex.position, normals[vertex.index]));
    const planned =
      uniformSize === undefined
        ? Math.min(diameter, ...inSac) / (plan.cellsAcrossAt?.(vertex.position) ?? cellsAcross)
        : Math.min(uniformSize, diameter / fewestAcross);
    const nominal = plan.refine?.(vertex.position, planned) ?? planned;
    vertex.nominalSize = nominal;
    const failures = plan.history.failuresNear(vertex.position);
    // Where smaller cells did not help, the wall is going to be smoothed, and its curvature no longer counts.
    if (failures > 1) return 0.7 * nominal;
    return Math.max(FINEST * nominal, Math.min(nominal, largestTurn / curvatureAt(vertex))) * (failures > 0 ? 0.75 : 1);
  });
  limitSlope(vertices, sizes, GRADING);
  for (const vertex of vertices) vertex.size = sizes[vertex.index];
}
