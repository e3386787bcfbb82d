import { join } from 'node:path';
import { constants, crc32, inflateRawSync } from 'node:zlib';
import { openPromise, type Entry, type ZipFile } from 'yauzl';
import { zipLimits } from '../../app/model/archive-limits.ts';
import { InputError } from '../../app/model/errors.ts';
import { requireWithin } from '../../app/model/limits.ts';
import { damagedFile, fileError, readFileRange, readFileStart } from './files.ts';
import { unpackedOnDemand, type StoredFile } from './stored-file.ts';

const [STORED, DEFLATED] = [0, 8];
/** A read that ends within this many bytes unpacks no more than it needs. */
const HEADER_BYTES = 2 ** 16;

export const isZip = (path: string): boolean =>
  /\.zip$/i.test(path) || readFileStart(path, 4).toString('latin1') === 'PK\x03\x04';

export function entryFile(archive: string, entry: Entry, start: number): StoredFile {
  const path = join(archive, entry.fileName);
  function unpack(packedBytes: number): Buffer {
    if (entry.isEncrypted()) throw fileError(path, 'it is protected by a password. Unpack the archive first.');
    if (![STORED, DEFLATED].includes(entry.compressionMethod)) {
      throw fileError(path, 'it is packed in a way that cannot be read. Unpack the archive first.');
    }
    requireWithin('fileBytes', entry.uncompressedSize, path);
    const packed = readFileRange(archive, start, Math.min(packedBytes, entry.compressedSize));
    if (entry.compressionMethod === STORED) return packed;
    try {
      return inflateRawSync(packed, {
        finishFlush: constants.Z_SYNC_FLUSH,
        maxOutputLength: entry.uncompressedSize + 1,
        // One chunk for a whole file, which would otherwise be held twice while its chunks are joined.
        ...(packedBytes === Infinity && { chunkSize: Math.max(constants.Z_MIN_CHUNK, entry.uncompressedSize + 1) }),
      });
    } catch {
      throw damagedFile(path, 'it does not unpack');
    }
  }
  const whole = unpackedOnDemand(path, () => {
    const bytes = unpack(Infinity);
    if (crc32(bytes) !== entry.crc32) throw damagedFile(path, 'its checksum is wrong');
    return bytes;
  });
  function read(offset: number, length: number): Buffer {
    const end = offset + length;
    const opening = end <= HEADER_BYTES && end < entry.uncompressedSize ? unpack(end + 1024) : undefined;
    return opening && opening.length >= end ? opening.subarray(offset, end) : whole.read(offset, length);
  }
  return { path, read, size: () => entry.uncompressedSize };
}

/** The files in a zip archive. They are read in place, so that no patient's images are left in a temporary folder. */
export async function filesInZip(path: string): Promise<StoredFile[]> {
  const files: StoredFile[] = [];
  let archive: ZipFile | undefined;
  try {
    archive = await openPromise(path, { autoClose: false });
    const admit = zipLimits(archive, path);
    for await (const entry of archive.eachEntry()) {
      admit(entry);
      if (entry.fileName.endsWith('/')) continue;
      const { fileDataStart } = await archive.readLocalFileHeaderPromise(entry, { minimal: true });
      files.push(entryFile(path, entry, fileDataStart));
    }
  } catch (error) {
    throw error instanceof InputError ? error : damagedFile(path, (error as Error).message.split('. ')[0]);
  } finally {
    archive?.close();
  }
  return files.sort((a, b) => (a.path < b.path ? -1 : 1));
}
