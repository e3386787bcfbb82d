import { readFile, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { failureOf, type Batch } from '../batch/batch.ts';
import { sourcePath } from '../library/document.ts';
import { indicesOf, readSummary } from '../library/indices.ts';
import { hasFailed, type Outcome } from '../model/batch.ts';
import type { Check } from '../model/check.ts';
import { FIGURES_FILE } from '../model/report-figures.ts';
import type { Summary } from '../model/summary.ts';
import { VERSION } from '../model/version.ts';
import { writeReports } from '../report/write.ts';
import { outcomeOfJob } from './job-state.ts';
import { CommandFailed, Unreachable } from './shell.ts';
import type { Slurm } from './slurm.ts';

type SentRun = Batch['onCluster'][number];

const WRITTEN_HERE = /^(summary\.json|report\.(html|pdf))$/;

/** Gives a summary back what de-identification took from its case: the names, and the warnings about the scan. */
export function reidentified(summary: Summary, { document, sent }: Pick<SentRun, 'document' | 'sent'>): Summary {
  const file = basename(sourcePath(document!));
  const lost = [...new Set(sent.warnings)].filter((text) => !summary.checks.some(({ message }) => message === text));
  const checks = lost.map((message): Check => ({ name: 'scan', level: 'warning', message }));
  if (summary.version !== VERSION) {
    const message = `The cluster solved this with Hemodesk ${summary.version}, and this is ${VERSION}.`;
    checks.push({ name: 'cluster-version', level: 'warning', message });
  }
  return {
    ...summary,
    name: document!.name ?? file,
    source: { ...summary.source, file },
    checks: [...checks, ...summary.checks],
  };
}

function collect(batch: Batch, slurm: Slurm, run: SentRun): Promise<Outcome> {
  return batch.home.withScratch(async (results) => {
    await slurm.download(run.sent.name, ['summary.json'], results);
    const summary = reidentified(await readSummary(results), run);
    const fetched = summary.files.filter((name) => !WRITTEN_HERE.test(name));
    await slurm.download(run.sent.name, fetched, results);
    if (fetched.includes(FIGURES_FILE)) {
      await writeReports(results, summary, JSON.parse(await readFile(join(results, FIGURES_FILE), 'utf8')));
    }
    await writeFile(join(results, 'summary.json'), `${JSON.stringify(summary, undefined, 2)}\n`);
    const kept = await batch.home.keep(batch, run, results);
    return batch.withNumbersHash(run, { ...kept, state: 'done', worstCheck: indicesOf(summary).worstCheck });
  });
}

/** Files that cannot be removed yet cost only space, and go with the batch's folder. */
const ifRemovable = (error: unknown): false => {
  if (error instanceof CommandFailed) return false;
  throw error;
};

/** Asks once how the batch's jobs are going, and collects those that have finished. */
export async function collectFinished(batch: Batch, slurm: Slurm, stop?: AbortSignal): Promise<void> {
  const runs = batch.onCluster;
  if (runs.length === 0) return;
  const { jobs, logs } = await slurm.look(runs.map(({ sent }) => sent.name));
  for (const [at, run] of runs.entries()) {
    // Tasks that were cancelled together before they began are listed under their array's number alone.
    const listed = jobs.get(run.sent.job) ?? (logs[at] ? undefined : jobs.get(run.sent.job.split('_')[0]));
    let outcome = outcomeOfJob(listed, logs[at]);
    if (outcome.state === 'done') {
      outcome = await collect(batch, slurm, run).catch((error) => {
        if (error instanceof Unreachable || stop?.aborted) throw error;
        return failureOf(error);
      });
    }
    if (outcome.state !== run.state || outcome.message !== run.message) batch.change(run, outcome);
    if (hasFailed(outcome)) batch.home.noteFailure?.(run);
    if (outcome.state === 'done') await slurm.remove(run.sent.name).catch(ifRemovable);
  }
  // A run that did not finish needs its inputs and checkpoints there.
  if (batch.runs.every(({ state, sent }) => state === 'done' || (!sent && state !== 'waiting'))) {
    if ((await slurm.remove().catch(ifRemovable)) !== false) batch.update({ isOnCluster: false });
  }
}
