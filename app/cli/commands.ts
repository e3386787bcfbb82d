import { resolve } from 'node:path';
import { lockFolder } from '../jobs/folder-lock.ts';
import type { ExampleName } from '../model/examples.ts';
import type { StopStage } from '../model/stages.ts';
import { formatDuration } from '../report/numbers.ts';
import { readStoredResults } from '../report/stored.ts';
import { describeLeakage } from '../report/wall-conditions.ts';
import { writeReports } from '../report/write.ts';
import { onStopSignal, runInForeground } from './foreground.ts';
import {
  describeCoupling,
  describeErrorBars,
  describeKidney,
  describeRepairs,
  describeStenoses,
  describeTwoPhase,
  describeVerification,
  describeWall,
  outline,
  printJson,
  printLine,
  withoutControls,
} from './print.ts';
import { withLibrary } from './with-library.ts';

export interface RunOptions {
  out: string;
  until?: StopStage;
  threads?: number;
  library?: string;
  errorBars?: boolean;
  cache?: string;
}

async function runAndTell(caseFile: string, { out, until, threads, errorBars, cache }: RunOptions): Promise<string> {
  const shared = cache && { cacheDir: cache, isCacheShared: true };
  const summary = await runInForeground('run', { caseFile, outDir: out, until, threads, errorBars, ...shared });
  const { checks, reused, time_s, kidneys = [], leakage, repair, wallMechanics } = summary;
  const doubts = checks.filter(({ level }) => level !== 'ok');
  const lines = [
    ...doubts.map(
      ({ name, level, message }) => `${level === 'failed' ? 'CHECK FAILED' : 'Warning'} (${name}): ${message}`,
    ),
    ...kidneys.flatMap(describeKidney),
    ...(wallMechanics ? describeWall(wallMechanics) : []),
    ...describeCoupling(summary),
    ...describeTwoPhase(summary),
    ...describeStenoses(summary),
    ...(leakage ? [describeLeakage(leakage)] : []),
    ...(repair ? describeRepairs(repair) : []),
    ...(summary.errorBars ? describeErrorBars(summary.errorBars) : []),
    `Done in ${formatDuration(time_s.total)}${reused.length > 0 ? `, reusing ${reused.join(', ')}` : ''}.`,
  ];
  process.stderr.write(`${withoutControls(lines.join('\n'))}\n`);
  return resolve(out, until ? 'summary.json' : 'report.html');
}

export async function run(caseFile: string, options: RunOptions): Promise<void> {
  if (options.library === undefined) return printLine(await runAndTell(caseFile, options));
  const { fileRun } = await import('../library/file-run.ts');
  // Opened first, so that a library that cannot be used is refused before the run.
  await withLibrary(options.library, async (library) => {
    const result = await runAndTell(caseFile, options);
    // No other run may replace the results while they are copied.
    const unlock = lockFolder(options.out);
    await fileRun(library, { caseFile, outDir: options.out }).finally(unlock);
    printLine(result);
  });
}

export async function report(dir: string): Promise<void> {
  const { summary, figures } = await readStoredResults(dir);
  await writeReports(dir, summary, figures);
  for (const name of ['report.html', 'report.pdf']) printLine(resolve(dir, name));
}

export async function inspect(path: string, { json, sums }: { json?: boolean; sums?: boolean }): Promise<void> {
  const contents = await runInForeground('inspect', { path, sums });
  if (json) printJson(contents);
  else printLine(outline(contents).join('\n'));
}

export async function verify(names: string[], { json, threads }: { json?: boolean; threads?: number }): Promise<void> {
  const results = await runInForeground('verify', { names, threads });
  if (json) printJson(results);
  else printLine(results.map(describeVerification).join('\n'));
  // A skipped problem counts as a failure only if it was asked for by name.
  if (!results.every(({ passed, skipped }) => passed || (skipped && names.length === 0))) process.exitCode = 1;
}

export async function serve(options: { port?: number; library?: string }): Promise<void> {
  const { url, close } = await (await import('../api/serve.ts')).serve(options);
  const stopped = new Promise((stop) => onStopSignal(stop));
  printLine(url);
  await stopped;
  await close();
}

export async function example(dir: string, { name }: { name: ExampleName }): Promise<void> {
  const { caseFile } = await runInForeground('example', { dir, name });
  printLine(resolve(caseFile));
}

export async function demo({ name, ...options }: Partial<RunOptions> & { name: ExampleName }): Promise<void> {
  const out = options.out ?? (name === 'aneurysm' ? 'out/demo' : `out/demo-${name}`);
  const { caseFile } = await runInForeground('example', { dir: out, name });
  await run(caseFile, { ...options, out });
}
