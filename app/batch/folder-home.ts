import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { mkdir, rename } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { JobCancelled, type JobQueue } from '../jobs/queue.ts';
import { fileRun, hashOrigin } from '../library/file-run.ts';
import { indicesOf, readSummary } from '../library/indices.ts';
import { localise, patientOfCopy, withCompanions } from '../library/inputs.ts';
import { Library } from '../library/library.ts';
import { pathWithin } from '../library/paths.ts';
import { removeFolder } from '../library/store.ts';
import type { Outcome } from '../model/batch.ts';
import { ComputationError, InputError } from '../model/errors.ts';
import { PRIVATE_FOLDER, type RunRequest } from '../model/job.ts';
import type { Summary } from '../model/summary.ts';
import { sweepTag } from '../model/sweep.ts';
import { VERSION } from '../model/version.ts';
import { Batch, failureOf, readJson, writeWhole, type BatchRun, type Home, type Subject } from './batch.ts';
import { hashNumbers } from './run-numbers.ts';

const asWritten = (path: string): string => path;

/** Undefined if an input is missing, which the run itself explains. */
async function hashInputs({ record }: Batch, { document }: BatchRun): Promise<string | undefined> {
  try {
    const inputs = localise(document!, asWritten).originals.flatMap(withCompanions);
    return await hashOrigin(JSON.stringify([VERSION, record.until]), inputs);
  } catch {
    return undefined;
  }
}

const ledgerOf = (results: string): string => join(results, PRIVATE_FOLDER, 'written.json');

const writtenIn = (results: string): string[] =>
  [ledgerOf(results), join(results, 'summary.json')].flatMap(
    (path) => readJson<{ files?: string[] }>(path)?.files ?? [],
  );

/** As a run does, this removes the results of an earlier one, and makes way for `files` if they replace no other. */
function clearResults(results: string, files: string[] = []): void {
  const earlier = writtenIn(results);
  const foreign = files.find((name) => !earlier.includes(name) && existsSync(join(results, name)));
  if (foreign)
    throw new InputError(`${join(results, foreign)}: a result would replace this file, which no run wrote. Move it.`);
  if (earlier.length + files.length === 0) return;
  mkdirSync(dirname(ledgerOf(results)), { recursive: true });
  writeWhole(ledgerOf(results), JSON.stringify({ files: [...new Set([...earlier, ...files])] }));
  for (const name of ['summary.json', ...earlier]) rmSync(pathWithin(results, name), { force: true });
}

async function replaceResults(from: string, to: string): Promise<void> {
  const { files } = await readSummary(from);
  clearResults(to, files);
  for (const name of [...files.filter((each) => each !== 'summary.json'), 'summary.json']) {
    await mkdir(dirname(join(to, name)), { recursive: true });
    await rename(join(from, name), join(to, name));
  }
}

/** A batch of case files, each with a folder of results under `folder`. Their documents have absolute paths. */
export class FolderHome implements Home {
  readonly folder: string;
  private readonly queue: JobQueue;
  private readonly solve: (request: RunRequest) => Promise<Summary>;

  constructor(folder: string, queue: JobQueue, solve: FolderHome['solve']) {
    this.folder = resolve(folder);
    this.queue = queue;
    this.solve = solve;
  }

  fileOf(key: string): string {
    return pathWithin(join(this.folder, PRIVATE_FOLDER, 'runs'), `${key}.json`);
  }

  resultsOf({ key }: BatchRun): string {
    return pathWithin(this.folder, key);
  }

