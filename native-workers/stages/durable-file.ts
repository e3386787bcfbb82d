import { closeSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { writeFailure } from '../../app/model/write-failure.ts';

/** Where a file is built. A killed run may leave it behind, and the next write of that file takes it over. */
export const partialPath = (path: string): string => join(dirname(path), `.${basename(path)}.partial`);

/** Makes a rename outlast a power cut. Windows and some network disks cannot, which is no reason not to write. */
function syncFolder(folder: string): void {
  let descriptor: number | undefined;
  try {
    fsyncSync((descriptor = openSync(folder, 'r')));
  } catch {
    // The file is still either whole or absent.
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Writes under a temporary name, syncs and renames, so that the file is either whole or absent. */
export function writeDurably(path: string, chunks: Iterable<Uint8Array | string>, partial = partialPath(path)): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    const descriptor = openSync(partial, 'w');
    try {
      for (const chunk of chunks) writeFileSync(descriptor, chunk);
      fsyncSync(descriptor);
    } catch (error) {
      rmSync(partial, { force: true });
      throw error;
    } finally {
      closeSync(descriptor);
    }
    renameSync(partial, path);
    syncFolder(dirname(path));
  } catch (error) {
    throw writeFailure(path, error);
  }
}
