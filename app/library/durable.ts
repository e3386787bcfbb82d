import { existsSync } from 'node:fs';
import { mkdir, open, readdir, rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { codeOf, NotFoundError } from './errors.ts';

async function sync(path: string, mode: 'r' | 'r+'): Promise<void> {
  const handle = await open(path, mode);
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** Windows cannot open a folder to sync it, and syncs only files that are open for writing. */
const onWindows = process.platform === 'win32';
export const syncFolder = async (folder: string): Promise<void> => (onWindows ? undefined : sync(folder, 'r'));

async function syncTree(folder: string): Promise<void> {
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    await (entry.isDirectory() ? syncTree(path) : sync(path, onWindows ? 'r+' : 'r'));
  }
  await syncFolder(folder);
}

/**
 * Moves a finished folder into place so that, after a power cut, it is either whole or absent. False if another process
 * got there first. Only the folder just above is made, so that a deleted case's never comes back.
 */
export async function publishFolder(staged: string, destination: string): Promise<boolean> {
  const parent = dirname(destination);
  await syncTree(staged);
  try {
    if (!existsSync(parent)) {
      await mkdir(parent).catch((error) => (codeOf(error) === 'EEXIST' ? undefined : Promise.reject(error)));
      await syncFolder(dirname(parent));
    }
    await rename(staged, destination);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') throw new NotFoundError('This case has been deleted meanwhile.');
    if (existsSync(destination)) return false;
    throw error;
  }
  await syncFolder(parent);
  return true;
}
