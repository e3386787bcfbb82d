import { addScaled, cross, dot, subtract, type Vec3 } from '../../app/model/vec3.ts';
import type { Grid, Segmentation, Volume } from '../../app/model/volume.ts';
import { encodeDicomSegmentation } from '../formats/dicom/segmentation-writer.ts';
import { isDicomScan } from '../formats/dicom/series.ts';
import { encodeNiftiMask } from '../formats/nifti-writer.ts';
import type { OpenScan } from '../formats/scan.ts';
import { slicesOf, type SliceStack } from '../formats/slice-stack.ts';
import { indexToPoint, pointToIndex, rangeOf, wholeRange } from '../imaging/grid.ts';
import { cornersOf } from '../imaging/seeds.ts';
import type { ResultFolder } from './result-folder.ts';

/** Keeps the pixels of a scan's first and last slice, which lie on a limit (mm). */
const ON_LIMIT = 0.02;

/** Whether the field's trilinear value at a continuous index is negative. */
function isInside({ size, values }: Volume, x: number, y: number, z: number): boolean {
  if (!(x >= 0 && y >= 0 && z >= 0 && x < size[0] - 1 && y < size[1] - 1 && z < size[2] - 1)) return false;
  const first = Math.floor(x) + size[0] * (Math.floor(y) + size[1] * Math.floor(z));
  let value = 0;
  for (let corner = 0; corner < 4; corner++) {
    const at = first + size[0] * ((corner & 1) + size[1] * (corner >> 1));
    const weight = (corner & 1 ? y % 1 : 1 - (y % 1)) * (corner >> 1 ? z % 1 : 1 - (z % 1));
    value += weight * (values[at] + (x % 1) * (values[at + 1] - values[at]));
  }
  return value < 0;
}

/** For each slice, the pixels whose centres lie in the lumen. */
function lumenPixels({ field, limits }: Segmentation, { size, spacing, axes, positions }: SliceStack): Uint32Array[] {
  const corners = cornersOf([0, 0, 0], wholeRange(field).to).map((index) => indexToPoint(field, index));
  const [across, down] = [0, 1].map((axis) => pointToIndex(field, addScaled(field.origin, axes[axis], spacing[axis])));
  return positions.map((origin) => {
    const slice = {
      origin,
      size: [...size, 1],
      spacing: [...spacing, 1],
      axes: [...axes, cross(...axes)],
    } satisfies Grid;
    const { from, to } = rangeOf(corners.map((corner) => pointToIndex(slice, corner)));
    if (from[2] > 0 || to[2] < 0) return new Uint32Array();
    const isWithinLimits = (at: Vec3): boolean =>
      limits.every(({ point, normal }) => dot(subtract(at, point), normal) < ON_LIMIT);
    const pixels: number[] = [];
    for (let j = Math.max(0, from[1]); j <= Math.min(size[1] - 1, to[1]); j++) {
      const [x, y, z] = addScaled(pointToIndex(field, origin), down, j);
      for (let i = Math.max(0, from[0]); i <= Math.min(size[0] - 1, to[0]); i++) {
        if (!isInside(field, x + i * across[0], y + i * across[1], z + i * across[2])) continue;
        if (isWithinLimits(indexToPoint(slice, [i, j, 0]))) pixels.push(i + size[0] * j);
      }
    }
    return Uint32Array.from(pixels);
  });
}

/** Writes the lumen as a label map on the scan's grid and, for a DICOM series, as a segmentation of its images. */
export async function exportLumen(results: ResultFolder, segmentation: Segmentation, scan: OpenScan): Promise<void> {
  const { grid, offsets } = scan.layout;
  const onGrid = lumenPixels(segmentation, slicesOf(grid));
  results.write('segmentation.nii.gz', await encodeNiftiMask(grid, onGrid));
  if (!isDicomScan(scan)) return;
  results.write(
    'segmentation.dcm',
    encodeDicomSegmentation(scan, offsets ? lumenPixels(segmentation, scan.stack) : onGrid),
  );
}

/** Writes a label map on the scan's grid, in which the nth part is n. A later part covers an earlier one. */
export async function exportLabels(
  results: ResultFolder,
  parts: (Segmentation | undefined)[],
  scan: OpenScan,
): Promise<void> {
  const { grid } = scan.layout;
  const slices = slicesOf(grid);
  const labels = parts.map((part) =>
    part ? lumenPixels(part, slices) : slices.positions.map(() => new Uint32Array()),
  );
  results.write('segmentation.nii.gz', await encodeNiftiMask(grid, ...labels));
}
