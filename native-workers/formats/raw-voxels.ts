import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createUnzip } from 'node:zlib';
import { InputError } from '../../app/model/errors.ts';
import type { Voxels } from '../../app/model/volume.ts';
import { damagedFile, readFileRange, sizeOfFile } from './files.ts';
import { BYTES, type NumberType } from './number-stream.ts';
import { arrayOf } from './raw-values.ts';

/** An image file's voxels, which lie one after another. */
export interface RawVoxels {
  path: string;
  /** Where in the file the data begin. */
  start: number;
  isCompressed: boolean;
  /** Bytes of the data, once unpacked, before the first voxel. */
  skip: number;
  type: NumberType;
  isBigEndian: boolean;
}

/** The first voxel, and how many. */
export type VoxelRun = [first: number, count: number];

/** Deflate packs no data more than about 1000-fold. */
export const MOST_PACKING = 1100;
const CHUNK_BYTES = 2 ** 20;
/** Compressed data may unpack to twice what the header needs, and this much more. */
const SURPLUS_BYTES = 2 ** 26;

function requireBytes({ path, skip, type }: RawVoxels, dataBytes: number, voxels: number): void {
  const [found, needed] = [Math.max(0, dataBytes - skip), voxels * BYTES[type]];
  if (found < needed) throw damagedFile(path, `it has ${found} bytes of voxels where ${needed} are needed`);
}

/** Refuses a file that is too short. */
export function requireRoom(raw: RawVoxels, voxels: number): void {
  const bytes = sizeOfFile(raw.path) - raw.start;
  if (!raw.isCompressed) requireBytes(raw, bytes, voxels);
  else if (MOST_PACKING * bytes < raw.skip + voxels * BYTES[raw.type])
    throw damagedFile(raw.path, 'it is too small for its voxels');
}

/** Unpacks to the end, wherever the runs stop: only the checksum there shows that the values are right. */
async function* unpackRuns(raw: RawVoxels, runs: VoxelRun[], voxels: number): AsyncGenerator<Buffer> {
  const width = BYTES[raw.type];
  const packed = createReadStream(raw.path, { start: raw.start, highWaterMark: CHUNK_BYTES });
  const chunks: AsyncIterable<Buffer> = pipeline(packed, createUnzip({ chunkSize: CHUNK_BYTES }), () => undefined);
  let [position, next] = [0, 0];
  let parts: Buffer[] = [];
  try {
    for await (const chunk of chunks) {
      for (; next < runs.length; next++) {
        const from = raw.skip + runs[next][0] * width - position;
        const to = from + runs[next][1] * width;
        if (from < chunk.length) parts.push(chunk.subarray(Math.max(0, from), to));
        if (to > chunk.length) break;
        yield Buffer.concat(parts);
        parts = [];
      }
      position += chunk.length;
      if (position > 2 * (raw.skip + voxels * width) + SURPLUS_BYTES) {
        throw damagedFile(raw.path, 'it unpacks to far more than its header states');
      }
    }
  } catch (error) {
    throw error instanceof InputError ? error : damagedFile(raw.path, 'compressed data do not unpack');
  }
  requireBytes(raw, position, voxels);
}

/** Runs, in rising order, of a file that should hold `voxels` in all. The file is never held whole. */
export async function* readRuns(raw: RawVoxels, runs: VoxelRun[], voxels: number): AsyncGenerator<Voxels> {
  const { path, start, skip, type, isBigEndian } = raw;
  if (raw.isCompressed) {
    for await (const bytes of unpackRuns(raw, runs, voxels)) yield arrayOf(bytes, type, isBigEndian);
    return;
  }
  for (const [first, count] of runs) {
    yield arrayOf(readFileRange(path, start + skip + first * BYTES[type], count * BYTES[type]), type, isBigEndian);
  }
}
