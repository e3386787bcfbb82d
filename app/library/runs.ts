import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Database } from 'better-sqlite3';
import { clearAbandonedPartials } from '../model/abandoned.ts';
import type { RunState } from '../model/library-query.ts';
import type { Summary } from '../model/summary.ts';
import type { CaseDocument } from './document.ts';
import { publishFolder } from './durable.ts';
import { ifStorageAllows, NotFoundError, storageFailure } from './errors.ts';
import { CATALOGUE, readSummary, storeIndices, type RunIndices } from './indices.ts';
import { refreshListing } from './listing.ts';
import { hasEnded, thisProcess, type Owner } from './owner.ts';
import { removeFolder, type Store } from './store.ts';

export type { RunState };

export interface RunRecord {
  id: string;
  caseId: string;
  /** The case as it was when the run began. */
  document: CaseDocument;
  /** The stage at which the run stops early; null for a whole run. */
  until: string | null;
  state: RunState;
  /** Why it was refused or failed. */
  message: string | null;
  createdAt: string;
  finishedAt: string | null;
  /** Of a run that is done. */
  indices: RunIndices | null;
}

type RunKey = Pick<RunRecord, 'id' | 'caseId'>;
type Ending = { state: Exclude<RunState, 'running' | 'done'>; message: string | null };
type Row = Omit<RunRecord, 'document' | 'indices'> & { document: string } & RunIndices;

const SELECT = `
  SELECT id, case_id AS caseId, document, until_stage AS until, state, message, created_at AS createdAt,
    finished_at AS finishedAt, worst_check AS worstCheck, lumen_volume_mL AS lumenVolume_mL, inflow_mL_s,
    pressure_drop_Pa AS pressureDrop_Pa, tawss_Pa, osi, tets, has_thumbnail AS hasThumbnail
  FROM runs LEFT JOIN run_indices ON run_id = id`;

function toRecord({ id, caseId, document, until, state, message, createdAt, finishedAt, ...indices }: Row): RunRecord {
  const record = { id, caseId, document: JSON.parse(document), until, state, message, createdAt, finishedAt };
  return { ...record, indices: state === 'done' ? indices : null };
}

export class Runs {
  private readonly database: Database;
  private readonly store: Store;
  /** How runs ended while the disk was too full to record it. */
  private readonly unrecorded = new Map<string, Ending>();

  constructor(database: Database, store: Store) {
    this.database = database;
    this.store = store;
  }

  /** Records that this process is running a case. */
  begin(caseId: string, document: CaseDocument, until?: string): RunRecord {
    const id = randomUUID();
    const { host, pid } = thisProcess;
    this.database
      .prepare(
        `INSERT INTO runs (id, case_id, document, until_stage, state, owner_host, owner_pid, created_at)
         VALUES (?, ?, ?, ?, 'running', ?, ?, ?)`,
      )
      .run(id, caseId, JSON.stringify(document), until ?? null, host, pid, new Date().toISOString());
    return this.get(id);
  }

  /** Publishes a staged folder of results, and only then records the run as done. */
  async finish({ id, caseId }: RunRecord, results: string): Promise<void> {
    const summary = await readSummary(results);
    await publishFolder(results, this.store.runFolder(caseId, id));
    try {
      this.recordDone({ id, caseId }, summary);
    } catch (error) {
      await removeFolder(this.store.runFolder(caseId, id));
      throw error;
    }
  }

  /** Records a run that was finished elsewhere, and whose results are already in their folder. */
  adopt(
    { id, caseId, document, until, createdAt, finishedAt }: Omit<RunRecord, 'state' | 'message' | 'indices'>,
    summary: Summary,
  ): void {
    this.database
      .prepare(
        `INSERT INTO runs (id, case_id, document, until_stage, state, owner_host, owner_pid, created_at, finished_at)
         VALUES (?, ?, ?, ?, 'done', '', 0, ?, ?)`,
      )
      .run(id, caseId, JSON.stringify(document), until, createdAt, finishedAt);
    storeIndices(this.database, id, summary);
    refreshListing(this.database, caseId);
  }

