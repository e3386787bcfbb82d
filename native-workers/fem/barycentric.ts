import type { TetMesh } from '../../app/model/mesh.ts';
import { METRES_PER_MM } from '../../app/model/scale.ts';
import { dot, pointAt, subtract, type Vec3 } from '../../app/model/vec3.ts';
import { measureCell } from './cells.ts';

export interface Barycentric {
  /** Of each corner's coordinate (1/m). */
  gradients: Vec3[];
  /** In m³. */
  volume: number;
  /** The four coordinates of a point (mm). */
  of(point: Vec3): number[];
}

const [edges, geometry] = [new Float64Array(9), new Float64Array(16)];

export function barycentric({ points, tets }: Pick<TetMesh, 'points' | 'tets'>, cell: number): Barycentric {
  measureCell(points, tets, cell, edges, geometry);
  const gradients = [0, 1, 2, 3].map((corner) => pointAt(geometry, corner));
  const origin = pointAt(points, tets[4 * cell]);
  return {
    gradients,
    volume: geometry[12],
    of: (point) =>
      gradients.map(
        (gradient, corner) => Number(corner === 0) + METRES_PER_MM * dot(gradient, subtract(point, origin)),
      ),
  };
}
