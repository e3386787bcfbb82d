import { join } from 'node:path';
import type { Library } from '../library/library.ts';
import { pathWithin } from '../library/paths.ts';
import type { RunRecord } from '../library/runs.ts';
import type { Outcome } from '../model/batch.ts';
import { parseCase } from '../model/case.ts';
import { InputError } from '../model/errors.ts';
import { settingText } from '../model/sweep.ts';
import { failureOf, type Batch, type BatchRun, type Home, type Subject } from './batch.ts';

/** Runs a library's case to its end, on the stages of the case `cacheOf` if one is given. */
export type RunCase = (caseId: string, cacheOf?: string, stop?: AbortSignal) => Promise<RunRecord>;

export const batchesFolder = ({ folder }: Library): string => join(folder, 'batches');

/** What the table says of a run is what it was run with, though the case may have been edited since the batch began. */
const asRun = ({ settings }: BatchRun, { id, document }: RunRecord): Partial<BatchRun> => ({
  runId: id,
  settings: settings && Object.fromEntries(Object.keys(settings).map((field) => [field, settingText(document, field)])),
});

/** A batch of a library's cases. What it knows of a case lies in that case's folder, and is deleted with it. */
export class LibraryHome implements Home {
  readonly folder: string;
  private readonly id: string;
  private readonly library: Library;
  private readonly runCase: RunCase;

  constructor(library: Library, id: string, runCase: RunCase) {
    this.folder = pathWithin(batchesFolder(library), id);
    this.id = id;
    this.library = library;
    this.runCase = runCase;
  }

  fileOf(caseId: string): string {
    return join(this.library.store.caseFolder(caseId), `batch-${this.id}.json`);
  }

  resultsOf({ key, runId }: BatchRun): string {
    return this.library.store.runFolder(key, runId!);
  }

  withScratch<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
    return this.library.store.withStage(work);
  }

  async runHere({ record }: Batch, run: BatchRun, stop?: AbortSignal): Promise<Outcome> {
    try {
      await this.subjectOf(run);
      const cacheOf = this.library.cases.list().find(({ id }) => id === record.sweptCase)?.id;
      const ended = await this.runCase(run.key, cacheOf, stop);
      const state = ended.state === 'interrupted' ? 'waiting' : ended.state;
      return {
        ...asRun(run, ended),
        state,
        message: ended.message ?? undefined,
        worstCheck: ended.indices?.worstCheck,
      };
    } catch (error) {
      return failureOf(error);
    }
  }

  async subjectOf({ key }: BatchRun): Promise<Subject> {
    const { document, patientName, patientCode, trashedAt } = this.library.cases.get(key);
    if (trashedAt) throw new InputError('This case is in the trash. Restore it to run it.');
    parseCase(document);
    return {
      document,
      locate: (path) => pathWithin(this.library.store.caseFolder(key), path),
      patient: patientName === null ? null : { name: patientName, code: patientCode },
    };
  }

  async keep(_batch: Batch, run: BatchRun, results: string): Promise<Partial<BatchRun>> {
    const { runs, cases } = this.library;
    const begun = runs.begin(cases.get(run.key).id, run.document!);
    await runs.finish(begun, results).catch((error) => {
      runs.end(begun.id, 'failed', failureOf(error).message);
      throw error;
    });
    return asRun(run, begun);
  }

  noteFailure({ key, document, state, message }: BatchRun): void {
    const { runs, cases } = this.library;
    if (!cases.list().some(({ id }) => id === key)) return;
    runs.end(runs.begin(key, document!).id, state === 'refused' || state === 'cancelled' ? state : 'failed', message);
  }
}
