import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';

/** WebAssembly reserves far more address space than it uses, so `ulimit -v` cannot set this cap. */
export const MEMORY_CAP = 2e9;
const POLL_MS = 20;

export interface Watched {
  status: number | null;
  killedFor?: 'memory' | 'silence';
  stdout: string;
  stderr: string;
  seconds: number;
  /** The highest sum, over the process and its descendants, of each one's own peak of resident memory. */
  peakBytes: number;
}

/** Linux only. 0 for a process that has just ended. */
function peakOfFamily(pid: number): number {
  try {
    const peakBytes = 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0);
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
    return children.reduce((sum, child) => sum + peakOfFamily(Number(child)), peakBytes);
  } catch {
    return 0;
  }
}

/** Runs Node.js, and kills it with its children past the memory cap or after so many seconds with no output. */
export function runWatched(nodeArguments: string[], mostSilence: number): Promise<Watched> {
  const started = performance.now();
  const child = spawn(process.execPath, nodeArguments, { stdio: ['ignore', 'pipe', 'pipe'] });
  const watched: Watched = { status: null, stdout: '', stderr: '', seconds: 0, peakBytes: 0 };
  let lastHeard = started;
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text: string) => {
      watched[stream] += text;
      lastHeard = performance.now();
    });
  }
  const timer = setInterval(() => {
    const bytes = peakOfFamily(child.pid!);
    watched.peakBytes = Math.max(watched.peakBytes, bytes);
    if (bytes <= MEMORY_CAP && performance.now() - lastHeard < 1000 * mostSilence) return;
    watched.killedFor = bytes > MEMORY_CAP ? 'memory' : 'silence';
    // A job's worker ends when its parent does.
    child.kill('SIGKILL');
  }, POLL_MS);
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status) => {
      clearInterval(timer);
      resolve({ ...watched, status, seconds: (performance.now() - started) / 1000 });
    });
  });
}
