import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { PRIVATE_FOLDER } from '../../app/model/job.ts';
import { LIMITS, requireWithin } from '../../app/model/limits.ts';
import { isFolder } from './files.ts';
import { onDisk, type StoredFile } from './stored-file.ts';
import { filesInZip, isZip } from './zip.ts';

/** A file that was passed over, and the reason as a sentence that names it. */
export interface Skipped {
  path: string;
  reason: string;
}

/** A file, the files in a zip archive, or those in a folder and in the folders and archives under it. */
export async function filesAt(top: string): Promise<{ files: StoredFile[]; skipped: Skipped[] }> {
  if (!isFolder(top)) return { files: isZip(top) ? await filesInZip(top) : [onDisk(top)], skipped: [] };
  const files: StoredFile[] = [];
  const skipped: Skipped[] = [];
  const visited = new Set<string>();
  async function visit(path: string, depth: number): Promise<void> {
    if (files.length > LIMITS.entries.most) return;
    try {
      const found = statSync(path);
      if (found.isFile()) {
        for (const file of /\.zip$/i.test(path) ? await filesInZip(path) : [onDisk(path)]) files.push(file);
      } else if (found.isDirectory() && !visited.has(realpathSync(path))) {
        requireWithin('nesting', depth, path);
        visited.add(realpathSync(path));
        for (const name of readdirSync(path).sort())
          if (name !== PRIVATE_FOLDER) await visit(join(path, name), depth + 1);
      }
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      skipped.push({ path, reason: code ? `${path}: it cannot be read (${code}).` : message });
    }
  }
  await visit(top, 1);
  requireWithin('entries', files.length, top);
  return { files, skipped };
}
