import { addScaled, dot, subtract } from '../../../app/model/vec3.ts';
import { PATIENT_AXES, voxelCount, voxelPoint } from '../../imaging/grid.ts';
import { isosurface } from '../isosurface.ts';
import { smoothKeepingVolume } from '../smooth.ts';

/** The plan with every default. */
export const GROWN = { artery: { grow: true }, vein: { grow: true } };

/**
 * A synthetic kidney of about 150 mL times `size`³. In its own `axes` it is wide along x, thin along y and long along z,
 * and its hilum faces −x. `sinus` is the depth of the hollow there and `mouth` its half-widths along y and z (mm).
 */
export function beanKidney({
  size = 1,
  halves = [28, 24, 56],
  bend = 8,
  sinus = 10,
  mouth = [13, 18],
  center = [0, 0, 0],
  axes = PATIENT_AXES,
  voxel = 2,
} = {}) {
  const ellipsoid = (point, radii) => (Math.hypot(...point.map((x, axis) => x / radii[axis])) - 1) * Math.min(...radii);
  const shape = (point) => {
    const [x, y, z] = axes.map((axis) => dot(subtract(point, center), axis) / size);
    const body = ellipsoid([x + bend * (z / halves[2]) ** 2, y, z], halves);
    if (sinus === 0) return body;
    const hollow = -ellipsoid([x + halves[0] + 6, y, z], [sinus + 6, ...mouth]);
    return Math.max(body, hollow) + Math.max(0, 8 - Math.abs(body - hollow)) ** 2 / 32;
  };
  const reach = [0, 1, 2].map(
    (k) => size * (bend + 3 * voxel + Math.hypot(...axes.map((axis, i) => axis[k] * halves[i]))),
  );
  const spacing = [voxel * size, voxel * size, voxel * size];
  const grid = {
    size: reach.map((half) => Math.ceil((2 * half) / spacing[0])),
    spacing,
    origin: addScaled(center, reach, -1),
    axes: PATIENT_AXES,
  };
  const values = new Float32Array(voxelCount(grid)).map((_, index) => shape(voxelPoint(grid, index)));
  const { surface, onLimit } = isosurface({ field: { ...grid, values }, limits: [], scanSpacing: spacing });
  smoothKeepingVolume(surface, 1, onLimit);
  return { surface };
}
