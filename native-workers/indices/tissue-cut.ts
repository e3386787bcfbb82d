import type { Surface } from '../../app/model/anatomy.ts';
import type { TetMesh } from '../../app/model/mesh.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import { sectionTriangles } from '../fem/section.ts';

/** At each point, as in the result files. */
export interface TissueValues {
  territory: ArrayLike<number>;
  /** In mL/min per 100 g. */
  perfusion: ArrayLike<number>;
  /** The cycle mean (Pa). */
  pressure: ArrayLike<number>;
  clamped: ArrayLike<number>;
}

export type TissueSurface = Surface & TissueValues;
export type TissueCells = Pick<TetMesh, 'points' | 'tets'> & TissueValues;

/** A plane's section through the tissue around `center`. Its triangles share no points, and face either way. */
export function cutTissue(tissue: TissueCells, center: Vec3, normal: Vec3): TissueSurface {
  const mesh = { points: tissue.points, tets: tissue.tets } as TetMesh;
  const corners = sectionTriangles(mesh, center, normal, Infinity).flatMap((triangle) => triangle.corners);
  const between = (values: ArrayLike<number>): number[] =>
    corners.map(({ below, above, fraction }) => (1 - fraction) * values[below] + fraction * values[above]);
  const nearer = (labels: ArrayLike<number>): number[] =>
    corners.map(({ below, above, fraction }) => labels[fraction < 0.5 ? below : above]);
  return {
    points: Float64Array.from(corners.flatMap(({ point }) => point)),
    triangles: Int32Array.from(corners.keys()),
    territory: nearer(tissue.territory),
    perfusion: between(tissue.perfusion),
    pressure: between(tissue.pressure),
    clamped: nearer(tissue.clamped),
  };
}
