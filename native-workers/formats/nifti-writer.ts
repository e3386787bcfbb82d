import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { createGzip } from 'node:zlib';
import { scale } from '../../app/model/vec3.ts';
import type { Grid } from '../../app/model/volume.ts';
import { NIFTI_FIELDS } from './nifti-header.ts';

const HEADER_BYTES = 348;
const [UINT8, MILLIMETRES, SCANNER_FRAME] = [2, 2, 1];
const [BITS_AT, MAGIC_AT] = [72, 344];

function maskHeader({ size, spacing, origin, axes }: Grid): Buffer {
  const header = Buffer.alloc(HEADER_BYTES + 4);
  const fields = NIFTI_FIELDS[HEADER_BYTES];
  const shorts = (offset: number, values: number[]): void =>
    values.forEach((value, at) => header.writeInt16LE(value, offset + 2 * at));
  const floats = (offset: number, values: number[]): void =>
    values.forEach((value, at) => header.writeFloatLE(value, offset + 4 * at));
  const columns = [...axes.map((axis, at) => scale(axis, spacing[at])), origin];
  header.writeInt32LE(HEADER_BYTES);
  shorts(fields.dim[0], [3, ...size, 1, 1, 1, 1]);
  shorts(fields.datatype[0], [UINT8]);
  shorts(BITS_AT, [8]);
  floats(fields.pixdim[0], [1, ...spacing]);
  floats(fields.start[0], [header.length]);
  header[fields.units[0]] = MILLIMETRES;
  shorts(fields.codes[0], [0, SCANNER_FRAME]);
  // NIfTI is RAS.
  floats(
    fields.sform[0],
    [-1, -1, 1].flatMap((sign, row) => columns.map((column) => sign * column[row])),
  );
  header.write('n+1', MAGIC_AT);
  return header;
}

/**
 * A .nii.gz that is n at the pixels that the nth of `labels` lists for each slice. It is packed slice by slice, where
 * itk-wasm would hold several copies of a large scan's grid.
 */
export function encodeNiftiMask(grid: Grid, ...labels: Uint32Array[][]): Promise<Buffer> {
  function* chunks(): Generator<Uint8Array> {
    yield maskHeader(grid);
    const blank = new Uint8Array(grid.size[0] * grid.size[1]);
    for (let k = 0; k < grid.size[2]; k++) {
      const slice = labels.some((marked) => marked[k].length > 0) ? blank.slice() : blank;
      for (const [index, marked] of labels.entries()) for (const pixel of marked[k]) slice[pixel] = index + 1;
      yield slice;
    }
  }
  return buffer(Readable.from(chunks(), { objectMode: false }).compose(createGzip({ level: 3 })));
}
