import { constants } from 'node:fs';
import { chmod, copyFile, mkdir, readdir, stat } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { JobQueue } from '../jobs/queue.ts';
import { companionFiles } from '../model/companions.ts';
import { InputError } from '../model/errors.ts';
import { mapPaths, type CaseDocument } from './document.ts';
import { storageFailure } from './errors.ts';
import { pathWithin } from './paths.ts';
import type { Patient } from './patients.ts';
import { IMAGE_ENDING } from './source-kind.ts';

export const withCompanions = (path: string): string[] => [path, ...companionFiles(path)];

/** Follows links and drops read-only modes, so that the copy stands alone and can be deleted. */
export async function copyTree(from: string, to: string): Promise<void> {
  const found = await stat(from);
  if (found.isDirectory()) {
    await mkdir(to, { recursive: true });
    for (const name of await readdir(from)) await copyTree(join(from, name), join(to, name));
  } else if (found.isFile()) {
    await mkdir(dirname(to), { recursive: true });
    await copyFile(from, to, constants.COPYFILE_FICLONE);
    await chmod(to, 0o600);
  }
}

/** Copies a file or folder, with what it needs beside it, into `folder`. Returns its name there. */
export async function copyInput(path: string, folder: string): Promise<string> {
  if (resolve(folder).startsWith(resolve(path) + sep)) {
    throw new InputError(`${path} holds the library itself, so it cannot be copied in. Choose a folder within it.`);
  }
  try {
    for (const part of withCompanions(path)) {
      await copyTree(part, pathWithin(folder, relative(dirname(path), part)));
    }
  } catch (error) {
    const { code, path: failed = path, message } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') throw new InputError(`${failed} does not exist. Check its name and folder.`);
    throw storageFailure(error) ?? new InputError(`${path} could not be copied into the library: ${message}`);
  }
  return basename(path);
}

/**
 * Copies all that a document names into a case's folder, and returns the document with the copies' paths. Of a DICOM
 * folder or archive only the case's series is taken.
 */
export async function copyInputs(
  document: CaseDocument,
  locate: (path: string) => string,
  caseFolder: string,
  queue = new JobQueue(),
): Promise<CaseDocument> {
  const { local, originals } = localise(document, locate);
  const { scan, series } = document.source;
  for (const [index, path] of originals.entries()) {
    const folder = join(caseFolder, 'inputs', String(index + 1));
    const request = { path, series, dir: join(folder, basename(path)) };
    const isCopied = scan && path === locate(scan) && (await queue.submit('copySeries', request).result);
    if (!isCopied) await copyInput(path, folder);
  }
  return local;
}

/** Whom the library's copy of a DICOM series shows. */
export async function patientOfCopy(
  { source }: CaseDocument,
  caseFolder: string,
  queue: JobQueue,
): Promise<Patient | null> {
  if (!source.scan || IMAGE_ENDING.test(source.scan)) return null;
  const { series } = await queue.submit('listScans', { path: join(caseFolder, source.scan) }).result;
  const [{ patientName, patientId }] = series;
  return patientName || patientId ? { name: patientName ?? '', code: patientId } : null;
}

/** The document as the library stores it, and the files that its numbered input folders are copies of. */
export function localise(
  document: CaseDocument,
  locate: (path: string) => string,
): { local: CaseDocument; originals: string[] } {
  const originals: string[] = [];
  const local = mapPaths(document, (written) => {
    const path = locate(written);
    if (!originals.includes(path)) originals.push(path);
    return `inputs/${originals.indexOf(path) + 1}/${basename(path)}`;
  });
  return { local, originals };
}
