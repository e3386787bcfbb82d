import type { Library } from '../library/library.ts';
import { isLibrary } from '../library/paths.ts';
import { InputError } from '../model/errors.ts';

/** Loads SQLite only for the commands that use it. */
export async function withLibrary(folder: string, work: (library: Library) => Promise<void>): Promise<void> {
  if (folder === '') throw new InputError('--library: give the path of a folder.');
  const library = new (await import('../library/library.ts')).Library(folder);
  try {
    await work(library);
  } finally {
    library.close();
  }
}

/** For the commands that must not create one. */
export function withExistingLibrary(folder: string, work: (library: Library) => Promise<void>): Promise<void> {
  if (!isLibrary(folder)) throw new InputError(`${folder} is not a library. Give its folder with --library.`);
  return withLibrary(folder, work);
}
