import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { CaseDocument } from '../library/document.ts';
import { codeOf, storageFailure } from '../library/errors.ts';
import type { Patient } from '../library/patients.ts';
import { isUnderWay, type BatchRow, type Outcome } from '../model/batch.ts';
import { InputError } from '../model/errors.ts';
import { PRIVATE_FOLDER } from '../model/job.ts';
import type { SlurmSettings } from '../model/slurm.ts';
import type { StopStage } from '../model/stages.ts';
import { writeFailure } from '../model/write-failure.ts';
import { hashNumbers } from './run-numbers.ts';

export interface BatchRecord {
  format: 1;
  /** Random, and all that a cluster learns of the batch's name. */
  id: string;
  createdAt: string;
  /** Of its runs, in order. */
  keys: string[];
  until?: StopStage;
  /** Absent if it runs on this computer. */
  slurm?: SlurmSettings;
  /** Whether it has a folder on the cluster. */
  isOnCluster?: boolean;
  /** Where it ran before, and still has one. */
  leftOn?: SlurmSettings[];
  problem?: string;
  /** In a folder of results: the library that its runs are filed in. */
  library?: string;
  /** In a library: the case that was swept, and what never became a case. */
  sweptCase?: string;
  refused?: BatchRow[];
}

export interface BatchRun extends BatchRow {
  /** Its folder among the results, or its case in the library. */
  key: string;
  /** The settings that it is run with. Absent if they cannot be read. */
  document?: CaseDocument;
  /** Its latest job. `name` is that of its files on the cluster; `warnings` are about the scan, whose copy hides them. */
  sent?: { job: string; name: string; warnings: string[] };
  /** Of a run that is done. */
  numbersHash?: string;
  /** In a folder of results: its case file, a hash of its inputs, and the library that has its results. */
  caseFile?: string;
  inputsHash?: string;
  filedIn?: string;
  /** In a library. */
  runId?: string;
}

/** A case as it is to be de-identified. */
export interface Subject {
  document: CaseDocument;
  locate: (written: string) => string;
  patient: Patient | null;
}

/** Where a batch's cases come from and its results go: a folder, or a library. */
export interface Home {
  /** The batch's record and lock are in its private folder. */
  folder: string;
  fileOf(key: string): string;
  resultsOf(run: BatchRun): string;
  withScratch<Result>(work: (folder: string) => Promise<Result>): Promise<Result>;
  runHere(batch: Batch, run: BatchRun, stop?: AbortSignal): Promise<Outcome & Partial<BatchRun>>;
  subjectOf(run: BatchRun): Promise<Subject>;
  /** Takes over the results of a run on a cluster. */
  keep(batch: Batch, run: BatchRun, results: string): Promise<Partial<BatchRun>>;
  /** Told of a run that has been submitted. */
  noteSubmission?(run: BatchRun): void;
  /** Told of a run on a cluster that ended with no results. */
  noteFailure?(run: BatchRun): void;
}

export const newRecord = (): BatchRecord => ({
  format: 1,
  id: randomBytes(6).toString('hex'),
  createdAt: new Date().toISOString(),
  keys: [],
});

export const recordFile = (folder: string): string => join(folder, PRIVATE_FOLDER, 'batch.json');

/** Undefined if there is no such file. */
export function readJson<Stored>(path: string): Stored | undefined {
  try {
    return JSON.parse(readFileSync(path, 'utf8'));
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(codeOf(error))) return undefined;
    throw new InputError(`${path} cannot be read (${(error as Error).message}). Remove it, and start the batch again.`);
  }
}

export function writeWhole(path: string, text: string): void {
  try {
    writeFileSync(`${path}.partial`, text, { flush: true });
    renameSync(`${path}.partial`, path);
  } catch (error) {
    throw writeFailure(path, error);
  }
}

export const failureOf = (error: unknown): Outcome => ({
  state: error instanceof InputError ? 'refused' : 'failed',
  message: (storageFailure(error) ?? (error as Error)).message,
});

/** Many runs and how far each has come. Every change is on the disk at once, so the process may end at any time. */
export class Batch {
  readonly home: Home;
  readonly record: BatchRecord;
  readonly runs: BatchRun[];
  onChange?: (run: BatchRun) => void;

