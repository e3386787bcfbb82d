import { totalmem } from 'node:os';
import { InputError } from '../../app/model/errors.ts';
import type { ReportProgress } from '../../app/model/progress.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import type { Grid, Volume, Voxels } from '../../app/model/volume.ts';
import { indexToPoint, perAxis, rangeSize, voxelCount, wholeRange, type IndexRange } from '../imaging/grid.ts';
import { resampledSlices, type Lattice } from './resample-stack.ts';
import type { SliceSource } from './scan-types.ts';

export interface GridRequest {
  /** The whole grid where absent. */
  range?: IndexRange;
  /** Takes only every so many voxels along each axis. */
  step?: Vec3;
  /** For labels, which cannot be interpolated. */
  nearest?: boolean;
  progress?: ReportProgress;
}

async function* pickedSlices(source: SliceSource, [columns, rows, slices]: Lattice): AsyncGenerator<Voxels> {
  const [width] = source.stack.size;
  for await (const values of source.readSlices(slices, [rows[0], rows.at(-1)!])) {
    if (columns.length * rows.length === values.length) {
      yield values;
      continue;
    }
    const picked = values.slice(0, columns.length * rows.length);
    let at = 0;
    for (const row of rows) for (const column of columns) picked[at++] = values[(row - rows[0]) * width + column];
    yield picked;
  }
}

function requireMemory(bytes: number): void {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  if (bytes <= memory) return;
  const [needed, present] = [bytes, memory].map((amount) => (amount / 1e9).toFixed(1));
  throw new InputError(
    `The scan's voxels take ${needed} GB, and this computer has ${present} GB. Give a segmentation.box, or crop the scan.`,
  );
}

/**
 * Joins slices in the type of the first, until one needs floats. Memory counts only once it is written to, so room
 * for floats is set aside at no cost, and the integers can then be widened in place.
 */
async function joinSlices(slices: AsyncIterable<Voxels>, count: number, progress?: ReportProgress): Promise<Voxels> {
  let all: Voxels | undefined;
  let filled = 0;
  for await (const slice of slices) {
    const Type = slice.constructor as new (buffer: ArrayBuffer, offset: number, length: number) => Voxels;
    if (!all) requireMemory(count * slice.BYTES_PER_ELEMENT);
    all ??= new Type(new ArrayBuffer(count * Math.max(4, slice.BYTES_PER_ELEMENT)), 0, count);
    if (!(all instanceof Type) && !(all instanceof Float32Array || all instanceof Float64Array)) {
      const narrow: Voxels = all;
      all = new Float32Array(narrow.buffer, 0, count);
      for (let at = filled - 1; at >= 0; at--) all[at] = narrow[at];
    }
    all.set(slice, filled);
    filled += slice.length;
    progress?.(filled / (count + 1));
  }
  return all!;
}

/** Part or all of a source's grid. It reads only the slices that this needs, and holds few of them at a time. */
export async function readGrid(source: SliceSource, request: GridRequest = {}): Promise<Volume> {
  const { grid: whole, offsets } = source.layout;
  const { range = wholeRange(whole), step = [1, 1, 1], nearest = false } = request;
  const grid: Grid = {
    size: perAxis((axis) => Math.ceil(rangeSize(range)[axis] / step[axis])),
    spacing: perAxis((axis) => whole.spacing[axis] * step[axis]),
    origin: indexToPoint(whole, range.from),
    axes: whole.axes,
  };
  const lattice = grid.size.map((length, axis) =>
    Array.from({ length }, (_, at) => range.from[axis] + at * step[axis]),
  ) as Lattice;
  const slices = offsets ? resampledSlices(source, lattice, nearest) : pickedSlices(source, lattice);
  return { ...grid, values: await joinSlices(slices, voxelCount(grid), request.progress) };
}

/** The least steps that leave at most `most` voxels, thinning first where voxels lie closest. */
export function stepsWithin(size: Vec3, spacing: Vec3, most: number): Vec3 {
  const step: Vec3 = [1, 1, 1];
  while (voxelCount({ size: perAxis((axis) => Math.ceil(size[axis] / step[axis])) }) > most) {
    const next = perAxis((axis) => (size[axis] > 2 * step[axis] ? (step[axis] + 1) * spacing[axis] : Infinity));
    step[next.lastIndexOf(Math.min(...next))]++;
  }
  return step;
}
