import { randomUUID } from 'node:crypto';
import { hostname, uptime } from 'node:os';
import { isRunning } from '../model/abandoned.ts';

/** The process that is working on a run or a staged folder. */
export interface Owner {
  host: string;
  pid: number;
}

export const thisProcess: Owner = { host: hostname(), pid: process.pid };

/** Whether the owner of work begun at `begunAt` (ms since 1970) has ended. Another computer's cannot be seen. */
export function hasEnded({ host, pid }: Owner, begunAt: number): boolean {
  if (host !== thisProcess.host) return false;
  // Process numbers are reused: work older than this process, or than the last boot, was someone else's.
  if (pid === thisProcess.pid) return begunAt < performance.timeOrigin - 1000;
  if (begunAt < Date.now() - 1000 * (uptime() + 60)) return true;
  return !isRunning(pid);
}

/** A new file name that says whose the file is, so that it can be cleared if that process dies. */
export const ownedName = (): string =>
  [Date.now(), thisProcess.pid, randomUUID(), encodeURIComponent(thisProcess.host)].join('+');

export function isAbandoned(name: string): boolean {
  const [begunAt, pid, , host] = name.split('+');
  const isOfThisHost = host === encodeURIComponent(thisProcess.host);
  return isOfThisHost && hasEnded({ host: thisProcess.host, pid: Number(pid) }, Number(begunAt));
}
