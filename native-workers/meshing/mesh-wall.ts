import type { Opening } from '../../app/model/anatomy.ts';
import type { ReportProgress } from '../../app/model/progress.ts';
import { addScaled, dot, norm, subtract } from '../../app/model/vec3.ts';
import { TriangleTree } from '../geometry/triangle-tree.ts';
import { estimateCells } from './cell-estimate.ts';
import { markCreases } from './creases.ts';
import {
  average,
  EditableSurface,
  midpoint,
  neighboursOf,
  triangleNormal,
  triangleSpan,
  vertexNormal,
  type Vertex,
} from './editable-surface.ts';
import { relax, relaxVertex, remesh, type Settle } from './remesh.ts';
import { repairWall, roundOffWrinkles } from './repair-wall.ts';
import type { TrueWall } from './true-wall.ts';
import { blur } from './vertex-values.ts';
import { assignSizes, type WallPlan } from './wall-sizes.ts';

/** The wall in well-shaped triangles of the planned sizes, open at flat rims. `admit` may refuse the cell count. */
export function meshWall(plan: WallPlan, admit: (cells: number) => void, progress: ReportProgress): EditableSurface {
  const surface = EditableSurface.ofLumen(plan.lumen);
  assignSizes(surface, plan, { byCurvature: false });
  admit(estimateCells(surface, plan));
  return remeshWall(surface, plan, progress);
}

/** The rest of `meshWall`, for a surface that has its first sizes. */
export function remeshWall(surface: EditableSurface, plan: WallPlan, progress: ReportProgress): EditableSurface {
  markCreases(surface, plan.history);
  const settle = settleOnWall(surface, plan.trueWall);
  remesh(surface, settle, 2);
  for (const done of [0.4, 0.6]) {
    progress(done);
    assignSizes(surface, plan, { byCurvature: true });
    remesh(surface, settle, 3);
  }
  progress(0.8);
  relax(surface, settle, 3);
  keepVolume(surface, plan.trueWall);
  repairWall(surface, plan.history);
  plan.lumen.openings.forEach((opening, index) => flattenRim(surface.rim(index), opening));
  roundOffWrinkles(surface);
  return surface;
}

function settleOnWall(surface: EditableSurface, trueWall: TrueWall): Settle {
  const onCurves = surface.numbered().filter((vertex) => vertex.curve.length > 0);
  const ends = onCurves.flatMap((a) => a.curve.filter((b) => a.index < b.index).flatMap((b) => [a, b, b]));
  // Each edge of a curve is searched as a triangle of no width.
  const curves =
    ends.length > 0 &&
    new TriangleTree({
      points: Float64Array.from(ends.flatMap((vertex) => vertex.position)),
      triangles: Int32Array.from(ends.keys()),
    });
  return (vertex) => {
    if (curves && vertex.curve.length > 0) vertex.position = curves.closestPoint(vertex.position).point;
    vertex.position = trueWall.project(vertex.position, vertexNormal(vertex));
  };
}

/**
 * Flat triangles with their corners on a curved wall cut off part of the lumen, and resistance goes as area⁻². Each
 * vertex moves out by the mean gap over its triangles, which for a quadratic wall is the mean at the edges' middles.
 */
export function keepVolume(surface: EditableSurface, trueWall: TrueWall): void {
  const vertices = surface.numbered();
  const gapVolumes = vertices.map(() => 0);
  const areas = vertices.map(() => 0);
  for (const triangle of surface.triangles) {
    const { corners } = triangle;
    const normal = triangleNormal(triangle);
    const area = norm(triangleSpan(triangle));
    const middles = corners.map((corner, k) => midpoint(corner.position, corners[(k + 1) % 3].position));
    const gap = average(middles.map((middle) => dot(subtract(trueWall.project(middle, normal), middle), normal)));
    for (const { index } of corners) {
      gapVolumes[index] += area * gap;
      areas[index] += area;
    }
  }
  const gaps = blur(
    vertices,
    gapVolumes.map((volume, index) => volume / (areas[index] || 1)),
    1,
  );
  const moved = vertices.map((vertex) => addScaled(vertex.position, vertexNormal(vertex), gaps[vertex.index]));
  for (const vertex of vertices) vertex.position = moved[vertex.index];
}

/** Moves a rim into its opening's plane; the wall beside it follows, less and less. */
function flattenRim(rim: Vertex[], { center, normal }: Opening): void {
  const shifts = new Map(rim.map((vertex) => [vertex, dot(subtract(center, vertex.position), normal)]));
  const warp = rim.reduce((most, vertex) => Math.max(most, Math.abs(shifts.get(vertex)!) / vertex.size), 0);
  const rings = Math.round(4 * warp);
  const beside: Vertex[] = [];
  for (let ring = 0, front = rim; ring < rings; ring++) {
    front = [...new Set(front.flatMap(neighboursOf))].filter((v) => !shifts.has(v) && v.curve.length === 0);
    for (const vertex of front) shifts.set(vertex, 0);
    beside.push(...front);
  }
  for (let sweep = 0; sweep < 2 * rings * rings; sweep++) {
    for (const vertex of beside) shifts.set(vertex, average(neighboursOf(vertex).map((v) => shifts.get(v) ?? 0)));
  }
  for (const [vertex, shift] of shifts) vertex.position = addScaled(vertex.position, normal, shift);
  if (rings === 0) return;
  for (let sweep = 0; sweep < 3; sweep++) for (const vertex of shifts.keys()) relaxVertex(vertex, () => {});
}
