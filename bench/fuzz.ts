import { packageFile } from '../app/model/package-root.ts';
import type { BenchFigure } from './figure.ts';
import type { Trial } from './fuzz-worker.ts';
import { runWatched } from './limits-watchdog.ts';
import { inTemporaryFolder } from './peer-process.ts';

const INPUTS = Number(process.env.FUZZ_INPUTS ?? 10_000);
/** In seconds: an input that takes longer has hung. */
const MOST_SILENCE = 20;

/** One process tries a target's inputs. If one of them ends it, another goes on from the next. */
async function fuzz(name: string): Promise<{ trials: Trial[]; peakBytes: number }> {
  const trials: Trial[] = [];
  let peakBytes = 0;
  while (trials.length < INPUTS) {
    const run = await inTemporaryFolder((folder) =>
      runWatched([packageFile('bench/fuzz-worker.ts'), name, folder, `${trials.length}`, `${INPUTS}`], MOST_SILENCE),
    );
    const lines = run.stdout.split('\n').filter((line) => line.startsWith('{"outcome"'));
    if (lines.length === 0 && !run.killedFor) throw new Error(`The fuzzing of ${name} did not start:\n${run.stderr}`);
    trials.push(...lines.map((line) => JSON.parse(line)));
    peakBytes = Math.max(peakBytes, run.peakBytes);
    if (trials.length === INPUTS) break;
    const fault = run.killedFor ? `killed for ${run.killedFor}` : `crashed: ${run.stderr.slice(-400)}`;
    trials.push({ outcome: { fault }, seconds: 0 });
  }
  return { trials, peakBytes };
}

/** FUZZ_TARGETS, with commas between names, and FUZZ_INPUTS make a smaller run. */
export async function benchFuzz(): Promise<BenchFigure[]> {
  const names = process.env.FUZZ_TARGETS?.split(',') ?? Object.keys((await import('./fuzz-worker.ts')).FUZZ_TARGETS);
  const printRow = (name: string, cells: (string | number)[]): void =>
    console.log(name.padEnd(16) + cells.map((cell) => String(cell).padStart(12)).join(''));
  printRow('Parser', ['read', 'refused', 'faults', 'CPU (s)', 'slowest (s)', 'peak (MB)']);
  let faultCount = 0;
  for (const name of names) {
    const { trials, peakBytes } = await fuzz(name);
    const faults = trials.flatMap(({ outcome }, index) => (typeof outcome === 'string' ? [] : { ...outcome, index }));
    const times = trials.map(({ seconds }) => seconds);
    printRow(name, [
      ...['read', 'refused'].map((kind) => trials.filter(({ outcome }) => outcome === kind).length),
      faults.length,
      times.reduce((sum, time) => sum + time).toFixed(1),
      times.reduce((most, time) => Math.max(most, time)).toFixed(2),
      Math.round(peakBytes / 1e6),
    ]);
    for (const alike of Map.groupBy(faults, ({ fault }) => fault.replace(/\d+|bench-\w+/g, '')).values()) {
      console.log(`  ${alike.length} like input ${alike[0].index}: ${alike[0].fault}`);
    }
    faultCount += faults.length;
  }
  return [{ label: `Faults in ${INPUTS} inputs a parser`, value: faultCount, target: 0, atMost: true }];
}
