import type { Database } from 'better-sqlite3';
import { ComputationError } from '../model/errors.ts';
import type { Store } from './store.ts';

export const isRecorded = (database: Database, caseId: string): boolean =>
  database.prepare('SELECT 1 FROM cases WHERE id = ?').get(caseId) !== undefined;

/** Removes what outlives the records and folders of deleted cases. */
export function eraseTraces(database: Database, store: Store, caseIds: string[]): void {
  store.clearCopiesOf(caseIds);
  // secure_delete zeroes a deleted row, but not the copies that it left behind as it moved between pages.
  database.exec('VACUUM');
  const [{ busy }] = database.pragma('wal_checkpoint(TRUNCATE)') as { busy: number }[];
  if (!busy) return;
  throw new ComputationError(
    'The files and records are deleted, but another program is reading the library, so its journal still holds ' +
      'traces of them. Close that program and start Hemodesk again, which erases them.',
  );
}

/** Undoes the additions, and completes the deletions, of processes that died. */
export function settleAbandonedChanges(database: Database, store: Store): void {
  const notes = store.pending.abandoned();
  const unrecorded = notes.filter(({ caseId }) => !isRecorded(database, caseId));
  for (const { caseId } of unrecorded) store.clearCase(caseId);
  const deleted = unrecorded.filter(({ change }) => change === 'remove').map(({ caseId }) => caseId);
  if (deleted.length > 0) eraseTraces(database, store, deleted);
  store.pending.forget(notes);
}
