import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import type { JobQueue } from '../../jobs/queue.ts';
import { ARCHIVE_ENDING, type ExportOptions } from '../../model/archive.ts';
import { InputError } from '../../model/errors.ts';
import type { Summary } from '../../model/summary.ts';
import { VERSION } from '../../model/version.ts';
import { writeReports } from '../../report/write.ts';
import type { CaseRecord } from '../cases.ts';
import { mapPaths, type CaseDocument } from '../document.ts';
import { readSummary } from '../indices.ts';
import type { Library } from '../library.ts';
import { pathWithin } from '../paths.ts';
import type { RunRecord } from '../runs.ts';
import { ARCHIVE_FORMAT, MANIFEST_NAME, runFolderName, type Manifest } from './manifest.ts';
import { plainDocuments } from './plain-documents.ts';
import { PlainInputs } from './plain-inputs.ts';
import type { Scrubber } from './scrub.ts';
import type { ZipEntry } from './zip.ts';

export interface PreparedExport {
  fileName: string;
  entries: ZipEntry[];
}

/** Results that hold only geometry, numbers and the names of openings. Any other is written anew or left out. */
const IMPERSONAL = /\.(vtp|vtu|pvd|csv)$|^(segmentation\.nii\.gz|thumbnail\.png|report-figures\.json)$/;
const FIGURES = 'report-figures.json';

interface Subject {
  record: CaseRecord;
  caseFolder: string;
  /** Finished, and oldest first. */
  runs: (RunRecord & { folder: string; summary: Summary })[];
}

interface Contents {
  manifest: Omit<Manifest, 'format' | 'version'>;
  /** Those that are not in the staged folder. */
  entries: ZipEntry[];
}

async function filesUnder(folder: string, top = folder): Promise<ZipEntry[]> {
  const found = await readdir(folder, { recursive: true, withFileTypes: true });
  const paths = found.filter((entry) => entry.isFile()).map(({ parentPath, name }) => join(parentPath, name));
  return paths.sort().map((path) => ({ name: relative(top, path).replaceAll(sep, '/'), path }));
}

const resultEntries = (folder: string, index: number, names: string[]): ZipEntry[] =>
  [...new Set(names)].map((name) => ({ name: `${runFolderName(index)}/${name}`, path: pathWithin(folder, name) }));

async function asTheyAre({ record, caseFolder, runs }: Subject): Promise<Contents> {
  const { document, patientName, patientCode, notes, tags } = record;
  // A file that was opened and then replaced stays in the library, but is no part of the case.
  const used = new Set<string>();
  const inputFolder = (name: string): string => name.split('/', 2).join('/');
  for (const each of [record, ...runs]) mapPaths(each.document, (path) => (used.add(inputFolder(path)), path));
  const inputs = await filesUnder(join(caseFolder, 'inputs'), caseFolder);
  return {
    manifest: {
      deidentified: false,
      patient: patientName === null ? null : { name: patientName, code: patientCode },
      notes,
      tags,
      case: document,
      runs: runs.map((run) => ({
        case: run.document,
        until: run.summary.until ?? null,
        createdAt: run.createdAt,
        finishedAt: run.finishedAt!,
      })),
    },
    entries: [
      ...inputs.filter(({ name }) => used.has(inputFolder(name))),
      ...runs.flatMap(({ folder, summary }, index) => resultEntries(folder, index, ['summary.json', ...summary.files])),
    ],
  };
}

/** Writes a run's summary and reports anew into `to`, and returns the names of the results that go as they are. */
async function rewriteRun(
  { folder, summary }: Subject['runs'][number],
  document: CaseDocument,
  scrubber: Scrubber,
  to: string,
): Promise<string[]> {
  const kept = summary.files.filter((name) => IMPERSONAL.test(name));
  const reports = kept.includes(FIGURES) ? summary.files.filter((name) => /^report\.(html|pdf)$/.test(name)) : [];
  const scrubbed = scrubber.summary(summary, document, [...kept, ...reports, 'summary.json']);
  await mkdir(to, { recursive: true });
  if (reports.length > 0) await writeReports(to, scrubbed, JSON.parse(await readFile(join(folder, FIGURES), 'utf8')));
  await writeFile(join(to, 'summary.json'), JSON.stringify(scrubbed, undefined, 2));
  return kept;
}

async function deidentified(
  { record, caseFolder, runs }: Subject,
  withoutScan: boolean,
  stage: string,
  queue: JobQueue,
): Promise<Contents> {
  const inputs = new PlainInputs((path) => pathWithin(caseFolder, path), stage);
  const surfaces = runs.map(({ document, folder }) => ({ document, path: join(folder, 'surface.vtp') }));
  const originals = [record, ...runs].map(({ document }) => document);
  const { documents, warnings, scrubber } = await plainDocuments(
    record,
    originals,
    inputs,
    queue,
    withoutScan ? surfaces : undefined,
  );
  const [document, ...ofRuns] = documents;
  const entries: ZipEntry[] = [];
  for (const [index, run] of runs.entries()) {
    const kept = await rewriteRun(run, ofRuns[index], scrubber, join(stage, runFolderName(index)));
    entries.push(...resultEntries(run.folder, index, kept));
  }
  // The day of a run lies close to that of the patient's visit.
  const now = new Date().toISOString();
  const doubts = [...new Set(warnings.map((warning) => scrubber.scanWarning(warning)))];
  return {
    manifest: {
      deidentified: true,
      patient: null,
      notes:
        doubts.length > 0
          ? ['Warnings about the original scan, which a new run may not repeat:', ...doubts].join('\n')
          : '',
      tags: [],
      case: document,
      runs: runs.map(({ summary }, index) => ({
        case: ofRuns[index],
        until: summary.until ?? null,
        createdAt: now,
        finishedAt: now,
      })),
    },
    entries,
  };
}

/** Writes into `stage` what differs from the library's own files, and lists all that the archive will hold. */
export async function prepareExport(
  { store, cases, runs }: Library,
  queue: JobQueue,
  caseId: string,
  { identified, withoutScan = false }: ExportOptions,
  stage: string,
): Promise<PreparedExport> {
  if (identified && withoutScan)
    throw new InputError('The scan can be left out only of a de-identified export. Choose one of the two.');
  const record = cases.get(caseId);
  const subject: Subject = { record, caseFolder: store.caseFolder(record.id), runs: [] };
  for (const run of runs.ofCase(record.id).reverse()) {
    const folder = store.runFolder(record.id, run.id);
    if (run.state === 'done') subject.runs.push({ ...run, folder, summary: await readSummary(folder) });
  }
  const { manifest, entries } = await (identified
    ? asTheyAre(subject)
    : deidentified(subject, withoutScan, stage, queue));
  const lost = entries.find(({ path }) => !existsSync(path));
  if (lost)
    throw new InputError(
      `${lost.path} is missing from the library. Restore it from a backup, or export a duplicate of the case.`,
    );
  const staged = await filesUnder(stage);
  const path = join(stage, MANIFEST_NAME);
  await writeFile(path, JSON.stringify({ format: ARCHIVE_FORMAT, version: VERSION, ...manifest }, undefined, 2));
  const byName = new Map([{ name: MANIFEST_NAME, path }, ...staged, ...entries].map((entry) => [entry.name, entry]));
  const title = (manifest.case.name ?? 'Case').replace(/[^\p{L}\d ._()-]/gu, '_').slice(0, 100);
  return { fileName: title + ARCHIVE_ENDING, entries: [...byName.values()] };
}
