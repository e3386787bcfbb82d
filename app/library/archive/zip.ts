import { createWriteStream } from 'node:fs';
import { mkdir, statfs } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { crc32 } from 'node:zlib';
import { openPromise, type Entry, type ZipFile as ZipReader } from 'yauzl';
import { ZipFile } from 'yazl';
import { zipLimits } from '../../model/archive-limits.ts';
import { InputError } from '../../model/errors.ts';
import { requireWithin } from '../../model/limits.ts';
import { pathWithin } from '../paths.ts';

/** A file on the disk, and its name in the archive. */
export interface ZipEntry {
  name: string;
  path: string;
}

/** These are compressed already, or hold floats, which barely shrink. */
const INCOMPRESSIBLE = /\.(vt[pu]|gz|zip|png|pdf)$/i;

/** Reads each file only when its turn comes. All get the same time and mode, so those of the originals do not show. */
export function zipStream(entries: ZipEntry[]): Readable {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  zip.on('error', (error: Error) => output.destroy(error));
  const mtime = new Date();
  for (const { name, path } of entries) {
    zip.addFile(path, name, { mtime, mode: 0o100600, compressionLevel: INCOMPRESSIBLE.test(name) ? 0 : 3 });
  }
  zip.end();
  return output;
}

/** yauzl checks sizes, but not checksums. */
async function* checkedBytes(zip: ZipReader, entry: Entry): AsyncGenerator<Buffer> {
  let sum = 0;
  for await (const chunk of await zip.openReadStreamPromise(entry)) {
    sum = crc32(chunk, sum);
    yield chunk;
  }
  if (sum !== entry.crc32) throw new Error(`the checksum of ${entry.fileName} is wrong`);
}

export interface OpenZip {
  names: string[];
  text: (name: string) => Promise<string>;
  /** Writes plain files only, so no entry can become a link. */
  unpack: (names: string[], folder: string) => Promise<void>;
}

/** Lends `work` an archive. yauzl refuses one with a name that is absolute or leads upward. */
export async function withZip<Result>(path: string, work: (zip: OpenZip) => Promise<Result>): Promise<Result> {
  const zip = await openPromise(path, { autoClose: false });
  try {
    const entries = new Map<string, Entry>();
    const admit = zipLimits(zip);
    for await (const entry of zip.eachEntry()) {
      admit(entry);
      if (entries.has(entry.fileName)) throw new Error(`it holds ${entry.fileName} twice`);
      if (!entry.fileName.endsWith('/')) entries.set(entry.fileName, entry);
    }
    const sizeOf = (name: string): number => entries.get(name)!.uncompressedSize;
    return await work({
      names: [...entries.keys()],
      async text(name) {
        requireWithin('jsonBytes', sizeOf(name), name);
        return text(checkedBytes(zip, entries.get(name)!));
      },
      async unpack(names, folder) {
        const { bavail, bsize } = await statfs(folder);
        const needed = names.reduce((sum, name) => sum + sizeOf(name), 0);
        if (needed > bavail * bsize) {
          throw new InputError(
            `it unpacks to ${Math.ceil(needed / 1e6)} MB, more than the library's disk has free. Make room.`,
          );
        }
        for (const name of names) {
          const target = pathWithin(folder, name);
          await mkdir(dirname(target), { recursive: true });
          await pipeline(
            checkedBytes(zip, entries.get(name)!),
            createWriteStream(target, { flags: 'wx', mode: 0o600 }),
          );
        }
      },
    });
  } finally {
    zip.close();
  }
}
