import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import type { Database } from 'better-sqlite3';
import { InputError } from '../model/errors.ts';
import type { CaseDocument } from './document.ts';
import { publishFolder } from './durable.ts';
import { eraseTraces, isRecorded } from './erase.ts';
import { NotFoundError } from './errors.ts';
import { copyTree } from './inputs.ts';
import { refreshListing } from './listing.ts';
import { findOrAddPatient, forgetPatientsWithoutCases, type Patient } from './patients.ts';
import { removeFolder, type Store } from './store.ts';

export interface CaseRecord {
  id: string;
  name: string;
  patientId: string | null;
  patientName: string | null;
  patientCode: string | null;
  notes: string;
  tags: string[];
  /** A case file's contents. It may be unfinished, as a scan with no seed is. */
  document: CaseDocument;
  createdAt: string;
  updatedAt: string;
  /** When it was put in the trash. */
  trashedAt: string | null;
}

/** What the library knows of a case beyond its document. What is absent stays as it is. */
export interface CaseDetails {
  name?: string;
  /** One of the library's, by its `id`; one by name and code; or none. */
  patient?: { id: string } | Patient | null;
  notes?: string;
  tags?: string[];
  inTrash?: boolean;
}

export interface NewCase extends Pick<CaseDetails, 'patient' | 'notes' | 'tags'> {
  document: CaseDocument;
  /** A staged folder with the inputs that the document names; it becomes the case's folder. */
  folder: string;
  /** Identifies a case file and its inputs, so that filing it again adds a run and not a second case. */
  originHash?: string;
}

export const CASE_IS_RUNNING = 'This case is running. Wait for it to finish, or cancel the run.';

type Row = Omit<CaseRecord, 'document' | 'tags'> & { document: string; tags: string };

const SELECT = `
  SELECT cases.id, cases.name, patient_id AS patientId, patients.name AS patientName, code AS patientCode, notes,
    (SELECT json_group_array(tag) FROM case_tags WHERE case_id = cases.id) AS tags, document,
    created_at AS createdAt, updated_at AS updatedAt, trashed_at AS trashedAt
  FROM cases LEFT JOIN patients ON patients.id = patient_id`;

const toRecord = (row: Row): CaseRecord => ({ ...row, tags: JSON.parse(row.tags), document: JSON.parse(row.document) });
const nameOf = (document: CaseDocument): string => document.name?.trim() || 'Untitled case';

export class Cases {
  private readonly database: Database;
  private readonly store: Store;

  constructor(database: Database, store: Store) {
    this.database = database;
    this.store = store;
  }

  /** `alsoRecord` is part of the same transaction. */
  async add(
    { document, folder, originHash, ...details }: NewCase,
    alsoRecord?: (id: string) => void,
  ): Promise<CaseRecord> {
    const id = randomUUID();
    return this.publish(id, folder, () => {
      const now = new Date().toISOString();
      this.database
        .prepare(
          'INSERT INTO cases (id, name, document, origin_hash, created_at, updated_at) VALUES (?, ?, ?, ?, ?, ?)',
        )
        .run(id, nameOf(document), JSON.stringify(document), originHash ?? null, now, now);
      alsoRecord?.(id);
      return this.describe(id, details);
    });
  }

  /** Makes a staged folder a case's, and then calls `record` in a transaction. Both happen, or neither. */
  async publish<Result>(id: string, folder: string, record: () => Result): Promise<Result> {
    const notes = await this.store.pending.note('add', [id]);
    try {
      await publishFolder(folder, this.store.caseFolder(id));
      return this.database.transaction(record).immediate();
    } catch (error) {
      if (!isRecorded(this.database, id)) await removeFolder(this.store.caseFolder(id));
      throw error;
    } finally {
      this.store.pending.forget(notes);
    }
  }

  get(id: string): CaseRecord {
    const row = this.database.prepare<[string], Row>(`${SELECT} WHERE cases.id = ?`).get(id);
    if (!row) throw new NotFoundError('This case is not in the library. It may have been deleted.');
    return toRecord(row);
  }

  findByOrigin(originHash: string): CaseRecord | undefined {
    const row = this.database
      .prepare<[string], Row>(`${SELECT} WHERE origin_hash = ? AND trashed_at IS NULL`)
      .get(originHash);
    return row && toRecord(row);
  }