  /** Reads the summaries of runs that were stored with another list of indices. */
  reindex(): void {
    const stale = this.database
      .prepare<[string], RunKey>(
        'SELECT id, case_id AS caseId FROM run_indices JOIN runs ON id = run_id WHERE catalogue IS NOT ?',
      )
      .all(CATALOGUE);
    if (stale.length === 0) return;
    this.database
      .transaction(() => {
        for (const run of stale) {
          try {
            storeIndices(this.database, run.id, this.storedSummary(run));
          } catch (error) {
            // One damaged result must not close the library. Opening that run says what is wrong.
            if (storageFailure(error)) throw error;
          }
        }
      })
      .immediate();
  }

  end(id: string, state: Ending['state'], message: string | null = null): void {
    this.unrecorded.set(id, { state, message });
    ifStorageAllows(() => {
      this.setState(id, state, message);
      this.unrecorded.delete(id);
    });
  }

  /** For a finished run whose results turned out to be damaged. */
  markLost(id: string): void {
    const { database } = this;
    const message = 'Some of its result files were lost or damaged. Run the case again.';
    database.transaction(() => {
      database.prepare("UPDATE runs SET state = 'failed', message = ? WHERE id = ?").run(message, id);
      for (const table of ['run_indices', 'run_values'])
        database.prepare(`DELETE FROM ${table} WHERE run_id = ?`).run(id);
      refreshListing(database, this.get(id).caseId);
    })();
  }

  get(id: string): RunRecord {
    const row = this.database.prepare<[string], Row>(`${SELECT} WHERE id = ?`).get(id);
    if (!row) throw new NotFoundError('This run is not in the library. Its case may have been deleted.');
    return this.read(row);
  }

  /** Newest first. */
  ofCase(caseId: string): RunRecord[] {
    const query = this.database.prepare<[string], Row>(`${SELECT} WHERE case_id = ? ORDER BY runs.rowid DESC`);
    return query.all(caseId).map(this.read);
  }

  /** Newest first. */
  list(): RunRecord[] {
    return this.database.prepare<[], Row>(`${SELECT} ORDER BY runs.rowid DESC`).all().map(this.read);
  }

  /** Oldest first. */
  running(): RunRecord[] {
    const query = this.database.prepare<[], Row>(`${SELECT} WHERE state = 'running' ORDER BY runs.rowid`);
    return query
      .all()
      .map(this.read)
      .filter(({ state }) => state === 'running');
  }

  /** Ends the runs of processes that died. */
  markInterrupted(): void {
    for (const [id, { state, message }] of [...this.unrecorded]) this.end(id, state, message);
    const running = this.database.prepare<[], Owner & RunKey & { createdAt: string }>(
      `SELECT id, case_id AS caseId, owner_host AS host, owner_pid AS pid, created_at AS createdAt
       FROM runs WHERE state = 'running'`,
    );
    for (const run of running.all()) if (hasEnded(run, Date.parse(run.createdAt))) this.settle(run);
  }

  /** Results that were published are whole, so that run lacks only its record. */
  private settle(run: RunKey): void {
    try {
      this.recordDone(run, this.storedSummary(run));
    } catch (error) {
      if (storageFailure(error)) return;
      clearAbandonedPartials(this.store.stagesFolder(run.caseId));
      this.end(run.id, 'interrupted');
    }
  }

  private storedSummary({ id, caseId }: RunKey): Summary {
    return JSON.parse(readFileSync(join(this.store.runFolder(caseId, id), 'summary.json'), 'utf8'));
  }

  private recordDone({ id, caseId }: RunKey, summary: Summary): void {
    this.database
      .transaction(() => {
        storeIndices(this.database, id, summary);
        this.setState(id, 'done', null);
        refreshListing(this.database, caseId);
      })
      .immediate();
  }

  private setState(id: string, state: RunState, message: string | null): void {
    this.database
      .prepare("UPDATE runs SET state = ?, message = ?, finished_at = ? WHERE id = ? AND state = 'running'")
      .run(state, message, new Date().toISOString(), id);
  }

  private readonly read = (row: Row): RunRecord => ({ ...toRecord(row), ...this.unrecorded.get(row.id) });
}
