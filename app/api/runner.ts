import { JobCancelled, type Job, type JobQueue } from '../jobs/queue.ts';
import { CASE_IS_RUNNING } from '../library/cases.ts';
import type { CaseDocument } from '../library/document.ts';
import { storageFailure } from '../library/errors.ts';
import type { Library } from '../library/library.ts';
import type { RunRecord } from '../library/runs.ts';
import { parseCase } from '../model/case.ts';
import { solvesFlow } from '../model/case-wall-study.ts';
import { InputError } from '../model/errors.ts';
import type { JobProgress } from '../model/job.ts';
import type { StepSample } from '../model/progress.ts';
import type { StopStage } from '../model/stages.ts';
import type { Summary } from '../model/summary.ts';
import { withStagedCase } from './staged-case.ts';
import type { Estimate, QueuedRun, RunEvent } from './messages.ts';
import { RunHistory } from './run-history.ts';

interface ActiveRun {
  /** Its reason is the state in which the run ends. */
  stop: AbortController;
  ended: Promise<void>;
  progress?: JobProgress;
  history: RunHistory;
  /** The case whose stored stages it shares, in a sweep. */
  cacheOf?: string;
}

/** Runs the library's cases through the job queue and records how each run ends. */
export class Runner {
  private readonly active = new Map<string, ActiveRun>();
  private estimating?: Job<Summary>;
  private readonly library: Library;
  private readonly queue: JobQueue;

  constructor(library: Library, queue: JobQueue) {
    this.library = library;
    this.queue = queue;
  }

  start(caseId: string, until?: StopStage, cacheOf?: string): RunRecord {
    const { document } = this.library.cases.get(caseId);
    parseCase(document);
    const run = this.library.exclusively(() => {
      this.requireIdle(caseId);
      return this.library.runs.begin(caseId, document, until);
    });
    this.estimating?.cancel();
    const stop = new AbortController();
    const ended = this.execute(run, until, stop.signal, cacheOf).finally(() => this.active.delete(run.id));
    this.active.set(run.id, { stop, ended, history: new RunHistory(), cacheOf });
    return run;
  }

  /** Runs a case of a batch to its end. The reason of `stop` is the state in which the run then ends. */
  async complete(caseId: string, cacheOf?: string, stop?: AbortSignal): Promise<RunRecord> {
    const { id } = this.start(caseId, undefined, cacheOf);
    const run = this.active.get(id)!;
    const abort = (): void => run.stop.abort(stop!.reason);
    stop?.addEventListener('abort', abort);
    if (stop?.aborted) abort();
    await run.ended;
    stop?.removeEventListener('abort', abort);
    return this.library.runs.get(id);
  }

  /** The reduced model's answer for a document as it is being edited. It is not recorded, and ends the one before. */
  async estimate(caseId: string, document: CaseDocument): Promise<Estimate> {
    const { id } = this.library.cases.get(caseId);
    try {
      const theCase = parseCase(document);
      if (theCase.perfusion || theCase.twoPhase)
        return { problem: `A ${theCase.study} study has no reduced model. Run it instead.` };
      if (!solvesFlow(theCase)) return { problem: 'This wall study solves no flow, so there is none to estimate.' };
      if (theCase.fsi?.coupling === 'monolithic')
        return { problem: 'Monolithic coupling has no reduced model. Run it instead.' };
      return await withStagedCase(this.library.store, id, document, async (request) => {
        this.estimating?.cancel();
        this.estimating = this.queue.submit('estimate', request);
        return { summary: await this.estimating.result };
      });
    } catch (error) {
      return error instanceof JobCancelled ? {} : { problem: (error as Error).message };
    }
  }

  requireIdle(caseId: string): void {
    this.library.runs.markInterrupted();
    if (this.library.runs.ofCase(caseId).some(({ state }) => state === 'running')) {
      throw new InputError(CASE_IS_RUNNING);
    }
    if ([...this.active.values()].some(({ cacheOf }) => cacheOf === caseId)) {
      throw new InputError('A sweep of this case is running. Wait for it to finish, or cancel it.');
    }
  }

  /** Deletes cases for good, once no estimate can write to their caches any more. */
  async remove(caseIds: string[]): Promise<void> {
    this.library.runs.markInterrupted();
    this.estimating?.cancel();
    await Promise.allSettled([this.estimating?.result]);
    await this.library.cases.remove(...caseIds);
  }

  status(runId: string): RunEvent {
    if (!this.active.has(runId)) this.library.runs.markInterrupted();
    const { state } = this.library.runs.get(runId);
    return { state, progress: state === 'running' ? this.active.get(runId)?.progress : undefined };
  }

  /** The solver's steps so far; none once the run has ended. */
  steps(runId: string): StepSample[] {
    return this.active.get(this.library.runs.get(runId).id)?.history.samples ?? [];
  }

  /** Oldest first, which is the order of their turns. */
  queued(): QueuedRun[] {
    const { runs, cases } = this.library;
    runs.markInterrupted();
    return runs.running().map(({ id, caseId, until }) => ({
      id,
      caseId,
      caseName: cases.get(caseId).name,
      until,
      progress: this.active.get(id)?.progress,
    }));
  }

  async cancel(runId: string): Promise<RunRecord> {
    const run = this.active.get(runId);
    if (!run && this.status(runId).state === 'running') {
      throw new InputError('Another Hemodesk window or command is running this case. Cancel it there.');
    }
    run?.stop.abort('cancelled');
    await run?.ended;
    return this.library.runs.get(runId);
  }

  async close(): Promise<void> {
    const runs = [...this.active.values()];
    for (const { stop } of runs) stop.abort('interrupted');
    await Promise.all(runs.map(({ ended }) => ended));
  }

  private async execute(
    run: RunRecord,
    until: StopStage | undefined,
    stop: AbortSignal,
    cacheOf?: string,
  ): Promise<void> {
    const { store, runs } = this.library;
    try {
      await withStagedCase(store, run.caseId, run.document, async (request) => {
        if (stop.aborted) throw new JobCancelled();
        const onProgress = ({ samples = [], ...progress }: JobProgress): void => {
          const active = this.active.get(run.id)!;
          active.progress = progress;
          for (const sample of samples) active.history.add(sample);
        };
        const shared = cacheOf && { cacheDir: store.stagesFolder(cacheOf), isCacheShared: true };
        const job = this.queue.submit('run', { ...request, ...shared, until }, onProgress);
        stop.addEventListener('abort', () => job.cancel());
        await job.result;
        await runs.finish(run, request.outDir);
      });
    } catch (error) {
      if (error instanceof JobCancelled) runs.end(run.id, stop.reason ?? 'interrupted');
      else
        runs.end(
          run.id,
          error instanceof InputError ? 'refused' : 'failed',
          (storageFailure(error) ?? (error as Error)).message,
        );
    }
  }
}
