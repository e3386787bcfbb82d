import { createHash } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { JobCancelled, type JobQueue } from '../jobs/queue.ts';
import { readCaseFile } from '../library/case-file.ts';
import { mapPaths } from '../library/document.ts';
import { sweepPoints, type Axis } from '../model/sweep.ts';
import { isTwoPhase } from '../model/written-study.ts';
import { failureOf, writeWhole, type BatchRun } from './batch.ts';

const shortHash = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 6);

const asFolderName = (text: string): string =>
  text
    .replace(/[^\p{L}\d.+-]+/gu, '_')
    .replace(/^[._-]+|[._]+$/g, '')
    .slice(0, 60) || 'case';

/** `a.json` and `a/case.json` both give `a`, and `a/rest.json` gives `a-rest`. */
function titleOf(top: string, caseFile: string): string {
  const parts = (relative(top, caseFile) || basename(caseFile)).replace(/\.json$/i, '').split(sep);
  return asFolderName((parts.length > 1 && parts.at(-1) === 'case' ? parts.slice(0, -1) : parts).join('-'));
}

/** A run for each case file under `top`. One that cannot be read is refused, and has no document. */
export async function planCases(queue: JobQueue, top: string, caseFiles: string[]): Promise<BatchRun[]> {
  const titles = caseFiles.map((file) => titleOf(top, file));
  const alike = Map.groupBy(titles, (title) => title.toLowerCase());
  const runs: BatchRun[] = [];
  for (const [at, caseFile] of caseFiles.entries()) {
    const isAlone = alike.get(titles[at].toLowerCase())!.length === 1;
    const key = isAlone ? titles[at] : `${titles[at]}-${shortHash(relative(top, caseFile))}`;
    try {
      const { document, locate } = await readCaseFile(queue, caseFile);
      runs.push({ key, caseFile, name: document.name!, state: 'waiting', document: mapPaths(document, locate) });
    } catch (error) {
      if (error instanceof JobCancelled) throw error;
      runs.push({ key, caseFile, name: basename(caseFile), ...failureOf(error) });
    }
  }
  return runs;
}

/** A run for each combination. Its folder is named after its values, so it stays the same when the sweep grows. */
export async function planSweep(queue: JobQueue, caseFile: string, axes: Axis[], out: string): Promise<BatchRun[]> {
  const base = await readCaseFile(queue, caseFile);
  const locate = (written: string): string => base.locate(written) ?? resolve(dirname(base.path), written);
  return sweepPoints(base.document, axes).map(({ settings, document, problem }) => {
    const key = `${asFolderName(Object.values(settings).join('-'))}-${shortHash([base.path, settings])}`;
    const run = { key, settings, name: document.name };
    if (problem) return { ...run, state: 'refused', message: problem };
    return { ...run, state: 'waiting', caseFile: resolve(out, key, 'case.json'), document: mapPaths(document, locate) };
  });
}

/** Returns the keys of the runs that can have none, and go without. */
export function askForErrorBars(runs: BatchRun[]): string[] {
  const without: string[] = [];
  for (const { key, document } of runs) {
    if (document && isTwoPhase(document)) without.push(key);
    else if (document) document.errorBars ||= true;
  }
  return without;
}

/** Gives each point of a sweep a case file beside its results, from which it can also be run alone. */
export function writeSweptCases(runs: BatchRun[], out: string): void {
  for (const { key, settings, document } of runs) {
    if (!settings || !document) continue;
    mkdirSync(join(out, key), { recursive: true });
    writeWhole(join(out, key, 'case.json'), `${JSON.stringify(document, undefined, 2)}\n`);
  }
}
