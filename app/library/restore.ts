import { existsSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { InputError } from '../model/errors.ts';
import { copyLibrary } from './backup.ts';
import type { Cases } from './cases.ts';
import type { Finding } from './check.ts';
import { openDatabase } from './database.ts';
import { isRecorded } from './erase.ts';
import { codeOf } from './errors.ts';
import { refreshListing } from './listing.ts';
import { readFormat } from './migrations.ts';
import { DATABASE_FILE, isLibrary } from './paths.ts';
import { findOrAddPatient, type Patient } from './patients.ts';
import { Store } from './store.ts';

export interface Restored {
  added: number;
  /** Cases of the backup that the library has already. They are left as they are. */
  kept: number;
  /** What is wrong with the backup. */
  findings: Finding[];
}

type Row = Record<string, unknown>;
type CaseRow = Row & { id: string; patient_id: string | null };

const OF_ITS_RUNS = 'run_id IN (SELECT id FROM runs WHERE case_id = ?)';
/** The rows that belong to a case, parents first. */
const ROWS_OF_CASE = {
  case_tags: 'case_id = ?',
  runs: 'case_id = ? ORDER BY rowid',
  run_indices: OF_ITS_RUNS,
  run_values: OF_ITS_RUNS,
};

function insert(database: Database, table: string, row: Row): void {
  const columns = (database.pragma(`table_info(${table})`) as { name: string }[]).map(({ name }) => name);
  database.prepare(`INSERT INTO ${table} VALUES (${columns.map(() => '?')})`).run(columns.map((name) => row[name]));
}

/** The library may know the patient by the same record, or by name and code. */
function carryPatient(from: Database, to: Database, id: string | null): string | null {
  if (id === null || to.prepare('SELECT 1 FROM patients WHERE id = ?').get(id)) return id;
  return findOrAddPatient(to, from.prepare<[string], Patient>('SELECT * FROM patients WHERE id = ?').get(id)!, id);
}

function carryCase(from: Database, to: Database, row: CaseRow): void {
  insert(to, 'cases', { ...row, patient_id: carryPatient(from, to, row.patient_id) });
  for (const [table, condition] of Object.entries(ROWS_OF_CASE)) {
    const rows = from.prepare<[string], Row>(`SELECT * FROM ${table} WHERE ${condition}`).all(row.id);
    for (const each of rows) insert(to, table, each);
  }
  refreshListing(to, row.id);
}

/** The backup is only read. It is its copy that is migrated. */
async function copyBackup(backup: string, folder: string): Promise<Finding[]> {
  const damaged = (cause: string): InputError => new InputError(`${backup}: ${cause} Restore another backup.`);
  if (!isLibrary(backup)) {
    throw new InputError(`${backup} is not a backup: it has no ${DATABASE_FILE}. Give the folder that a backup made.`);
  }
  const source = new Sqlite(join(backup, DATABASE_FILE), { readonly: true });
  try {
    if (readFormat(source) === 0) throw damaged('its records are empty.');
    const { findings } = await copyLibrary(source, new Store(backup), folder);
    if (findings[0]?.kind === 'records') throw damaged(findings[0].message);
    return findings;
  } catch (error) {
    throw /^SQLITE_(CORRUPT|NOTADB)/.test(codeOf(error)) ? damaged('its records are damaged.') : error;
  } finally {
    source.close();
  }
}

/** Adds the cases of a backup that a library lacks, with their runs. It replaces nothing. */
export function restore(database: Database, store: Store, cases: Cases, backup: string): Promise<Restored> {
  return store.withStage(async (folder) => {
    const findings = await copyBackup(backup, folder);
    const [copy, copied] = [openDatabase(folder), new Store(folder)];
    try {
      const rows = copy.prepare<[], CaseRow>('SELECT * FROM cases ORDER BY rowid').all();
      const absent = rows.filter(({ id }) => !isRecorded(database, id));
      const added = absent.filter(({ id }) => existsSync(copied.caseFolder(id)));
      for (const row of added) {
        await store.setAside(row.id);
        await cases.publish(row.id, copied.caseFolder(row.id), () => carryCase(copy, database, row));
      }
      return { added: added.length, kept: rows.length - absent.length, findings };
    } finally {
      copy.close();
    }
  });
}
