import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';

/** A process that has ended keeps its number until its parent asks after it, which in a container may be never. */
function isZombie(pid: number): boolean {
  try {
    return /\) Z [^)]*$/.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return !isZombie(pid);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** A cluster's nodes share a cache, and a process number means nothing on another node. */
const HOST = createHash('sha256').update(hostname()).digest('hex').slice(0, 8);
const LONGEST_WRITE_MS = 24 * 3600 * 1000;

const isOld = (path: string): boolean =>
  Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Infinity) > LONGEST_WRITE_MS;

/** Where this process builds a file of a cache that others may be writing to as well. */
export const ownPartialPath = (path: string): string => `${path}.on-${HOST}.${process.pid}.partial`;

/** Removes from a cache the files that a process was building when it died. */
export function clearAbandonedPartials(cache: string): void {
  if (!existsSync(cache)) return;
  for (const name of readdirSync(cache, { recursive: true, encoding: 'utf8' })) {
    const [, host = HOST, writer] = /(?:\.on-(\w+))?\.(\d+)\.partial$/.exec(name) ?? [];
    const path = join(cache, name);
    if (writer && (host === HOST ? !isRunning(Number(writer)) : isOld(path))) rmSync(path, { force: true });
  }
}
