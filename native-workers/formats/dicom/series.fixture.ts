import { dot } from '../../../app/model/vec3.ts';
import { sampling } from '../../../bench/synthetic-series.ts';
import { voxelPoint } from '../../imaging/grid.ts';

/** Linear in position, so that correct resampling reproduces it. */
export const ramp = (point) => dot(point, [10, 20, 30]);

export const rampPlan = (heights, changes = {}) => ({
  size: [12, 16],
  spacing: [0.5, 0.8],
  heights,
  pixels: sampling([12, 16], ramp),
  ...changes,
});

/** The greatest departure from the ramp, near the middle of each slice. */
export function rampError(volume, offset = 0) {
  const errors = [...volume.values].map((value, voxel) => {
    const point = voxelPoint(volume, voxel);
    return Math.abs(point[1]) < 4 ? Math.abs(value - offset - ramp(point)) : 0;
  });
  return Math.max(...errors);
}

export { zipOf } from '../../../bench/synthetic-zip.ts';
