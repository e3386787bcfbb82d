import { resolve } from 'node:path';
import type { Database } from 'better-sqlite3';
import { backUp } from './backup.ts';
import { Cases } from './cases.ts';
import { checkLibrary, type CheckReport } from './check.ts';
import { openDatabase } from './database.ts';
import { settleAbandonedChanges } from './erase.ts';
import { ifStorageAllows } from './errors.ts';
import { listUnlistedCases } from './listing.ts';
import { restore, type Restored } from './restore.ts';
import { Runs } from './runs.ts';
import { Search } from './search.ts';
import { Store } from './store.ts';

/** A folder of patients, cases and runs: records in SQLite, bulk files beside it. It is created if it is missing. */
export class Library {
  readonly folder: string;
  readonly store: Store;
  readonly cases: Cases;
  readonly runs: Runs;
  readonly search: Search;
  private readonly database: Database;

  constructor(folder: string) {
    this.folder = resolve(folder);
    this.database = openDatabase(this.folder);
    this.store = new Store(this.folder);
    this.cases = new Cases(this.database, this.store);
    this.runs = new Runs(this.database, this.store);
    this.search = new Search(this.database);
    this.recover();
    ifStorageAllows(() => this.runs.reindex());
    ifStorageAllows(() => listUnlistedCases(this.database));
  }

  /** Clears up after processes that died, and leaves the work of living ones alone. */
  private recover(): void {
    ifStorageAllows(() => this.store.clearAbandoned());
    ifStorageAllows(() => settleAbandonedChanges(this.database, this.store));
    ifStorageAllows(() => this.runs.markInterrupted());
  }

  /** No other process writes between what `work` reads and what it writes. */
  exclusively<Result>(work: () => Result): Result {
    return this.database.transaction(work).immediate();
  }

  check(): Promise<CheckReport> {
    this.recover();
    return checkLibrary(this.database, this.store);
  }

  backUp(folder: string): Promise<CheckReport & { path: string }> {
    return backUp(this.database, this.store, folder);
  }

  async restore(backup: string): Promise<Restored> {
    this.recover();
    const restored = await restore(this.database, this.store, this.cases, backup);
    this.runs.reindex();
    return restored;
  }

  close(): void {
    this.database.close();
  }
}
