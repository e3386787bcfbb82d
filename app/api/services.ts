import type { JobQueue } from '../jobs/queue.ts';
import { NotFoundError } from '../library/errors.ts';
import type { Library } from '../library/library.ts';
import type { Batches } from './batches.ts';
import type { Importer } from './importer.ts';
import type { Runner } from './runner.ts';
import type { Scans } from './scans.ts';
import type { Uploads } from './uploads.ts';

export interface Services {
  library: Library;
  uploads: Uploads;
  importer: Importer;
  scans: Scans;
  runner: Runner;
  batches: Batches;
  queue: JobQueue;
  /** The system's file dialog, where the host has one. */
  pickPath?: (kind: 'file' | 'folder') => Promise<string | undefined>;
}

/** The folder of a finished run. */
export function resultsOf({ runs, store }: Library, runId: string): string {
  const { id, caseId, state } = runs.get(runId);
  if (state !== 'done') throw new NotFoundError('This run has no results, because it did not finish.');
  return store.runFolder(caseId, id);
}