  /** Gives a batch these runs. One whose settings and inputs are unchanged keeps its results, or its job. */
  async replan(batch: Batch, planned: BatchRun[]): Promise<Batch> {
    const runs: BatchRun[] = [];
    for (const run of planned) {
      const inputsHash = await hashInputs(batch, run);
      const before = readJson<BatchRun>(this.fileOf(run.key));
      const isSame =
        inputsHash !== undefined &&
        before?.inputsHash === inputsHash &&
        before.caseFile === run.caseFile &&
        isDeepStrictEqual(before.document, JSON.parse(JSON.stringify(run.document)));
      const isLost = before?.state === 'done' && !(await this.stillHasResults(before));
      const isUnwatched = before?.state !== 'done' && !batch.record.keys.includes(run.key);
      runs.push(isSame && !isLost && !isUnwatched ? before : { ...run, inputsHash });
    }
    mkdirSync(join(this.folder, PRIVATE_FOLDER, 'runs'), { recursive: true });
    const replanned = new Batch(this, batch.record, runs);
    replanned.save();
    return replanned;
  }

  /** They may have been removed, or replaced by those of a `hemodesk run` with other settings. */
  private async stillHasResults(run: BatchRun): Promise<boolean> {
    const found = await hashNumbers(this.resultsOf(run));
    return found !== undefined && found === (run.numbersHash ?? found);
  }

  async withScratch<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
    const scratch = join(this.folder, PRIVATE_FOLDER, 'scratch');
    await removeFolder(scratch);
    await mkdir(scratch);
    return work(scratch).finally(() => removeFolder(scratch));
  }

  async runHere(batch: Batch, run: BatchRun): Promise<Outcome> {
    const cacheDir = join(this.folder, PRIVATE_FOLDER, 'cache');
    const request = { outDir: this.resultsOf(run), until: batch.record.until, cacheDir, isCacheShared: true };
    // The user's own file may be edited while it waits its turn, and then would not be what is filed.
    const caseFile = join(this.folder, PRIVATE_FOLDER, 'running.json');
    try {
      writeWhole(caseFile, JSON.stringify(run.document));
      const summary = await this.solve({ ...request, caseFile });
      return { ...(await this.file(batch, run)), state: 'done', worstCheck: indicesOf(summary).worstCheck };
    } catch (error) {
      if (error instanceof JobCancelled) throw error;
      const { state, message } = failureOf(error);
      return { state, message: message!.replaceAll(`${caseFile}: `, '') };
    }
  }

  async subjectOf({ document }: BatchRun): Promise<Subject> {
    return { document: document!, locate: asWritten, patient: await patientOfCopy(document!, '', this.queue) };
  }

  async keep(batch: Batch, run: BatchRun, results: string): Promise<Partial<BatchRun>> {
    await replaceResults(results, this.resultsOf(run));
    return this.file(batch, run);
  }

  /** If the job fails, the results of other settings must not be left to pass for its own. */
  noteSubmission(run: BatchRun): void {
    clearResults(this.resultsOf(run));
  }

  /** Files the runs that were done before the batch was given its library. */
  async fileEarlierRuns(batch: Batch): Promise<void> {
    const { library } = batch.record;
    for (const run of batch.runs.filter(({ state, filedIn }) => library && state === 'done' && filedIn !== library)) {
      const filed = await this.file(batch, run).catch(failureOf);
      batch.change(run, { state: 'done', worstCheck: run.worstCheck, ...filed });
    }
  }

  private async file(batch: Batch, run: BatchRun): Promise<Partial<BatchRun>> {
    if (!batch.record.library) return { filedIn: undefined };
    if ((await hashInputs(batch, run)) !== run.inputsHash) {
      throw new ComputationError('An input changed while it ran, so it was not filed. Run the batch again.');
    }
    const library = new Library(batch.record.library);
    try {
      const asRun = { path: run.caseFile!, document: run.document!, locate: asWritten };
      const { caseId } = await fileRun(library, { caseFile: asRun, outDir: this.resultsOf(run) });
      const tags = Object.keys(run.settings ?? {}).map(sweepTag);
      library.cases.describe(caseId, { tags: [...library.cases.get(caseId).tags, ...tags] });
      return { filedIn: batch.record.library };
    } finally {
      library.close();
    }
  }
}
