import type { Surface } from '../../app/model/anatomy.ts';
import type { Voxels } from '../../app/model/volume.ts';
import type { NamedArrays } from './vtk-writer.ts';

/** Arrays of one type, end to end. */
export function concatenate<Values extends Voxels>(parts: Values[]): Values {
  if (parts.length === 1) return parts[0];
  const whole = new (parts[0].constructor as new (length: number) => Values)(
    parts.reduce((sum, { length }) => sum + length, 0),
  );
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** The cells of several parts, renumbered for their points laid end to end. */
function joinCells(parts: { points: ArrayLike<number>; cells: Int32Array }[]): Int32Array {
  let offset = 0;
  return concatenate(
    parts.map(({ points, cells }) => {
      const first = offset;
      offset += points.length / 3;
      return first ? cells.map((point) => point + first) : cells;
    }),
  );
}

export const joinSurfaces = (parts: Surface[]): Surface => ({
  points: concatenate(parts.map(({ points }) => points)),
  triangles: joinCells(parts.map(({ points, triangles }) => ({ points, cells: triangles }))),
});

export const joinTetrahedra = (parts: { points: Float64Array; tets: Int32Array }[]): (typeof parts)[number] => ({
  points: concatenate(parts.map(({ points }) => points)),
  tets: joinCells(parts.map(({ points, tets }) => ({ points, cells: tets }))),
});

/** Parts with the same named arrays as one. An array's components follow from its length. */
export function joinPointData(parts: Record<string, Voxels>[], pointCount: number): NamedArrays {
  return Object.fromEntries(
    Object.keys(parts[0]).map((name) => {
      const values = concatenate(parts.map((part) => part[name]));
      return [name, { values, components: values.length / pointCount }];
    }),
  );
}
