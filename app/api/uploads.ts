import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdir, readdir } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { ReadableStream as WebStream } from 'node:stream/web';
import { NotFoundError } from '../library/errors.ts';
import { pathWithin } from '../library/paths.ts';
import { removeFolder, type Store } from '../library/store.ts';
import { InputError } from '../model/errors.ts';
import { requireWithin } from '../model/limits.ts';
import type { Origin } from './requests.ts';

/** Also takes a path as a file manager copies it, in quotes, or as a shell shows it, from ~. */
function typedPath(text: string): string {
  const path = text
    .trim()
    .replace(/^(["'])(.*)\1$/, '$2')
    .replace(/^~(?=$|[\\/])/, () => homedir());
  if (!isAbsolute(path)) throw new InputError(`"${path}" is not a full path. Give it from the top of the disk.`);
  return resolve(path);
}

/** What an upload stands for: its one file or folder, else the header among its files, else all of them. */
async function subjectOf(folder: string): Promise<string> {
  const names = await readdir(folder);
  if (names.length === 0) throw new InputError('No file arrived. Choose a file, or a folder that holds some.');
  const subjects = names.length === 1 ? names : names.filter((name) => /\.(mhd|nhdr)$/i.test(name));
  return subjects.length === 1 ? join(folder, subjects[0]) : folder;
}

/** Files on their way in from a browser, which cannot tell where they are on the disk. */
export class Uploads {
  private readonly folders = new Map<string, string>();
  /** Those that were looked into, and wait for the user to choose among their scans. */
  private readonly held = new Set<string>();
  private readonly received = new Map<string, { files: number; bytes: number }>();
  private readonly store: Store;

  constructor(store: Store) {
    this.store = store;
  }

  begin(): string {
    const id = randomUUID();
    this.folders.set(id, this.store.stage());
    return id;
  }

  async receive(id: string, name: string, body: ReadableStream | null): Promise<void> {
    const path = pathWithin(this.filesOf(id), name);
    const tally = this.received.get(id) ?? { files: 0, bytes: 0 };
    this.received.set(id, tally);
    requireWithin('entries', ++tally.files, 'The upload');
    requireWithin('nesting', name.split(/[\\/]/).length, name);
    async function* counted(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
      for await (const chunk of chunks) {
        requireWithin('archiveBytes', (tally.bytes += chunk.length), 'The upload');
        yield chunk;
      }
    }
    await mkdir(dirname(path), { recursive: true });
    await pipeline(body ? Readable.fromWeb(body as WebStream) : Readable.from([]), counted, createWriteStream(path));
  }

  /** Keeps an upload, however often it is used, until it is ended. */
  hold(origin: Origin): void {
    if ('upload' in origin && this.folders.has(origin.upload)) this.held.add(origin.upload);
  }

  async end(id: string): Promise<void> {
    const folder = this.folders.get(id);
    this.folders.delete(id);
    this.held.delete(id);
    this.received.delete(id);
    if (folder) await removeFolder(folder);
  }

  /** Lends `work` the chosen file or folder and, for an upload, the folder of all that came with it. */
  async use<Result>(origin: Origin, work: (path: string, uploaded?: string) => Promise<Result>): Promise<Result> {
    if ('path' in origin) return work(typedPath(origin.path));
    const files = this.filesOf(origin.upload);
    try {
      await mkdir(files, { recursive: true });
      return await work(await subjectOf(files), files);
    } catch (error) {
      // The user knows their files by their own names, not by where they were put.
      if (error instanceof Error)
        error.message = error.message.replaceAll(files + sep, '').replaceAll(dirname(files) + sep, '');
      throw error;
    } finally {
      if (!this.held.has(origin.upload)) await this.end(origin.upload);
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.folders.values()].map(removeFolder));
  }

  private filesOf(id: string): string {
    const folder = this.folders.get(id);
    if (!folder) throw new NotFoundError('This upload has ended. Choose the files again.');
    return join(folder, 'Chosen files');
  }
}
