import type { Surface } from '../../../app/model/anatomy.ts';
import { dot, normalize, subtract, type Vec3 } from '../../../app/model/vec3.ts';
import type { Grid } from '../../../app/model/volume.ts';
import { indexToPoint, PATIENT_AXES, perAxis, voxelCount } from '../../imaging/grid.ts';
import { largestPiece } from '../clean-surface.ts';
import { isosurface } from '../isosurface.ts';
import { areaVector, boundingBox } from '../measure.ts';
import { compactSurface, selectTriangles } from '../topology.ts';
import type { TriangleTree } from '../triangle-tree.ts';

const MOST_VOXELS = 2e7;
/** How much faster than a true distance a field may change. */
const STEEPEST = 1.5;

export interface Region {
  /** The edge of a voxel that is wanted (mm). */
  voxel: number;
  /** How far the new surface may lie outside the old one (mm). */
  growth: number;
}

/** To a closed, outward-facing surface; negative inside. */
export function signedDistance(closed: TriangleTree): (point: Vec3) => number {
  let hint = 0;
  return (point) => {
    const nearest = closed.closestPoint(point, hint);
    hint = nearest.triangle;
    const facing = dot(normalize(subtract(point, nearest.point)), normalize(areaVector(closed.surface, hint)));
    // Off an edge or a corner, one triangle's normal does not tell the side.
    const isInside = Math.abs(facing) > 0.9 ? facing < 0 : closed.contains(point);
    return isInside ? -nearest.distance : nearest.distance;
  };
}

/** The field on a grid. A block that lies far from the zero level takes the value at its middle. */
function sample(field: (point: Vec3) => number, grid: Grid): Float32Array {
  const [nx, ny, nz] = grid.size;
  const values = new Float32Array(voxelCount(grid));
  const fill = (i: number, j: number, k: number, side: number): void => {
    if (i >= nx || j >= ny || k >= nz) return;
    const half = (side - 1) / 2;
    const value = field(indexToPoint(grid, [i + half, j + half, k + half]));
    if (side > 1 && Math.abs(value) < STEEPEST * (Math.sqrt(3) * half + 1) * grid.spacing[0]) {
      const step = side / 2;
      for (let bits = 0; bits < 8; bits++)
        fill(i + (bits & 1) * step, j + ((bits >> 1) & 1) * step, k + (bits >> 2) * step, step);
      return;
    }
    for (let z = k; z < Math.min(nz, k + side); z++) {
      for (let y = j; y < Math.min(ny, j + side); y++)
        values.fill(value, (z * ny + y) * nx + i, (z * ny + y) * nx + Math.min(nx, i + side));
    }
  };
  fill(0, 0, 0, 2 ** Math.ceil(Math.log2(Math.max(nx, ny, nz))));
  return values;
}

/** The largest closed piece of a signed distance's zero level around some packed points, and the voxel that was used. */
export function contour(
  field: (point: Vec3) => number,
  around: Float64Array,
  { voxel: wanted, growth }: Region,
): { surface: Surface; voxel: number } {
  const [low, high] = boundingBox(around);
  const sides = perAxis((axis) => high[axis] - low[axis] + 2 * growth);
  const voxel = Math.max(wanted, Math.cbrt((sides[0] * sides[1] * sides[2]) / MOST_VOXELS));
  const grid: Grid = {
    size: perAxis((axis) => Math.ceil(sides[axis] / voxel) + 6),
    spacing: [voxel, voxel, voxel],
    origin: perAxis((axis) => low[axis] - growth - 2.5 * voxel),
    axes: PATIENT_AXES,
  };
  const { surface } = isosurface({
    field: { ...grid, values: sample(field, grid) },
    limits: [],
    scanSpacing: grid.spacing,
  });
  const { labels, main } = largestPiece(surface);
  return { surface: compactSurface(selectTriangles(surface, (t) => labels[t] === main)).surface, voxel };
}
