import { closeSync, fstatSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { InputError } from '../../app/model/errors.ts';
import { requireWithin } from '../../app/model/limits.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the path.',
  ENOTDIR: 'there is no such file or folder. Check the path.',
  EISDIR: 'this is a folder. Give a file.',
  EACCES: 'permission to read it is denied. Change its permissions, or copy it elsewhere.',
};

/** A refusal that names its file. */
export const fileError = (path: string, problem: string): InputError => new InputError(`${path}: ${problem}`);

/** For a file whose content contradicts its own header or format. */
export const damagedFile = (path: string, detail: string): InputError =>
  fileError(path, `the file is cut short or damaged (${detail}). Copy or export it again.`);

function accessing<Result>(path: string, access: () => Result): Result {
  try {
    return access();
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw fileError(path, CAUSES[code] ?? `it cannot be read (${message}).`);
  }
}

export const isFolder = (path: string): boolean => accessing(path, () => statSync(path).isDirectory());

export function readInputFile(path: string): Buffer {
  const found = accessing(path, () => statSync(path));
  if (found.isCharacterDevice()) throw fileError(path, 'this is a device, which may never end. Give a file.');
  requireWithin('fileBytes', found.size, path);
  const bytes = accessing(path, () => readFileSync(path));
  if (bytes.length === 0) throw fileError(path, 'the file is empty. Copy or export it again.');
  return bytes;
}

export const sizeOfFile = (path: string): number => accessing(path, () => statSync(path).size);

/** Up to `length` bytes from `offset` on. */
export function readFileRange(path: string, offset: number, length: number): Buffer {
  return accessing(path, () => {
    const descriptor = openSync(path, 'r');
    try {
      const bytes = Buffer.allocUnsafeSlow(Math.max(0, Math.min(length, fstatSync(descriptor).size - offset)));
      return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, offset));
    } finally {
      closeSync(descriptor);
    }
  });
}

export const readFileStart = (path: string, length: number): Buffer => readFileRange(path, 0, length);
