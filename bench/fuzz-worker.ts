// node bench/fuzz-worker.ts TARGET FOLDER FIRST END: tries those inputs, and prints a line of JSON for each.
// The last input stays in FOLDER.
import { writeSync } from 'node:fs';
import { documentTargets } from './fuzz-documents.ts';
import { geometryTargets } from './fuzz-geometry.ts';
import { scanTargets } from './fuzz-scans.ts';
import { trialsOf, type Outcome } from './fuzz-target.ts';

export const FUZZ_TARGETS = { ...geometryTargets, ...scanTargets, ...documentTargets };

export interface Trial {
  outcome: Outcome;
  /** Of the processor. */
  seconds: number;
}

if (import.meta.main) {
  const [name, folder, first, end] = process.argv.slice(2);
  const target = await FUZZ_TARGETS[name](folder);
  const attempt = await trialsOf(target, folder);
  for (let index = Number(first); index < Number(end); index++) {
    const before = process.cpuUsage();
    const outcome = await attempt(index);
    const { user, system } = process.cpuUsage(before);
    writeSync(1, `${JSON.stringify({ outcome, seconds: (user + system) / 1e6 } satisfies Trial)}\n`);
  }
  target.close?.();
}
