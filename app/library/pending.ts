import { rmSync, writeFileSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { syncFolder } from './durable.ts';
import { isAbandoned, ownedName } from './owner.ts';
import { namesIn } from './paths.ts';

export interface PendingChange {
  change: 'add' | 'remove';
  caseId: string;
  /** The name of its note. */
  name: string;
}

/**
 * A case's folder and its record cannot change in one step, so a note is kept while they may disagree. Only a folder
 * with such a note is ever cleared unasked: a lost or outdated database must not cost the files as well.
 * A note is an empty file, which even a full disk takes.
 */
export class PendingChanges {
  private readonly folder: string;

  constructor(folder: string) {
    this.folder = folder;
  }

  async note(change: PendingChange['change'], caseIds: string[]): Promise<PendingChange[]> {
    const notes = caseIds.map((caseId) => ({ change, caseId, name: [ownedName(), change, caseId].join('+') }));
    await mkdir(this.folder, { recursive: true });
    for (const { name } of notes) writeFileSync(join(this.folder, name), '');
    await syncFolder(this.folder);
    return notes;
  }

  all(): PendingChange[] {
    return namesIn(this.folder).map((name) => {
      const [change, caseId] = name.split('+').slice(-2);
      return { change: change as PendingChange['change'], caseId, name };
    });
  }

  abandoned(): PendingChange[] {
    return this.all().filter(({ name }) => isAbandoned(name));
  }

  forget(notes: PendingChange[]): void {
    for (const { name } of notes) rmSync(join(this.folder, name), { force: true });
  }
}
