import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { InputError } from '../model/errors.ts';
import { PRIVATE_FOLDER } from '../model/job.ts';
import { writeFailure } from '../model/write-failure.ts';

/** Long enough for a run that was just killed to be gone. */
const WAIT_MS = 1500;

/**
 * Keeps other runs out of a folder of results until the returned function is called. The lock is SQLite's, which the
 * system releases however its process ends, so none is ever left behind.
 */
export function lockFolder(
  folder: string,
  ifTaken = `${folder}: another run is writing there. Wait for it, or choose another --out folder.`,
): () => void {
  try {
    mkdirSync(join(folder, PRIVATE_FOLDER), { recursive: true });
  } catch (error) {
    throw writeFailure(folder, error);
  }
  let lock: Database.Database | undefined;
  try {
    lock = new Database(join(folder, PRIVATE_FOLDER, 'lock'), { timeout: WAIT_MS });
    lock.pragma('journal_mode = MEMORY');
    lock.exec('BEGIN EXCLUSIVE');
  } catch (error) {
    lock?.close();
    // Any other error means that this disk has no locks, which is no reason not to run.
    if ((error as { code?: string }).code === 'SQLITE_BUSY') {
      throw new InputError(ifTaken);
    }
  }
  return () => void lock?.close();
}
