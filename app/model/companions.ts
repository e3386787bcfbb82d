import { closeSync, existsSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { dataFilesIn, LONGEST_HEADER } from './image-header.ts';

/** The folder of a SimVascular mesh's faces, beside its volume file. */
export const MESH_FACES_FOLDER = 'mesh-surfaces';

/**
 * The other files that an input is read with: the voxels of a MetaImage or NRRD header, or the faces beside a SimVascular
 * .mesh.vtu. Whatever hashes or copies the input must take these too. Missing files are left for its reader to refuse.
 */
export function companionFiles(path: string): string[] {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return [];
  const faces = resolve(dirname(path), MESH_FACES_FOLDER);
  if (path.endsWith('.mesh.vtu') && existsSync(faces)) {
    return readdirSync(faces)
      .filter((name) => /^[^.].*\.vtp$/i.test(name))
      .sort()
      .map((name) => join(faces, name));
  }
  if (!/\.(mh[ad]|nrrd|nhdr)$/i.test(path)) return [];
  return dataFilesIn(headerOf(path))
    .map((name) => resolve(dirname(path), name))
    .filter((file) => !file.includes('\0') && existsSync(file));
}

function headerOf(path: string): string {
  const descriptor = openSync(path, 'r');
  try {
    const bytes = Buffer.alloc(LONGEST_HEADER);
    return bytes.toString('utf8', 0, readSync(descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}
