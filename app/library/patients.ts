import { randomUUID } from 'node:crypto';
import type { Database } from 'better-sqlite3';
import { readableName, type Page, type PatientRow } from '../model/library-query.ts';
import { folded, searchWords } from './listing.ts';

export interface Patient {
  name: string;
  /** The hospital's identifier, as DICOM's Patient ID gives it. */
  code?: string | null;
}

const comparable = (name: string): string => folded(readableName(name));

/** Two people can share a name, and two hospitals an identifier, so only both together make one patient. A new one gets `id`. */
export function findOrAddPatient(database: Database, { name, code }: Patient, id: string = randomUUID()): string {
  const known = database
    .prepare<[string | null], { id: string; name: string }>('SELECT id, name FROM patients WHERE code = ?')
    .all(code || null)
    .find((patient) => comparable(patient.name) === comparable(name));
  if (known) return known.id;
  database.prepare('INSERT INTO patients (id, name, code) VALUES (?, ?, ?)').run(id, name, code || null);
  return id;
}

export function forgetPatientsWithoutCases(database: Database): void {
  database.exec('DELETE FROM patients WHERE NOT EXISTS (SELECT 1 FROM cases WHERE patient_id = patients.id)');
}

/** Those with a case outside the trash, by name. */
export function findPatients(
  database: Database,
  { text, offset = 0, limit = -1 }: { text?: string; offset?: number; limit?: number },
): Page<PatientRow> {
  const words = searchWords(text);
  const matches = words.map(() => "AND instr(folded(concat_ws(' ', patients.name, code)), ?)").join(' ');
  const from = `FROM cases JOIN patients ON patients.id = patient_id WHERE trashed_at IS NULL ${matches}`;
  const page = database.prepare<unknown[], PatientRow>(
    `SELECT patients.id, patients.name, code, count(*) AS cases, max(updated_at) AS updatedAt ${from}
     GROUP BY patients.id ORDER BY folded(patients.name), code, patients.id LIMIT ? OFFSET ?`,
  );
  const count = database.prepare<unknown[], number>(`SELECT count(DISTINCT patient_id) ${from}`).pluck();
  return { total: count.get(...words)!, rows: page.all(...words, limit, offset) };
}
