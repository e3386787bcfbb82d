import { fromRandomAccessReader, RandomAccessReader, type Entry, type ZipFile } from 'yauzl';
import { damagedFile } from './files.ts';
import type { StoredFile } from './stored-file.ts';
import { entryFile } from './zip.ts';

/** It answers at once, and so then does yauzl. */
class BytesReader extends RandomAccessReader {
  private readonly bytes: Buffer;

  constructor(bytes: Buffer) {
    super();
    this.bytes = bytes;
  }

  override read(into: Buffer, offset: number, length: number, at: number, done: (error: Error | null) => void): void {
    if (at < 0 || at + length > this.bytes.length) return done(new Error('it ends early'));
    this.bytes.copy(into, offset, at, at + length);
    done(null);
  }
}

/** The parts of a small zipped document, by their names in lower case. Unlike `filesInZip`, it does not wait. */
export function partsOfZip(path: string, bytes: Buffer): Map<string, StoredFile> {
  const parts = new Map<string, StoredFile>();
  let [found, failure] = [0, ''];
  const fail = (error: Error): void => void (failure ||= error.message.split('. ')[0]);
  function list(archive: ZipFile): void {
    archive.on('error', fail).on('entry', (entry: Entry) =>
      archive.readLocalFileHeader(entry, { minimal: true }, (error, header) => {
        if (error) return fail(error);
        parts.set(entry.fileName.toLowerCase(), entryFile(path, entry, header.fileDataStart));
        found++;
      }),
    );
    for (let asked = 0; asked < archive.entryCount && found === asked; asked++) archive.readEntry();
    if (found < archive.entryCount) failure ||= 'a part has no name';
  }
  try {
    fromRandomAccessReader(new BytesReader(bytes), bytes.length, { lazyEntries: true }, (error, archive) =>
      error ? fail(error) : list(archive),
    );
  } catch (error) {
    fail(error as Error);
  }
  if (failure) throw damagedFile(path, failure);
  return parts;
}