  /** Those outside the trash, most recently changed first. */
  list(): CaseRecord[] {
    const query = `${SELECT} WHERE trashed_at IS NULL ORDER BY updated_at DESC, cases.rowid DESC`;
    return this.database.prepare<[], Row>(query).all().map(toRecord);
  }

  save(id: string, document: CaseDocument): CaseRecord {
    this.database.transaction(() => {
      this.database
        .prepare('UPDATE cases SET name = ?, document = ?, updated_at = ? WHERE id = ?')
        .run(nameOf(document), JSON.stringify(document), new Date().toISOString(), id);
      refreshListing(this.database, id);
    })();
    return this.get(id);
  }

  describe(id: string, { name, patient, notes, tags, inTrash }: CaseDetails): CaseRecord {
    const { database } = this;
    const set = (column: string, value: string | null): unknown =>
      database.prepare(`UPDATE cases SET ${column} = ? WHERE id = ?`).run(value, id);
    database
      .transaction(() => {
        const before = this.get(id);
        if (name !== undefined && name !== before.name) this.save(id, { ...before.document, name });
        if (notes !== undefined) set('notes', notes);
        if (inTrash !== undefined) set('trashed_at', inTrash ? new Date().toISOString() : null);
        if (patient !== undefined) set('patient_id', patient && this.idOf(patient));
        if (patient !== undefined && before.patientId) forgetPatientsWithoutCases(database);
        if (tags) database.prepare('DELETE FROM case_tags WHERE case_id = ?').run(id);
        for (const tag of tags ?? []) database.prepare('INSERT OR IGNORE INTO case_tags VALUES (?, ?)').run(id, tag);
        refreshListing(database, id);
      })
      .immediate();
    return this.get(id);
  }

  /** With its own copy of the inputs, and no runs. */
  duplicate(id: string): Promise<CaseRecord> {
    const { name, document, patientId, notes, tags } = this.get(id);
    return this.store.withStage(async (folder) => {
      await copyTree(join(this.store.caseFolder(id), 'inputs'), join(folder, 'inputs'));
      const patient = patientId ? { id: patientId } : null;
      return this.add({ document: { ...document, name: `${name} (copy)` }, folder, patient, notes, tags });
    });
  }

  inTrash(): string[] {
    return this.database.prepare<[], string>('SELECT id FROM cases WHERE trashed_at IS NOT NULL').pluck().all();
  }

  /** Those in the trash too. */
  ofPatient(patientId: string): string[] {
    const query = this.database.prepare<[string], string>('SELECT id FROM cases WHERE patient_id = ?');
    return query.pluck().all(this.idOf({ id: patientId }));
  }

  /** For good: with their runs and files, and their patients if no other case is theirs. */
  async remove(...ids: string[]): Promise<void> {
    if (ids.length === 0) return;
    const { database, store } = this;
    const running = database.prepare("SELECT 1 FROM runs WHERE case_id = ? AND state = 'running'");
    const requireRemovable = (id: string): void => {
      if (running.get(this.get(id).id)) throw new InputError(CASE_IS_RUNNING);
    };
    ids.forEach(requireRemovable);
    // On a full disk, this makes the room that deleting the records takes.
    for (const id of ids) await removeFolder(join(store.caseFolder(id), 'cache'));
    const notes = await store.pending.note('remove', ids);
    try {
      database
        .transaction(() => {
          ids.forEach(requireRemovable);
          for (const id of ids) database.prepare('DELETE FROM cases WHERE id = ?').run(id);
          forgetPatientsWithoutCases(database);
        })
        .immediate();
    } catch (error) {
      store.pending.forget(notes);
      throw error;
    }
    for (const id of ids) await removeFolder(store.caseFolder(id));
    eraseTraces(database, store, ids);
    store.pending.forget(notes);
  }

  private idOf(patient: { id: string } | Patient): string {
    if (!('id' in patient)) return findOrAddPatient(this.database, patient);
    if (this.database.prepare('SELECT 1 FROM patients WHERE id = ?').get(patient.id)) return patient.id;
    throw new NotFoundError('This patient is not in the library. Their last case may have been deleted.');
  }
}
