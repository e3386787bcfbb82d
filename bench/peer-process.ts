import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

/** Seconds, of a process and all that it started. */
export interface Timing {
  wall: number;
  cpu: number;
}

export interface RunOptions {
  cwd: string;
  env?: Record<string, string>;
  /** Confines the process, with all its threads, to this many cores. */
  cores?: number;
}

const DEBIAN_PACKAGES = { gmsh: 'gmsh', pimpleFoam: 'openfoam', mpirun: 'openmpi-bin', taskset: 'util-linux' };
const KEPT_OUTPUT = 2000;

const isInstalled = (program: string): boolean =>
  (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, program)));

/** Says what to install if a program is missing. */
export function canRun(title: string, programs: (keyof typeof DEBIAN_PACKAGES)[]): boolean {
  const missing = programs.filter((program) => !isInstalled(program));
  if (missing.length === 0) return true;
  const packages = missing.map((program) => DEBIAN_PACKAGES[program]).join(' ');
  console.log(`SKIPPED: ${title}. Not found: ${missing.join(', ')}. On Debian: apt install ${packages}`);
  return false;
}

/** The processors that Linux lets this process use. */
export function allowedCores(): number[] {
  const [, list] = /Cpus_allowed_list:\s*(\S+)/.exec(readFileSync('/proc/self/status', 'utf8'))!;
  return list.split(',').flatMap((range) => {
    const [first, last = first] = range.split('-').map(Number);
    return Array.from({ length: last - first + 1 }, (_, i) => first + i);
  });
}

/** Runs a program to its end, and throws with the last of its output if it fails. */
export function run(command: string[], { cwd, env, cores }: RunOptions): Promise<Timing> {
  const confined = cores ? ['taskset', '-c', allowedCores().slice(-cores).join(), ...command] : command;
  const start = performance.now();
  // The shell's `times` ends with its children's user and system time, each as 0m1.23s.
  const child = spawn('sh', ['-c', '"$@" && times >&3', 'sh', ...confined], {
    cwd,
    env: { ...process.env, PWD: cwd, ...env },
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  let [output, times] = ['', ''];
  for (const stream of [child.stdout, child.stderr])
    stream?.on('data', (chunk: Buffer) => (output = (output + chunk.toString()).slice(-KEPT_OUTPUT)));
  child.stdio[3]?.on('data', (chunk: Buffer) => (times += chunk.toString()));
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (status) => {
      if (status !== 0) return reject(new Error(`${command.join(' ')} failed:\n${output}`));
      const spent = [...times.matchAll(/(\d+)m([\d.]+)s/g)].map(([, minutes, seconds]) => 60 * +minutes + +seconds);
      resolve({ wall: (performance.now() - start) / 1000, cpu: spent[2] + spent[3] });
    });
  });
}

export async function inTemporaryFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'hemodesk-bench-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Meshes a .geo file into the format that both programs read. */
export async function runGmsh(geometry: string, mesh: string, cwd: string, options: string[] = []): Promise<void> {
  await run(['gmsh', '-3', geometry, ...options, '-format', 'msh22', '-o', mesh], { cwd });
}
