import { readdirSync, readFileSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { clearAbandonedPartials, ownPartialPath } from '../../app/model/abandoned.ts';
import { SHARED_CACHE } from '../../app/model/job.ts';
import type { StageName } from '../../app/model/stages.ts';
import { pack, unpack } from './container.ts';
import { writeDurably } from './durable-file.ts';

/** Enough to go back and forth between a few settings without filling the disk. */
const KEPT_PER_STAGE = 3;

type Kind = 'artifact' | 'checkpoint';

/** A folder of stage outputs, each under the hash of all that it was computed from. */
export class ArtifactStore {
  readonly folder: string;
  private readonly kind: Kind;

  constructor(folder: string, kind: Kind = 'artifact') {
    this.folder = folder;
    this.kind = kind;
    if (kind === 'artifact' && !process.env[SHARED_CACHE]) clearAbandonedPartials(folder);
  }

  /** The states of unfinished stages. They have places of their own, and so never push out a finished output. */
  get checkpoints(): ArtifactStore {
    return new ArtifactStore(this.folder, 'checkpoint');
  }

  private path(stage: StageName, key: string): string {
    return join(this.folder, `${stage}-${key}.${this.kind}`);
  }

  /** Undefined if the artifact is absent, unreadable or damaged. */
  load(stage: StageName, key: string): unknown {
    try {
      const value = unpack(readFileSync(this.path(stage, key)));
      utimesSync(this.path(stage, key), new Date(), new Date());
      return value;
    } catch {
      return undefined;
    }
  }

  save(stage: StageName, key: string, value: unknown): void {
    const path = this.path(stage, key);
    writeDurably(path, pack(value), ownPartialPath(path));
    if (!process.env[SHARED_CACHE]) this.forgetOldest(stage);
  }

  remove(stage: StageName, key: string): void {
    rmSync(this.path(stage, key), { force: true });
  }

  private forgetOldest(stage: StageName): void {
    const ours = new RegExp(`^${stage}-[0-9a-f]{64}\\.${this.kind}$`);
    const byLastUse = readdirSync(this.folder)
      .filter((name) => ours.test(name))
      .map((name) => join(this.folder, name))
      .map((path) => ({ path, used: statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0 }))
      .sort((a, b) => b.used - a.used);
    for (const { path } of byLastUse.slice(KEPT_PER_STAGE)) rmSync(path, { force: true });
  }
}
