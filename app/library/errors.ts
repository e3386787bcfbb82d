import { ComputationError, InputError } from '../model/errors.ts';

/** A case, run or file that the library does not hold. */
export class NotFoundError extends InputError {}

export const codeOf = (error: unknown): string => String((error as { code?: unknown } | undefined)?.code ?? '');

const STORAGE_FAILURES: [RegExp, string][] = [
  [/^(ENOSPC|EDQUOT|SQLITE_FULL|SQLITE_IOERR_SHMSIZE)$/, 'The disk is full. Free some space and try again.'],
  [/^(EIO|EFBIG|SQLITE_IOERR)/, 'The disk failed to read or write. See that it is connected and has room.'],
  [/^SQLITE_BUSY/, 'Another program is keeping the library busy. Close it, or try again.'],
  [/^SQLITE_READONLY/, 'The library is read-only. Get permission to write there, or restore it into another folder.'],
  [/^SQLITE_CORRUPT/, 'The records of the library are damaged. Restore a backup into a new folder.'],
];

/** Explains an error of the disk or the database. Undefined for any other. */
export function storageFailure(error: unknown): ComputationError | undefined {
  const message = STORAGE_FAILURES.find(([codes]) => codes.test(codeOf(error)))?.[1];
  return message === undefined ? undefined : new ComputationError(message, { cause: (error as Error).stack });
}

/** For tidying that can wait, and that must not keep a library on a full disk from being read. */
export function ifStorageAllows(work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof ComputationError || storageFailure(error))) throw error;
  }
}
