import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import type { Camera } from '../../app/model/review.ts';
import { addScaled, normalize, pointAt, type Vec3 } from '../../app/model/vec3.ts';
import { boxOf } from '../viewers/poly-data.ts';
import { fieldValues } from '../wall/wall-shapes.ts';

/** A slab that is over so many times longer than wide is first seen from `NEAR` widths away. */
const [LONG, NEAR] = [12, 8];

/** Looks at the part of a long slab's wall that moves most, turned about its length by an angle whose tangent is `slant`. */
export function closeUpOf(wall: vtkPolyData, slant = 0): Camera | undefined {
  const { center, size } = boxOf(wall);
  const [along, across] = size[0] > size[1] ? [0, 1] : [1, 0];
  if (size[along] < LONG * size[across]) return undefined;
  const moves = fieldValues(wall, 'Displacement');
  const most = moves.reduce((best, move, point) => (move > moves[best] ? point : best), 0);
  const focalPoint = center.with(along, pointAt(wall.getPoints().getData(), most)[along]) as Vec3;
  const toEye = normalize([0, 0, -1].with(across, slant) as Vec3);
  return { position: addScaled(focalPoint, toEye, NEAR * size[across]), focalPoint, up: [0, -1, 0] };
}
