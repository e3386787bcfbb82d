import { randomUUID } from 'node:crypto';
import { createReadStream, existsSync, statSync } from 'node:fs';
import { readdir, readFile, rename } from 'node:fs/promises';
import { dirname, join, resolve, sep } from 'node:path';
import { text } from 'node:stream/consumers';
import { InputError } from '../../model/errors.ts';
import { dataFilesIn, LONGEST_HEADER, namesSeveralFiles } from '../../model/image-header.ts';
import { LIBRARY_INDICES } from '../../model/library-indices.ts';
import { requireModestJson, requireWithin } from '../../model/limits.ts';
import type { Summary } from '../../model/summary.ts';
import type { CaseRecord } from '../cases.ts';
import { mapPaths } from '../document.ts';
import { indicesOf } from '../indices.ts';
import type { Library } from '../library.ts';
import { MANIFEST_NAME, parseManifest, runFolderName, type Manifest } from './manifest.ts';
import { withZip } from './zip.ts';

const ADVICE = 'Ask for the case to be exported again.';

/** `name` is relative to `from`, and must be something that came in `folder`. */
function requireInside(folder: string, name: string, from = folder): void {
  const path = resolve(from, name);
  if (!path.startsWith(folder + sep) || /^([a-z]:|[\\/])|\.\.\\/i.test(name)) {
    throw new InputError(`it names "${name}", which lies outside it. ${ADVICE}`);
  }
  if (!existsSync(path)) throw new InputError(`it names "${name}", which it does not hold. ${ADVICE}`);
}

/** An image's header can name another file for its voxels. */
async function checkImageHeaders(inputs: string): Promise<void> {
  if (!existsSync(inputs)) throw new InputError(`it holds no inputs. ${ADVICE}`);
  for (const name of await readdir(inputs, { recursive: true })) {
    const path = join(inputs, name);
    if (!/\.(mh[ad]|nrrd|nhdr)$/i.test(name) || !statSync(path).isFile()) continue;
    for (const dataFile of dataFilesIn(await text(createReadStream(path, { end: LONGEST_HEADER - 1 })))) {
      if (namesSeveralFiles(dataFile)) {
        throw new InputError(`${name} spreads its voxels over several files, which may lie outside it. ${ADVICE}`);
      }
      requireInside(inputs, dataFile, dirname(path));
    }
  }
}

async function readModestText(results: string, name: string): Promise<string> {
  requireInside(results, name);
  requireWithin('jsonBytes', statSync(join(results, name)).size, name);
  return readFile(join(results, name), 'utf8');
}

/** Reads all that the library will, so that a summary of the wrong shape is refused before anything is recorded. */
function canBeListed(summary: Summary): boolean {
  try {
    indicesOf(summary);
    for (const { read } of LIBRARY_INDICES) read(summary).forEach(Number.isFinite);
    return summary.files.every((name) => typeof name === 'string');
  } catch (error) {
    if (error instanceof TypeError) return false;
    throw error;
  }
}

async function checkRun(results: string): Promise<Summary> {
  const json = await readModestText(results, 'summary.json');
  requireModestJson(json, 'summary.json');
  const summary: Summary = JSON.parse(json) ?? {};
  if (typeof summary.format === 'number' && summary.format !== 1)
    throw new InputError(
      `a run has summary format ${summary.format}, which this Hemodesk does not know. Update Hemodesk.`,
    );
  if (summary.format !== 1 || !canBeListed(summary)) {
    throw new InputError(`a run's summary.json lacks what every summary has. ${ADVICE}`);
  }
  for (const name of summary.files) {
    requireInside(results, name);
    const series = name.endsWith('.pvd') ? await readModestText(results, name) : '';
    for (const [, frame] of series.matchAll(/\bfile="([^"]*)"/g)) requireInside(results, frame);
  }
  return summary;
}

function unpack(path: string, folder: string): Promise<Manifest> {
  return withZip(path, async (zip) => {
    if (!zip.names.includes(MANIFEST_NAME)) {
      throw new InputError(
        `it has no ${MANIFEST_NAME}, so it is not an exported case. Open a zip of DICOM files as a scan.`,
      );
    }
    const manifest = parseManifest(await zip.text(MANIFEST_NAME));
    const folders = ['inputs', ...manifest.runs.map((_, index) => runFolderName(index))];
    await zip.unpack(
      zip.names.filter((name) => folders.some((known) => name.startsWith(`${known}/`))),
      folder,
    );
    return manifest;
  });
}

function explain(path: string, error: NodeJS.ErrnoException): InputError {
  const outside = /^(?:invalid relative path|absolute path): (.*)/.exec(error.message);
  const cause =
    error instanceof InputError
      ? error.message
      : outside
        ? `its entry "${outside[1]}" would land outside its folder. ${ADVICE}`
        : error.code === 'ENOSPC'
          ? "the library's disk is full. Make room."
          : `it is cut short, damaged or not an exported case (${error.message.split('. ')[0]}). Copy it again.`;
  return new InputError(`${path}: ${cause}`);
}

/** Adds an exported case with its runs, or refuses it and leaves nothing behind. Nothing is computed. */
export async function importCase({ store, cases, runs }: Library, path: string): Promise<CaseRecord> {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) {
    throw new InputError(`${path} is not a file. Give one exported case, whose name ends in .hemodesk.`);
  }
  return store.withStage(async (folder) => {
    const read = async (): Promise<{ manifest: Manifest; results: { id: string; summary: Summary }[] }> => {
      const manifest = await unpack(path, folder);
      for (const { case: document } of [manifest, ...manifest.runs]) {
        mapPaths(document, (written) => (requireInside(join(folder, 'inputs'), written, folder), written));
      }
      await checkImageHeaders(join(folder, 'inputs'));
      const results = [];
      for (const index of manifest.runs.keys()) {
        const [id, unpacked] = [randomUUID(), join(folder, runFolderName(index))];
        results.push({ id, summary: await checkRun(unpacked) });
        await rename(unpacked, join(folder, 'runs', id));
      }
      return { manifest, results };
    };
    const { manifest, results } = await read().catch((error) => Promise.reject(explain(path, error)));
    const { patient, notes, tags } = manifest;
    return cases.add({ document: manifest.case, folder, patient, notes, tags }, (caseId) =>
      manifest.runs.forEach(({ case: document, ...run }, index) =>
        runs.adopt({ ...run, id: results[index].id, caseId, document }, results[index].summary),
      ),
    );
  });
}
