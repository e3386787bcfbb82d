import { constants, inflateRawSync, type ZlibOptions } from 'node:zlib';
import { requireWithin } from '../../../app/model/limits.ts';
import { damagedFile } from '../files.ts';
import { unpackedOnDemand, type StoredFile } from '../stored-file.ts';

/** Room for the padding and signatures that may follow the pixels, and for what one step unpacks beyond its need. */
const SURPLUS_BYTES = 2 ** 26;

function inflate(file: StoredFile, packed: Buffer, needed: number, options: ZlibOptions): Buffer {
  try {
    return inflateRawSync(packed, { ...options, maxOutputLength: needed + SURPLUS_BYTES });
  } catch (error) {
    const isLong = (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE';
    throw damagedFile(file.path, isLong ? 'it unpacks to far more than its header states' : 'it does not unpack');
  }
}

/** Reads the opening of the data that are deflated from `start` on, and unpacks little more. */
export function inflatedOpening(file: StoredFile, start: number): Pick<StoredFile, 'path' | 'read'> {
  function read(offset: number, length: number): Buffer {
    const end = offset + length;
    for (let packedBytes = 4096; ; packedBytes *= 2) {
      const packed = file.read(start, packedBytes);
      const bytes = inflate(file, packed, 2 * end, { finishFlush: constants.Z_SYNC_FLUSH });
      if (bytes.length >= end || packed.length < packedBytes) return bytes.subarray(offset, end);
    }
  }
  return { path: file.path, read };
}

/** All of those data, which should come to `statedBytes`. */
export function inflated(file: StoredFile, start: number, statedBytes: number): StoredFile {
  requireWithin('fileBytes', statedBytes, file.path);
  return unpackedOnDemand(file.path, () => inflate(file, file.read(start, file.size() - start), statedBytes, {}));
}
