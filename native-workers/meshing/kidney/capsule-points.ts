import { distance } from '../../../app/model/vec3.ts';
import { PointTree } from '../../geometry/point-tree.ts';
import { TriangleTree } from '../../geometry/triangle-tree.ts';
import { EditableSurface, vertexNormal, type Vertex } from '../editable-surface.ts';
import { keepVolume } from '../mesh-wall.ts';
import { relax, remesh } from '../remesh.ts';
import type { KidneyPlan } from './kidney-plan.ts';

/** Growth of the capsule's edges with distance from a vessel. */
const GRADING = 0.4;
/** Points of the capsule keep this many of a vessel's edges away from its vertices. */
const CLEARANCE = 0.85;

/** Evenly spaced vertices on the kidney's surface, closer together near the vessels' closed `shells` but clear of them. */
export function capsulePoints(shells: EditableSurface[], { capsule, tissue }: KidneyPlan): Vertex[] {
  const onVessels = shells.flatMap((shell) => [...shell.vertices]);
  onVessels.forEach((vertex, index) => (vertex.index = index));
  const points = Float64Array.from(onVessels.flatMap((vertex) => vertex.position));
  const tree = new PointTree(points);
  const nearestTo = ({ position }: Vertex): { size: number; gap: number } => {
    const nearest = tree.nearest(position, tissue.largest / GRADING);
    if (nearest < 0) return { size: tissue.largest, gap: Infinity };
    return { size: onVessels[nearest].size, gap: distance(position, onVessels[nearest].position) };
  };
  const resize = (vertex: Vertex): void => {
    const { size, gap } = nearestTo(vertex);
    vertex.size = Math.min(tissue.largest, size + GRADING * gap);
  };
  const settle = (vertex: Vertex): void => {
    vertex.position = capsule.project(vertex.position, vertexNormal(vertex));
    resize(vertex);
  };

  const surface = EditableSurface.ofLumen({ wall: capsule.tree.surface, openings: [] });
  surface.vertices.forEach(resize);
  remesh(surface, settle, 4);
  relax(surface, settle, 2);
  keepVolume(surface, capsule);

  const corners = shells.flatMap((shell) => [...shell.triangles].flatMap((triangle) => triangle.corners));
  const vessels = new TriangleTree({ points, triangles: Int32Array.from(corners, (corner) => corner.index) });
  return [...surface.vertices].filter((vertex) => {
    const { size, gap } = nearestTo(vertex);
    return gap > CLEARANCE * size && !vessels.contains(vertex.position);
  });
}
