import { existsSync, readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve, sep } from 'node:path';
import { InputError } from '../model/errors.ts';

export const DATABASE_FILE = 'library.sqlite';
export const MIGRATION_BACKUPS = 'backups';

export const isLibrary = (folder: string): boolean => existsSync(join(folder, DATABASE_FILE));

/** None if there is no such folder. Hidden files, which file managers leave everywhere, do not count. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).filter((name) => !/^(\.|(thumbs\.db|desktop\.ini)$)/i.test(name));
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code!)) return [];
    throw error;
  }
}

/** Not under Documents or a roaming profile, which are often copied to a server. */
export const defaultLibraryFolder = (): string => process.env.HEMODESK_LIBRARY || join(homedir(), 'Hemodesk');

/** Joins a name that came from outside to a folder, which it may not leave. */
export function pathWithin(folder: string, name: string): string {
  const path = resolve(folder, name);
  if (name.includes('\0') || !path.startsWith(resolve(folder) + sep)) {
    throw new InputError(`"${name}" lies outside the folder that it must be in. Give a name within that folder.`);
  }
  return path;
}
