import { join } from 'node:path';
import { packageFile } from '../app/model/package-root.ts';
import type { BenchFigure } from './figure.ts';
import { EXCESSES } from './limits-inputs.ts';
import { MEMORY_CAP, runWatched, type Watched } from './limits-watchdog.ts';
import { inTemporaryFolder } from './peer-process.ts';

/** In seconds. */
const MOST_SILENCE = 60;

/** Gives the real command an input past each limit. */
export async function benchLimits(): Promise<BenchFigure[]> {
  console.log(`${'Input'.padEnd(44)}  exit  time (s)  peak (MB)`);
  const runs: Watched[] = [];
  let missed = 0;
  for (const { label, command, write, says } of EXCESSES) {
    const run = await inTemporaryFolder(async (folder) => {
      const options = {
        inspect: [],
        import: ['--library', join(folder, 'library')],
        run: ['--out', join(folder, 'out')],
      };
      const launcher = packageFile('app/bin/hemodesk.cjs');
      return runWatched([launcher, command, await write(folder), ...options[command]], MOST_SILENCE);
    });
    const cells = [run.killedFor ?? String(run.status), run.seconds.toFixed(1), (run.peakBytes / 1e6).toFixed(0)];
    console.log(label.padEnd(44) + cells.map((cell, at) => cell.padStart([6, 10, 11][at])).join(''));
    runs.push(run);
    if (run.status === 2 && says.test(run.stderr)) continue;
    missed++;
    console.log(`  Expected ${says}, and got: ${run.stderr.slice(-400)}`);
  }
  const most = (figure: 'seconds' | 'peakBytes'): number => Math.max(...runs.map((run) => run[figure]));
  return [
    { label: 'Inputs past a limit that were not refused by its name', value: missed, target: 0, atMost: true },
    { label: 'Slowest refusal (s)', value: most('seconds'), target: 10, atMost: true },
    { label: 'Most memory of a refusal (GB)', value: most('peakBytes') / 1e9, target: MEMORY_CAP / 1e9, atMost: true },
  ];
}
