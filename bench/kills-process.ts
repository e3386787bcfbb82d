import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { packageFile } from '../app/model/package-root.ts';
import { encodeVtp } from '../native-workers/formats/vtk-writer.ts';
import { straightTube } from '../native-workers/geometry/shapes.ts';

export interface Launched {
  output: { stdout: string; stderr: string };
  /** The exit code; null if it was killed. */
  ended: Promise<number | null>;
  /** SIGKILL, to the process and its workers at once. */
  kill(): Promise<unknown>;
  /** Waits until `condition` holds. False if the process ended first. */
  reaches(condition: () => unknown): Promise<boolean>;
}

export const POLL_MS = 10;

/** Starts the command line in a process group of its own. */
export function launch(args: string[], env: Record<string, string> = {}): Launched {
  const child = spawn(process.execPath, [packageFile('app/cli/main.ts'), ...args], {
    detached: true,
    env: { NODE_COMPILE_CACHE: join(tmpdir(), 'node-compile-cache'), ...process.env, ...env },
  });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text: string) => (output[stream] += text));
  }
  const ended = once(child, 'close').then(([code]) => code as number | null);
  const isAlive = (): boolean => child.exitCode === null && child.signalCode === null;
  return {
    output,
    ended,
    kill() {
      if (isAlive()) process.kill(-child.pid!, 'SIGKILL');
      return ended;
    },
    async reaches(condition) {
      while (isAlive() && !condition()) await sleep(POLL_MS);
      return isAlive();
    },
  };
}

/** Pulsatile flow through a short synthetic tube of some 1,300 tetrahedra, into an RCR outlet. Returns the case file. */
export function writeTinyCase(folder: string, keys: object = {}): string {
  const tube = straightTube({ start: [0, 0, 0], end: [0, 0, 8], radius: 2, around: 24, along: 6 });
  const rcr = { proximal: '5000 dyn s/cm5', capacitance: '2e-5 cm5/dyn', distal: '50000 dyn s/cm5' };
  const written = {
    format: 1,
    source: { surface: 'tube.vtp', units: 'mm' },
    mesh: { size: '1 mm', layers: 0, extensions: 0 },
    inlets: [{ at: [0, 0, 0], flow: '0.2 mL/s', waveform: 'infrarenal-aorta' }],
    outlets: [{ at: [0, 0, 8], rcr }],
    time: { cycles: 2, stepsPerCycle: 20 },
    ...keys,
  };
  writeFileSync(join(folder, 'tube.vtp'), encodeVtp(tube));
  writeFileSync(join(folder, 'case.json'), JSON.stringify(written));
  return join(folder, 'case.json');
}
