// Usage: check.ts [STEP...]   Runs the named checks, or the usual ones, and fails if any does.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants, setPriority, tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageFile } from '../app/model/package-root.ts';

interface Step {
  commands: string[][];
  /** Runs beside the other steps, on the processor time that they leave, and prints when they are over. */
  isBackground?: boolean;
  /** Runs only when it is named. */
  isExtra?: boolean;
}

const tool = (path: string, ...args: string[]): string[] => [packageFile('node_modules', path), ...args];
const vitest = (tags: string): string[] => tool('vitest/vitest.mjs', 'run', '--tagsFilter', tags);

const STEPS: Record<string, Step> = {
  eslint: { commands: [tool('eslint/bin/eslint.js', '.', '--max-warnings', '0')], isBackground: true },
  types: {
    commands: ['.', 'renderer'].map((project) => tool('typescript/bin/tsc', '-p', project)),
    isBackground: true,
  },
  imports: {
    commands: [
      tool('dependency-cruiser/bin/dependency-cruiser.mjs', 'app', 'bench', 'main', 'native-workers', 'renderer'),
    ],
    isBackground: true,
  },
  unit: { commands: [vitest('!anatomy')] },
  e2e: { commands: [['scripts/ensure-browser.ts'], tool('@playwright/test/cli.js', 'test')] },
  anatomy: { commands: [vitest('anatomy')], isExtra: true },
};

// The tests start hundreds of processes, which then strip the types from each file and compile it only once.
process.env.NODE_COMPILE_CACHE ??= join(tmpdir(), 'node-compile-cache');

/** `output` is what a background step printed. */
async function perform({ commands, isBackground }: Step): Promise<{ passed: boolean; output: string }> {
  let output = '';
  for (const args of commands) {
    const child = spawn(process.execPath, args, { cwd: packageFile(), stdio: isBackground ? 'pipe' : 'inherit' });
    if (isBackground && child.pid) setPriority(child.pid, constants.priority.PRIORITY_LOW);
    for (const stream of [child.stdout, child.stderr])
      stream?.setEncoding('utf8').on('data', (text) => (output += text));
    const [code] = await once(child, 'close');
    if (code !== 0) return { passed: false, output };
  }
  return { passed: true, output };
}

const [known, named] = [Object.keys(STEPS), process.argv.slice(2)];
const unknown = named.filter((name) => !known.includes(name));
if (unknown.length > 0) {
  console.error(`No check is called ${unknown.join(', ')}. Choose from ${known.join(', ')}.`);
  process.exit(2);
}
const names = named.length > 0 ? named : known.filter((name) => !STEPS[name].isExtra);
const background = new Map(
  names.filter((name) => STEPS[name].isBackground).map((name) => [name, perform(STEPS[name])]),
);
const failed: string[] = [];
for (const name of [...names.filter((name) => !background.has(name)), ...background.keys()]) {
  console.log(`\n== ${name}`);
  const { passed, output } = await (background.get(name) ?? perform(STEPS[name]));
  process.stdout.write(output);
  if (!passed) failed.push(name);
}
if (names.includes('unit') && !names.includes('anatomy')) {
  console.log('\nSkipped: further real scans and surfaces, which `npm test -- anatomy` runs.');
}
console.log(failed.length > 0 ? `\nFailed: ${failed.join(', ')}` : `\nPassed: ${names.join(', ')}`);
process.exitCode = failed.length > 0 ? 1 : 0;
