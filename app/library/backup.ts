import { existsSync, realpathSync, statSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname, join, resolve, sep } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { InputError } from '../model/errors.ts';
import { writeFailure } from '../model/write-failure.ts';
import { checkLibrary, type CheckReport } from './check.ts';
import { publishFolder } from './durable.ts';
import { isRecorded } from './erase.ts';
import { codeOf, storageFailure } from './errors.ts';
import { copyTree } from './inputs.ts';
import { isAbandoned, ownedName } from './owner.ts';
import { DATABASE_FILE, isLibrary, namesIn } from './paths.ts';
import { forgetPatientsWithoutCases } from './patients.ts';
import { removeFolder, Store } from './store.ts';

const UNFINISHED = 'Unfinished backup ';

/** What is missing is left for the check of the copy to tell. */
async function copyIfThere(from: string, to: string): Promise<void> {
  await copyTree(from, to).catch((error) => (codeOf(error) === 'ENOENT' ? undefined : Promise.reject(error)));
}

/**
 * Copies a library as it was at one moment, without its caches, and checks the copy. Others may go on using it: a
 * recorded file never changes, and a case that is deleted meanwhile is left out.
 */
export async function copyLibrary(source: Database, from: Store, folder: string): Promise<CheckReport> {
  source.prepare('VACUUM INTO ?').run(join(folder, DATABASE_FILE));
  const [copy, to] = [new Sqlite(join(folder, DATABASE_FILE)), new Store(folder)];
  try {
    copy.pragma('foreign_keys = ON');
    copy.exec("UPDATE runs SET state = 'interrupted' WHERE state = 'running'");
    const finished = copy.prepare<[string], string>("SELECT id FROM runs WHERE case_id = ? AND state = 'done'").pluck();
    for (const id of copy.prepare<[], string>('SELECT id FROM cases').pluck().all()) {
      const own = namesIn(from.caseFolder(id)).filter((name) => name !== 'cache' && name !== 'runs');
      if (existsSync(from.caseFolder(id))) await mkdir(to.caseFolder(id), { recursive: true });
      for (const name of own) await copyIfThere(join(from.caseFolder(id), name), join(to.caseFolder(id), name));
      for (const run of finished.all(id)) await copyIfThere(from.runFolder(id, run), to.runFolder(id, run));
      if (isRecorded(source, id)) continue;
      copy.prepare('DELETE FROM cases WHERE id = ?').run(id);
      forgetPatientsWithoutCases(copy);
      copy.exec('VACUUM');
      to.clearCase(id);
    }
    return await checkLibrary(copy, to);
  } finally {
    copy.close();
  }
}

/** The nearest folder that exists, with links followed. */
const realAncestor = (path: string): string => (existsSync(path) ? realpathSync(path) : realAncestor(dirname(path)));

function chooseFolder(wanted: string, library: string): string {
  if ((realAncestor(wanted) + sep).startsWith(realpathSync(library) + sep)) {
    throw new InputError(`${wanted} lies in the library itself. Choose a folder outside it, best on another disk.`);
  }
  const found = statSync(wanted, { throwIfNoEntry: false });
  if (!found) return wanted;
  if (!found.isDirectory() || isLibrary(wanted)) {
    throw new InputError(`${wanted} exists already, and a backup replaces nothing. Give a new name.`);
  }
  return join(wanted, `hemodesk-backup-${new Date().toISOString().replace(/[:.]/g, '-')}`);
}

/** Writes a backup, whole or not at all: as the folder `wanted`, or under a dated name within it if it exists. */
export async function backUp(source: Database, from: Store, wanted: string): Promise<CheckReport & { path: string }> {
  let unfinished: string | undefined;
  try {
    const path = chooseFolder(resolve(wanted), from.root);
    const parent = dirname(path);
    for (const name of namesIn(parent)) {
      const isLeftOver = name.startsWith(UNFINISHED) && isAbandoned(name.slice(UNFINISHED.length));
      if (isLeftOver) await removeFolder(join(parent, name));
    }
    unfinished = join(parent, UNFINISHED + ownedName());
    await mkdir(unfinished, { recursive: true, mode: 0o700 });
    const report = await copyLibrary(source, from, unfinished);
    if (await publishFolder(unfinished, path)) return { ...report, path };
    throw new InputError(`${path} was made by another program meanwhile. Give a new name.`);
  } catch (error) {
    if (unfinished && existsSync(unfinished)) await removeFolder(unfinished);
    if (error instanceof InputError) throw error;
    throw codeOf(error).startsWith('SQLITE') ? (storageFailure(error) ?? error) : writeFailure(wanted, error);
  }
}
