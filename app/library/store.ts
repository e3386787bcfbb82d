import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { isAbandoned, ownedName } from './owner.ts';
import { MIGRATION_BACKUPS, namesIn, pathWithin } from './paths.ts';
import { PendingChanges } from './pending.ts';

const WHOLE_TREE = { recursive: true, force: true, maxRetries: 3 };
const tieTo = (caseId: string): string => `.of-case-${caseId}`;

/** Where a library keeps its files. All are written under `staging/` first and published when whole. */
export class Store {
  readonly root: string;
  readonly pending: PendingChanges;
  private readonly staging: string;

  constructor(root: string) {
    this.root = root;
    this.staging = join(root, 'staging');
    this.pending = new PendingChanges(join(root, 'pending'));
  }

  caseFolderNames(): string[] {
    return namesIn(join(this.root, 'cases'));
  }

  /** Paths in a case's document are relative to this. */
  caseFolder(caseId: string): string {
    return pathWithin(join(this.root, 'cases'), caseId);
  }

  runFolder(caseId: string, runId: string): string {
    return pathWithin(join(this.caseFolder(caseId), 'runs'), runId);
  }

  /** Shared by a case's runs. Like the slices, it can be made again from the inputs. */
  stagesFolder(caseId: string): string {
    return join(this.caseFolder(caseId), 'cache', 'stages');
  }

  /** The frames of the latest coupled run that stopped. */
  stoppedFolder(caseId: string): string {
    return join(this.caseFolder(caseId), 'cache', 'stopped');
  }

  slicesFolder(caseId: string): string {
    return join(this.caseFolder(caseId), 'cache', 'slices');
  }

  /** A new empty folder, which is cleared if this process dies. */
  stage(): string {
    const folder = join(this.staging, ownedName());
    mkdirSync(folder, { recursive: true });
    return folder;
  }

  /** One that `stage` made earlier, by its name. */
  stagedFolder(name: string): string {
    return pathWithin(this.staging, name);
  }

  /** Lends `work` a staged folder, and removes it afterwards unless it was published. */
  async withStage<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
    const folder = this.stage();
    try {
      return await work(folder);
    } finally {
      await removeFolder(folder);
    }
  }

  /** Marks a staged folder that may stay for long, as an upload or an export can, to be deleted with a case. */
  tieToCase(staged: string, caseId: string): void {
    writeFileSync(join(staged, tieTo(caseId)), '');
  }

  clearAbandoned(): void {
    for (const name of namesIn(this.staging).filter(isAbandoned)) rmSync(join(this.staging, name), WHOLE_TREE);
  }

  clearCase(caseId: string): void {
    rmSync(this.caseFolder(caseId), WHOLE_TREE);
  }

  /** Removes all outside these cases' folders that may hold something of them. */
  clearCopiesOf(caseIds: string[]): void {
    this.clearAbandoned();
    const tied = namesIn(this.staging)
      .map((name) => join(this.staging, name))
      .filter((staged) => caseIds.some((id) => existsSync(join(staged, tieTo(id)))));
    const setAside = caseIds.map((id) => this.asideFolder(id));
    for (const folder of [...tied, ...setAside, join(this.root, MIGRATION_BACKUPS)]) rmSync(folder, WHOLE_TREE);
  }

  /** Moves the folder of a case, or of one of its runs, out of the library's way, if there is one. */
  async setAside(caseId: string, runId?: string): Promise<void> {
    const folder = runId ? this.runFolder(caseId, runId) : this.caseFolder(caseId);
    if (!existsSync(folder)) return;
    await mkdir(this.asideFolder(caseId), { recursive: true });
    await rename(folder, join(this.asideFolder(caseId), `${runId ? 'run' : 'case'}-${randomUUID()}`));
  }

  private asideFolder(caseId: string): string {
    return pathWithin(join(this.root, 'set-aside'), caseId);
  }
}

export const removeFolder = (folder: string): Promise<void> => rm(folder, WHOLE_TREE);
