import { existsSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { Batch, newRecord, recordFile, writeWhole, type BatchRun } from '../batch/batch.ts';
import { findCases } from '../batch/find-cases.ts';
import { FolderHome } from '../batch/folder-home.ts';
import { askForErrorBars, planCases, planSweep, writeSweptCases } from '../batch/folder-plan.ts';
import { resultsCsv } from '../batch/results-csv.ts';
import { cleanClusters, Cluster } from '../cluster/cluster.ts';
import { lockFolder } from '../jobs/folder-lock.ts';
import { JobQueue } from '../jobs/queue.ts';
import { FACE_NOTICE } from '../model/archive.ts';
import { hasFailed, tally } from '../model/batch.ts';
import { InputError } from '../model/errors.ts';
import { doubtsOf } from '../model/library-query.ts';
import { parseSlurmSettings, type SlurmSettings } from '../model/slurm.ts';
import { parseAxis } from '../model/sweep.ts';
import type { RunOptions } from './commands.ts';
import { runInForeground } from './foreground.ts';
import { printLine, withoutControls } from './print.ts';
import { withLibrary } from './with-library.ts';

export interface BatchOptions extends RunOptions, Omit<SlurmSettings, 'folder' | 'command'> {
  slurm?: boolean;
  detach?: boolean;
  remoteFolder?: string;
  remoteCommand?: string;
}

const TABLE = 'results.csv';
const queue = new JobQueue();

const tell = (text: string): void => void process.stderr.write(`${withoutControls(text)}\n`);

const flagOf = (key: string): string => `--${['folder', 'command'].includes(key) ? 'remote-' : ''}${key}`;

function slurmSettingsOf(options: BatchOptions): SlurmSettings | undefined {
  const { ssh, partition, account, time, cores, ranks, memory, remoteFolder, remoteCommand: command, detach } = options;
  const folder = remoteFolder && !ssh && !remoteFolder.startsWith('~') ? resolve(remoteFolder) : remoteFolder;
  const given = { ssh, partition, account, time, cores, ranks, memory, folder, command };
  if (options.slurm) return parseSlurmSettings({ ...given, cores: cores ?? options.threads }, flagOf);
  const idle = Object.entries({ ...given, detach }).find(([, value]) => value !== undefined);
  if (idle) throw new InputError(`${flagOf(idle[0])} is a setting of Slurm. Add --slurm, or leave it out.`);
  return undefined;
}

const homeIn = (out: string, threads?: number): FolderHome =>
  new FolderHome(out, queue, (request) => runInForeground('run', { ...request, threads }));

function printTable(batch: Batch): void {
  const { runs } = batch;
  const width = Math.max(...runs.map(({ key }) => key.length), 3);
  const lines = runs.map((run) => {
    const { key, state, worstCheck = null, sent } = run;
    const notes = [
      ...doubtsOf({ worstCheck, isOutdated: false }),
      ...(batch.messageOf(run)?.split('\n') ?? []),
      ...(sent && state !== 'done' ? [`Job ${sent.job}`] : []),
    ];
    return `${key.padEnd(width)}  ${state.padEnd(9)}  ${notes.join(`\n${' '.repeat(width + 13)}`)}`.trimEnd();
  });
  tell(['', `${'Run'.padEnd(width)}  State      Notes`, ...lines, `${tally(runs)}.`].join('\n'));
  if (runs.some(hasFailed)) process.exitCode = 1;
}

/** The table is written however the work ends. */
async function tabulating(batch: Batch, work: () => Promise<void>): Promise<void> {
  const path = join(batch.home.folder, TABLE);
  batch.onChange = (run) => {
    if (run.state !== 'waiting') tell(`[${batch.runs.indexOf(run) + 1}/${batch.runs.length}] ${run.key}: ${run.state}`);
  };
  try {
    await work();
  } finally {
    writeWhole(path, await resultsCsv(batch));
  }
  printTable(batch);
  printLine(path);
}

async function submit(batch: Batch, { out, detach }: BatchOptions): Promise<void> {
  const cluster = new Cluster(batch);
  if (batch.unfinished.some(({ document }) => document!.source.scan)) tell(`Sending de-identified. ${FACE_NOTICE}`);
  await cluster.submit(queue);
  if (batch.onCluster.length === 0) return;
  tell(`The jobs go on without this command. To collect them later: hemodesk slurm watch ${out}`);
  if (!detach) await cluster.watch();
}

async function start(options: BatchOptions, plan: () => Promise<BatchRun[]>): Promise<void> {
  const { out, until, threads } = options;
  const slurm = slurmSettingsOf(options);
  if (existsSync(join(out, TABLE)) && !existsSync(recordFile(out))) {
    throw new InputError(`${join(out, TABLE)}: the table would replace this file. Move it, or choose another --out.`);
  }
  const planned = await plan();
  if (options.errorBars)
    for (const key of askForErrorBars(planned)) tell(`${key}: a two-phase study has no error bars.`);
  // Opened first, so that a library that cannot be used is refused before the runs.
  if (options.library !== undefined) await withLibrary(options.library, async () => undefined);
  const unlock = lockFolder(out);
  try {
    const home = homeIn(out, threads);
    const earlier = Batch.read(home) ?? new Batch(home, newRecord(), []);
    earlier.moveTo(slurm);
    earlier.update({ until, library: options.library && resolve(options.library) });
    writeSweptCases(planned, home.folder);
    const batch = await home.replan(earlier, planned);
    await tabulating(batch, async () => {
      await home.fileEarlierRuns(batch);
      await (slurm ? submit(batch, options) : batch.runHere());
    });
  } finally {
    unlock();
  }
}

export const sweep = (caseFile: string, options: BatchOptions & { set: string[] }): Promise<void> =>
  start(options, () => planSweep(queue, caseFile, options.set.map(parseAxis), options.out));

export const batch = (path: string, options: BatchOptions): Promise<void> =>
  start(options, () => {
    if (relative(path, options.out) === '') {
      throw new InputError('--out: this is the folder of the cases. Give the results a folder of their own.');
    }
    const { cases, passedOver } = findCases(path);
    for (const file of passedOver) tell(`Passed over ${file}, which is not a case file.`);
    return planCases(queue, resolve(path), cases);
  });

function storedBatch(dir: string): Batch {
  const stored = Batch.read(homeIn(dir));
  if (stored?.record.slurm || stored?.record.leftOn?.length) return stored;
  throw new InputError(`${dir} holds no batch that was sent to Slurm. Give the --out folder of one.`);
}

/** Undefined if another command is at work on the batch. */
function lockIfFree(dir: string): (() => void) | undefined {
  storedBatch(dir);
  try {
    return lockFolder(dir);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export async function onCluster(dir: string, work: (cluster: Cluster) => Promise<void>): Promise<void> {
  const unlock = lockIfFree(dir);
  const stored = storedBatch(dir);
  if (unlock) return tabulating(stored, () => work(new Cluster(stored))).finally(unlock);
  tell('Another command is watching this batch, and last saw this:');
  printTable(stored);
}

export async function cancel(dir: string, keys: string[]): Promise<void> {
  const stored = storedBatch(dir);
  const withJobs = stored.onCluster.map(({ key }) => key);
  const unknown = keys.find((key) => !withJobs.includes(key));
  if (unknown !== undefined) {
    throw new InputError(`No run named "${unknown}" has a job. Those that have: ${withJobs.join(', ') || 'none'}.`);
  }
  const chosen = keys.length > 0 ? keys : withJobs;
  await new Cluster(stored).cancel(chosen);
  tell(chosen.length > 0 ? `Asked Slurm to cancel ${chosen.join(', ')}.` : 'No job is left to cancel.');
}

export async function clean(dir: string): Promise<void> {
  const unlock = lockIfFree(dir);
  if (!unlock) throw new InputError(`${dir}: another command is at work on this batch. Wait for it to end.`);
  await cleanClusters(storedBatch(dir)).finally(unlock);
  tell('Nothing of this batch is left on the cluster.');
}
