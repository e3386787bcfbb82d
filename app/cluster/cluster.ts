import { setTimeout as sleep } from 'node:timers/promises';
import type { Batch } from '../batch/batch.ts';
import type { JobQueue } from '../jobs/queue.ts';
import { InputError } from '../model/errors.ts';
import { collectFinished } from './collect.ts';
import { sendUnfinished } from './send.ts';
import { Unreachable } from './shell.ts';
import { Slurm } from './slurm.ts';

/** A controller serves everybody, so it is asked less often the longer nothing changes. */
const PAUSE_MS = { least: 1000, most: 30_000, growth: 1.5 };
/** More failed logins than these may get an account locked. */
const TRIES = 4;

/** A batch on Slurm. All that it knows is in the batch's files, so any later process can carry on. */
export class Cluster {
  private readonly batch: Batch;
  private readonly slurm: Slurm;
  private readonly stop?: AbortSignal;

  constructor(batch: Batch, stop?: AbortSignal) {
    const { id, slurm } = batch.record;
    if (!slurm) throw new InputError('This batch does not run on Slurm.');
    this.batch = batch;
    this.slurm = new Slurm(id, slurm, stop);
    this.stop = stop;
  }

  /** Looks first, so that a job that died meanwhile is submitted again too. */
  async submit(queue: JobQueue): Promise<void> {
    await this.collect();
    await sendUnfinished({ batch: this.batch, slurm: this.slurm, queue, stop: this.stop });
  }

  collect(): Promise<void> {
    return collectFinished(this.batch, this.slurm, this.stop);
  }

  /** Collects until no job is left. */
  async watch(): Promise<void> {
    const states = (): string => this.batch.runs.map(({ state }) => state).join();
    for (let [pause, failures] = [PAUSE_MS.least, 0]; ;) {
      const before = states();
      try {
        await this.collect();
        pause = states() === before ? Math.min(pause * PAUSE_MS.growth, PAUSE_MS.most) : PAUSE_MS.least;
        failures = 0;
      } catch (error) {
        if (!(error instanceof Unreachable)) throw error;
        if (++failures === TRIES)
          throw new Unreachable(`${error.message}\nThe jobs go on, and can be collected later.`);
        pause = PAUSE_MS.most;
      }
      if (this.batch.onCluster.length === 0) return;
      await sleep(pause, undefined, { signal: this.stop });
    }
  }

  /** Those with the given keys, or all. It changes no record, so another process may be watching. */
  cancel(keys?: string[]): Promise<void> {
    const chosen = this.batch.onCluster.filter(({ key }) => keys?.includes(key) ?? true);
    const names = new Map(chosen.map(({ sent }) => [sent.job, sent.name]));
    return this.slurm.cancel((job) => !keys || names.has(job), names);
  }
}

/** Removes a batch's inputs, logs and checkpoints from every cluster that it has been on. */
export async function cleanClusters(batch: Batch): Promise<void> {
  if (batch.onCluster.length > 0) {
    throw new InputError('This batch still has jobs on Slurm. Collect or cancel them first.');
  }
  for (const settings of batch.placesWithFiles) {
    const slurm = new Slurm(batch.record.id, settings);
    await slurm.cancel(() => true);
    await slurm.remove();
  }
  batch.update({ isOnCluster: false, leftOn: [] });
}