  constructor(home: Home, record: BatchRecord, runs: BatchRun[]) {
    this.home = home;
    this.record = record;
    this.runs = runs;
  }

  static read(home: Home): Batch | undefined {
    const path = recordFile(home.folder);
    const record = readJson<BatchRecord>(path);
    if (record === undefined) return undefined;
    if (record?.format !== 1 || !/^[\da-f]{12}$/.test(record.id)) {
      throw new InputError(`${path} is damaged, or from a newer Hemodesk. Update Hemodesk, or remove it.`);
    }
    const runs = record.keys.flatMap((key) => readJson<BatchRun>(home.fileOf(key)) ?? []);
    return new Batch(home, record, runs);
  }

  /** The runs that Slurm had when it was last asked. */
  get onCluster(): (BatchRun & Required<Pick<BatchRun, 'sent'>>)[] {
    return this.runs.filter((run) => run.sent && isUnderWay(run)) as Batch['onCluster'];
  }

  /** Those to start, or to start again. */
  get unfinished(): BatchRun[] {
    return this.runs.filter((run) => run.document && run.state !== 'done' && !(run.sent && isUnderWay(run)));
  }

  get placesWithFiles(): SlurmSettings[] {
    const { slurm, isOnCluster, leftOn = [] } = this.record;
    return slurm && isOnCluster ? [...leftOn, slurm] : leftOn;
  }

  save(): void {
    for (const run of this.runs) writeWhole(this.home.fileOf(run.key), JSON.stringify(run));
    this.update({ keys: this.runs.map(({ key }) => key) });
  }

  update(change: Partial<BatchRecord>): void {
    writeWhole(recordFile(this.home.folder), JSON.stringify(Object.assign(this.record, change)));
  }

  /** Refuses to lose sight of jobs by turning to another cluster, or to this computer. */
  moveTo(slurm: SlurmSettings | undefined): void {
    const before = this.record.slurm;
    const stays = slurm && before && slurm.ssh === before.ssh && slurm.folder === before.folder;
    if (!stays && this.onCluster.length > 0) {
      throw new InputError(
        'This batch still has jobs on Slurm. Keep its host and remote folder, or collect or cancel them first.',
      );
    }
    this.update({ slurm, problem: undefined, ...(!stays && { isOnCluster: false, leftOn: this.placesWithFiles }) });
  }

  change(run: BatchRun, change: Outcome & Partial<BatchRun>): void {
    const [before, path] = [run.state, this.home.fileOf(run.key)];
    Object.assign(run, { message: undefined, worstCheck: undefined }, change);
    // Its case may have been deleted meanwhile.
    if (existsSync(dirname(path))) writeWhole(path, JSON.stringify(run));
    if (run.state !== before) this.onChange?.(run);
  }

  /** How a run ended and, if it is done, the hash of its numbers. */
  async withNumbersHash(run: BatchRun, ending: Outcome & Partial<BatchRun>): Promise<Outcome & Partial<BatchRun>> {
    if (ending.state !== 'done') return ending;
    return { ...ending, numbersHash: await hashNumbers(this.home.resultsOf({ ...run, ...ending })) };
  }

  /** A sweep of a setting that the study never reads would otherwise pass for a finding that it does not matter. */
  messageOf(run: BatchRun): string | undefined {
    const { state, message, settings = {}, numbersHash } = run;
    if (state !== 'done' || !numbersHash) return message;
    const twin = this.runs.find((other) => other.state === 'done' && other.numbersHash === numbersHash);
    const others = Object.entries(twin?.settings ?? {}).filter(([field, text]) => settings[field] !== text);
    if (others.length === 0) return message;
    const values = others.map(([field, text]) => `${field} = ${text}`).join(' and ');
    return `Every index is exactly as with ${values}, so the change may not have been used.`;
  }

  /** Runs on this computer, one after another, all that is not done. */
  async runHere(stop?: AbortSignal): Promise<void> {
    for (const run of this.unfinished) {
      if (stop?.aborted) return;
      this.change(run, { state: 'running', sent: undefined });
      let outcome: Outcome = { state: 'waiting' };
      try {
        outcome = await this.withNumbersHash(run, await this.home.runHere(this, run, stop));
      } finally {
        this.change(run, outcome);
      }
    }
  }
}
