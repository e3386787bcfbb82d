import type { Database } from 'better-sqlite3';
import { InputError } from '../model/errors.ts';

function createFirstTables(database: Database): void {
  database.exec(`
    CREATE TABLE patients (
      id TEXT PRIMARY KEY,
      name TEXT NOT NULL
    ) STRICT;
    CREATE TABLE cases (
      id TEXT PRIMARY KEY,
      patient_id TEXT REFERENCES patients (id),
      name TEXT NOT NULL,
      document TEXT NOT NULL,
      origin_hash TEXT,
      created_at TEXT NOT NULL,
      updated_at TEXT NOT NULL
    ) STRICT;
    CREATE TABLE runs (
      id TEXT PRIMARY KEY,
      case_id TEXT NOT NULL REFERENCES cases (id) ON DELETE CASCADE,
      document TEXT NOT NULL,
      until_stage TEXT,
      state TEXT NOT NULL,
      message TEXT,
      owner_host TEXT NOT NULL,
      owner_pid INTEGER NOT NULL,
      created_at TEXT NOT NULL,
      finished_at TEXT
    ) STRICT;
    CREATE TABLE run_indices (
      run_id TEXT PRIMARY KEY REFERENCES runs (id) ON DELETE CASCADE,
      worst_check TEXT NOT NULL,
      lumen_volume_mL REAL,
      inflow_mL_s REAL,
      pressure_drop_Pa REAL,
      tawss_Pa REAL,
      osi REAL,
      tets INTEGER
    ) STRICT;
    CREATE INDEX cases_by_patient ON cases (patient_id);
    CREATE INDEX runs_by_case ON runs (case_id);
    CREATE INDEX runs_by_state ON runs (state);
  `);
}

/** `run_values` and `case_listing` are derived, and are filled when the library is opened. */
function addCatalogue(database: Database): void {
  database.exec(`
    ALTER TABLE patients ADD COLUMN code TEXT;
    ALTER TABLE cases ADD COLUMN notes TEXT NOT NULL DEFAULT '';
    ALTER TABLE cases ADD COLUMN trashed_at TEXT;
    ALTER TABLE run_indices ADD COLUMN has_thumbnail INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE run_indices ADD COLUMN catalogue TEXT;
    CREATE TABLE case_tags (
      case_id TEXT NOT NULL REFERENCES cases (id) ON DELETE CASCADE,
      tag TEXT NOT NULL,
      PRIMARY KEY (case_id, tag)
    ) STRICT, WITHOUT ROWID;
    CREATE TABLE run_values (
      run_id TEXT NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
      key TEXT NOT NULL,
      part INTEGER NOT NULL,
      value REAL NOT NULL,
      PRIMARY KEY (run_id, key, part)
    ) STRICT, WITHOUT ROWID;
    CREATE TABLE case_listing (
      case_id TEXT PRIMARY KEY REFERENCES cases (id) ON DELETE CASCADE,
      run_id TEXT,
      has_flow INTEGER NOT NULL,
      is_outdated INTEGER NOT NULL,
      search_text TEXT NOT NULL
    ) STRICT;
    CREATE INDEX cases_listed ON cases (trashed_at, updated_at, id, patient_id, name);
    CREATE INDEX patients_by_code ON patients (code);
  `);
}

/** Entry n takes a library from format n to n + 1. Add to the end; never change one that was released. */
const MIGRATIONS = [createFirstTables, addCatalogue];

export const LIBRARY_FORMAT = MIGRATIONS.length;

/** Refuses a library that is newer than `known`. */
export function readFormat(database: Database, known = LIBRARY_FORMAT): number {
  const format = database.pragma('user_version', { simple: true }) as number;
  if (format <= known) return format;
  throw new InputError(
    `${database.name} has library format ${format}, and this Hemodesk knows formats up to ${known}. ` +
      'It was left untouched. Update Hemodesk, or choose another library folder.',
  );
}

/** Backs a library up and brings it to the current format, or refuses a newer one before anything is written. */
export function migrate(database: Database, migrations = MIGRATIONS, backUp?: (format: number) => void): void {
  if (readFormat(database, migrations.length) === migrations.length) return;
  database
    .transaction(() => {
      // Read again under the write lock: another process may have migrated meanwhile.
      const format = readFormat(database, migrations.length);
      if (format > 0 && format < migrations.length) backUp?.(format);
      for (const step of migrations.slice(format)) step(database);
      database.pragma(`user_version = ${migrations.length}`);
    })
    .immediate();
}
