import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { Batch, failureOf, newRecord, recordFile, type BatchRun } from '../batch/batch.ts';
import { batchesFolder, LibraryHome } from '../batch/library-home.ts';
import { cleanClusters, Cluster } from '../cluster/cluster.ts';
import { lockFolder } from '../jobs/folder-lock.ts';
import type { JobQueue } from '../jobs/queue.ts';
import { ifStorageAllows, NotFoundError } from '../library/errors.ts';
import type { Library } from '../library/library.ts';
import { namesIn } from '../library/paths.ts';
import { removeFolder } from '../library/store.ts';
import type { BatchRow, BatchView } from '../model/batch.ts';
import { InputError } from '../model/errors.ts';
import type { SlurmSettings } from '../model/slurm.ts';
import type { Runner } from './runner.ts';

export interface BatchCases {
  runs: BatchRun[];
  /** What could not become a case. */
  refused: BatchRow[];
  sweptCase?: string;
}

/** Runs the library's batches, here or on Slurm. Their state is on the disk; this holds only the work in hand. */
export class Batches {
  /** The reason of a `stop` is the state in which a run on this computer ends. */
  private readonly active = new Map<string, { stop: AbortController; ended: Promise<void> }>();
  private readonly library: Library;
  private readonly runner: Runner;
  private readonly queue: JobQueue;

  constructor(library: Library, runner: Runner, queue: JobQueue) {
    this.library = library;
    this.runner = runner;
    this.queue = queue;
  }

  /** Goes on watching the jobs that Slurm had when the app was closed. */
  pickUp(): void {
    for (const { record } of this.all().filter(({ onCluster }) => onCluster.length > 0)) {
      try {
        this.watch(record.id);
      } catch {
        // Another window is watching it, or the library is read-only.
      }
    }
  }

  /** Newest first. */
  list(): BatchView[] {
    return this.all()
      .map((batch) => this.view(batch))
      .sort((a, b) => b.createdAt.localeCompare(a.createdAt));
  }

  get(id: string): Batch {
    const batch = Batch.read(this.homeOf(id));
    if (!batch) throw new NotFoundError('This batch is not in the library. It may have been removed.');
    return batch;
  }

  add({ runs, ...rest }: BatchCases, slurm?: SlurmSettings): Promise<BatchView> {
    const record = { ...newRecord(), ...rest };
    const home = this.homeOf(record.id);
    mkdirSync(dirname(recordFile(home.folder)), { recursive: true });
    new Batch(home, record, runs).save();
    return this.resume(record.id, slurm);
  }

  /** Starts every run that is not done or with Slurm. */
  async resume(id: string, slurm?: SlurmSettings): Promise<BatchView> {
    if (this.active.has(id) && !(slurm && this.get(id).record.slurm)) {
      throw new InputError('This batch is under way. Wait for it, or cancel it.');
    }
    if (this.active.has(id)) this.get(id).moveTo(slurm);
    await this.halt(id, 'interrupted');
    const work = async (batch: Batch, stop: AbortSignal): Promise<void> => {
      if (!slurm) return batch.runHere(stop);
      const cluster = new Cluster(batch, stop);
      // The jobs that are there already are still to be watched.
      await cluster.submit(this.queue).catch((error) => {
        if (stop.aborted || batch.onCluster.length === 0) throw error;
        batch.update({ problem: failureOf(error).message });
      });
      await cluster.watch();
    };
    return this.drive(id, work, (batch) => batch.moveTo(slurm));
  }

  watch(id: string): BatchView {
    if (this.active.has(id)) return this.view(this.get(id));
    return this.drive(id, (batch, stop) => new Cluster(batch, stop).watch());
  }

  /** The whole batch or, on Slurm, the jobs of some of its cases. */
  async cancel(id: string, caseIds?: string[]): Promise<BatchView> {
    const { slurm } = this.get(id).record;
    if (caseIds && !slurm) throw new InputError('This batch runs on this computer. Cancel a single run in the queue.');
    // A case that is being sent would otherwise be submitted afterwards.
    if (!caseIds) await this.halt(id, 'cancelled');
    if (!slurm) return this.view(this.get(id));
    try {
      await new Cluster(this.get(id)).cancel(caseIds);
    } finally {
      this.watch(id);
    }
    return this.view(this.get(id));
  }

  /** Its cases and their results stay. */
  async remove(id: string, leavesCluster = false): Promise<void> {
    if (this.active.has(id)) throw new InputError('This batch is under way. Cancel it first.');
    const batch = this.get(id);
    const unlock = lockFolder(batch.home.folder);
    try {
      if (!leavesCluster) await cleanClusters(batch);
    } finally {
      unlock();
    }
    await removeFolder(batch.home.folder);
    for (const { key } of batch.runs) await removeFolder(batch.home.fileOf(key));
  }

  async close(): Promise<void> {
    await Promise.all([...this.active.keys()].map((id) => this.halt(id, 'interrupted')));
  }

  private async halt(id: string, reason: 'cancelled' | 'interrupted'): Promise<void> {
    this.active.get(id)?.stop.abort(reason);
    await this.active.get(id)?.ended;
  }

  /** Begins work that outlasts the request. Whatever stops it is kept as the batch's problem. */
  private drive(
    id: string,
    work: (batch: Batch, stop: AbortSignal) => Promise<void>,
    prepare = (batch: Batch): void => batch.update({ problem: undefined }),
  ): BatchView {
    const unlock = lockFolder(this.get(id).home.folder, 'Another Hemodesk window is at work on this batch. Use that.');
    try {
      const [batch, stop] = [this.get(id), new AbortController()];
      prepare(batch);
      const ended = (async () => work(batch, stop.signal))()
        .catch((error) => {
          if (!stop.signal.aborted) ifStorageAllows(() => batch.update({ problem: failureOf(error).message }));
        })
        .catch(() => undefined)
        .finally(() => (unlock(), this.active.delete(id)));
      this.active.set(id, { stop, ended });
      return this.view(batch);
    } catch (error) {
      unlock();
      throw error;
    }
  }

  private homeOf(id: string): LibraryHome {
    return new LibraryHome(this.library, id, (caseId, cacheOf, stop) => this.runner.complete(caseId, cacheOf, stop));
  }

  /** A damaged record must not hide the others, or keep the app from starting. */
  private all(): Batch[] {
    return namesIn(batchesFolder(this.library)).flatMap((id) => {
      try {
        return this.get(id);
      } catch {
        return [];
      }
    });
  }

  private view(batch: Batch): BatchView {
    const { id, createdAt, slurm, problem, refused = [] } = batch.record;
    const isActive = this.active.has(id);
    const rows = batch.runs.map((run) => {
      const { key, name, settings, state, worstCheck, sent } = run;
      const message = batch.messageOf(run);
      const wasKilled = state === 'running' && !slurm && !isActive;
      return { caseId: key, name, settings, state: wasKilled ? 'waiting' : state, message, worstCheck, job: sent?.job };
    });
    return {
      id,
      createdAt,
      slurm,
      problem,
      isActive,
      hasRemoteFiles: batch.placesWithFiles.length > 0,
      rows: [...rows, ...refused],
    };
  }
}
