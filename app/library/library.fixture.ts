import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { scratchFolder } from '../../native-workers/stages/tube-case.fixture.ts';
import { packageFile } from '../model/package-root.ts';
import { Library } from './library.ts';

export function open(folder = scratchFolder()) {
  const library = new Library(folder);
  onTestFinished(() => library.close());
  return library;
}

/**
 * A copy of the library that the release of this format wrote. "Synthetic tube" has a run as far as the mesh, and
 * "Second tube" is of the made-up patient Synthetic^Zebedee.
 */
export function storedLibrary(format) {
  const folder = join(scratchFolder(), 'library');
  cpSync(packageFile(`app/library/stored/format-${format}/library`), folder, { recursive: true });
  return folder;
}

export const caseNamed = (library, name) => library.cases.list().find((record) => record.name === name);

/** The files that have one of `texts` in their name or bytes, in any letter case. */
export const filesHolding = (folder, ...texts) =>
  readdirSync(folder, { recursive: true }).filter((name) => {
    const path = join(folder, name);
    const all = (name + (statSync(path).isFile() ? readFileSync(path, 'latin1') : '')).toLowerCase();
    return texts.some((text) => all.includes(text.toLowerCase()));
  });

/** Runs `script` in another process, where `library` is open and `die()` is SIGKILL. Gives its exit code or signal. */
export async function inOtherProcess(folder, script) {
  const source = `
    import * as fs from 'node:fs';
    import { Library } from ${JSON.stringify(new URL('library.ts', import.meta.url).href)};
    const library = new Library(process.argv[1]);
    const die = () => process.kill(process.pid, 'SIGKILL');
    const named = (name) => library.cases.list().find((record) => record.name === name);
    ${script}`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', source, folder], { stdio: 'inherit' });
  const [code, signal] = await once(child, 'close');
  return signal ?? code;
}
