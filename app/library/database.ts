import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { InputError } from '../model/errors.ts';
import { codeOf, storageFailure } from './errors.ts';
import { migrate } from './migrations.ts';
import { DATABASE_FILE, MIGRATION_BACKUPS } from './paths.ts';

/** How long a write waits for that of another process. */
const BUSY_TIMEOUT_MS = 15_000;
const RETRY_MS = 20;

/** Migrations change only records, so the bulk files need no copy. */
function backUpRecords(database: Database, folder: string, format: number): void {
  const path = join(folder, MIGRATION_BACKUPS, `format-${format}.sqlite`);
  const partial = `${path}.partial`;
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(partial, database.serialize(), { flush: true });
    renameSync(partial, path);
  } finally {
    rmSync(partial, { force: true });
  }
}

/** SQLite does not wait for the lock that this needs, which two processes that create a library both want. */
function useWriteAheadLog(database: Database): void {
  for (let waited = 0; ; waited += RETRY_MS) {
    try {
      return void database.pragma('journal_mode = WAL');
    } catch (error) {
      if (!codeOf(error).startsWith('SQLITE_BUSY') || waited > BUSY_TIMEOUT_MS) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}

function connect(folder: string, locking: 'NORMAL' | 'EXCLUSIVE'): Database {
  const database = new Sqlite(join(folder, DATABASE_FILE), { timeout: BUSY_TIMEOUT_MS });
  try {
    database.pragma(`locking_mode = ${locking}`);
    database.pragma('synchronous = FULL');
    database.pragma('secure_delete = ON');
    // Keeps patient data out of the system's temporary folder.
    database.pragma('temp_store = MEMORY');
    migrate(database, undefined, (format) => backUpRecords(database, folder, format));
    useWriteAheadLog(database);
    database.pragma('foreign_keys = ON');
    // In KiB: room for the indices of some 10,000 runs.
    database.pragma('cache_size = -65536');
    return database;
  } catch (error) {
    database.close();
    // Sharing takes a small file, for which a full disk has no room. Alone, the library can still be read and backed up.
    if (locking === 'NORMAL' && codeOf(error) === 'SQLITE_IOERR_SHMSIZE') return connect(folder, 'EXCLUSIVE');
    throw error;
  }
}

/** Creates or migrates the records of the library in `folder`, as needed. */
export function openDatabase(folder: string): Database {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    return connect(folder, 'NORMAL');
  } catch (error) {
    if (error instanceof InputError) throw error;
    const advice =
      storageFailure(error)?.message ??
      'Choose a folder that you can write to, and that is new or holds a Hemodesk library.';
    throw new InputError(`The library in ${folder} cannot be opened (${(error as Error).message}). ${advice}`);
  }
}
