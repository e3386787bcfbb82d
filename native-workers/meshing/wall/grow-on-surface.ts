import type { Check } from '../../../app/model/check.ts';
import { ComputationError } from '../../../app/model/errors.ts';
import { dot, pointAt, subtract } from '../../../app/model/vec3.ts';
import type { WallMesh } from '../../../app/model/wall-mesh.ts';
import { describePlace } from '../../geometry/branch-measures.ts';
import { EditableSurface, spanOf, vertexNormal, type Triangle } from '../editable-surface.ts';
import { Trouble } from '../trouble.ts';
import type { WallAnatomy } from './anatomy.ts';
import { fibreDirections } from './fibres.ts';
import { thinningCheck } from './findings.ts';
import { extrude, layOut, repair, type Layout } from './layers.ts';
import type { WallMeshSettings } from './resolution.ts';

/** Linear tetrahedra whose first points are those of the surface that they stand on, in its order. */
export interface LinearWall extends Pick<
  WallMesh,
  'points' | 'tissues' | 'directions' | 'footOf' | 'plaqueOf' | 'capOf'
> {
  tets: Int32Array;
  /** Triangles, facing out. */
  outer: Int32Array;
  checks: Check[];
}

function invertedOver(layout: Layout, suspects: Triangle[]): Triangle[] {
  const { points, tets, bases } = extrude(layout, suspects);
  const faulty = bases.filter((_, cell) => {
    const [a, b, c, d] = [0, 1, 2, 3].map((corner) => pointAt(points, tets[4 * cell + corner]));
    return !(dot(spanOf(a, b, c), subtract(d, a)) > 0);
  });
  return [...new Set(faulty)].map((base) => suspects[base]);
}

/** The layers of `growWall` on `anatomy.lumen.wall` exactly as it is, so that they conform to a mesh of the blood. */
export function growWallOnSurface(anatomy: WallAnatomy, settings: WallMeshSettings): LinearWall {
  const { wall } = anatomy.lumen;
  const surface = EditableSurface.ofLumen(anatomy.lumen);
  const normals = surface.numbered().map(vertexNormal);
  const layout = layOut(surface, normals, anatomy, settings);
  try {
    repair(layout, (suspects) => invertedOver(layout, suspects));
  } catch (error) {
    if (!(error instanceof Trouble)) throw error;
    const place = describePlace(anatomy.centerlines, error.spots[0].position);
    throw new ComputationError(
      `No wall fits on this surface near ${place}, because ${error.message}. Smooth it there.`,
    );
  }
  const { points, tets, feet, tops, bases, tissues, plaqueOf, capOf } = extrude(layout, layout.triangles);
  const corners = layout.triangles.flatMap((triangle) => triangle.corners.map(({ index }) => index));
  const given = wall.points.length / 3;
  const numbers = feet.map((_, point) => point - normals.length + given);
  corners.forEach((vertex, at) => (numbers[vertex] = wall.triangles[at]));
  const directions = fibreDirections(layout, normals, anatomy.centerlines);
  return {
    points: Float64Array.from([...wall.points, ...points.subarray(3 * normals.length)]),
    tets: tets.map((point) => numbers[point]),
    outer: Int32Array.from(corners, (vertex) => numbers[tops[vertex]]),
    footOf: Int32Array.from([...Array(given).keys(), ...feet.slice(normals.length).map((foot) => numbers[foot])]),
    directions: Float32Array.from(bases.flatMap((base) => directions[base])),
    tissues,
    plaqueOf,
    capOf,
    checks: [thinningCheck(layout, anatomy)],
  };
}
