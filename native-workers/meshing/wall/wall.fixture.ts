import { METRES_PER_MM } from '../../../app/model/scale.ts';
import { WALL_TISSUES } from '../../../app/model/wall-mesh.ts';
import { PATIENT_AXES, voxelPoint } from '../../imaging/grid.ts';
import { quadratureVolumes } from './curved-cells.ts';
import { growWall } from './grow-wall.ts';

export const shapeOf = (changes) => ({
  thickness: { length: 0.2 },
  sacThickness: { ratio: 0.6 },
  mediaShare: 0.6,
  plaques: [],
  ...changes,
});

/** A vessel of `shapes.fixture.ts` with round sections. */
export function withAreas({ lumen, centerlines }) {
  const branches = centerlines.branches.map((branch) => ({
    ...branch,
    areas: branch.radii.map((r) => Math.PI * r * r),
  }));
  return { lumen, centerlines: { ...centerlines, branches, blindTips: [] } };
}

export const grow = (anatomy, changes, settings) =>
  growWall(anatomy, { quality: 'preview', shape: shapeOf(changes), ...settings });

/** In mm³, of the cells that `counts` accepts. */
export const volumeOf = (mesh, counts = () => true) =>
  quadratureVolumes(mesh).reduce((sum, part, point) => sum + (counts(point >> 2) ? part : 0), 0) / METRES_PER_MM ** 3;

export const tissueVolume = (mesh, name) => volumeOf(mesh, (cell) => WALL_TISSUES[mesh.tissues[cell]] === name);

/** An image around a unit tube along z from 0 to 4, with `valueAt(radius, point)` in each voxel. */
export function imageOf(valueAt) {
  const grid = { size: [41, 41, 31], spacing: [0.2, 0.2, 0.2], origin: [-4, -4, -1], axes: PATIENT_AXES };
  const values = new Float32Array(41 * 41 * 31).map((_, voxel) => {
    const point = voxelPoint(grid, voxel);
    return valueAt(Math.hypot(point[0], point[1]), point);
  });
  return { ...grid, values };
}
