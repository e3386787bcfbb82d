import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join, sep } from 'node:path';
import type { JobQueue } from '../jobs/queue.ts';
import { importCase } from '../library/archive/import.ts';
import { readCaseFile } from '../library/case-file.ts';
import type { CaseRecord } from '../library/cases.ts';
import { chosenScan, mapPaths, sourcePath, type CaseDocument } from '../library/document.ts';
import { publishFolder } from '../library/durable.ts';
import { copyInput, copyInputs, patientOfCopy } from '../library/inputs.ts';
import type { Library } from '../library/library.ts';
import { pathWithin } from '../library/paths.ts';
import { CASE_FORMAT } from '../model/case-schema.ts';
import { InputError } from '../model/errors.ts';
import type { ExampleName } from '../model/examples.ts';
import { isWallStudy } from '../model/written-study.ts';
import type { JobResult } from '../model/job.ts';
import type { LabelListing } from '../model/scan-listing.ts';
import type { NewCaseRequest } from './requests.ts';
import { scanUnderLabels } from './scans.ts';

async function findCaseFile(path: string): Promise<string> {
  if (!(await stat(path).catch(() => undefined))?.isDirectory()) return path;
  const names = (await readdir(path)).filter((name) => /\.json$/i.test(name) && name !== 'summary.json');
  if (names.length === 1) return join(path, names[0]);
  throw new InputError(
    `${path} holds ${names.length} case files (.json). Choose exactly one, with the files it names.`,
  );
}

/** An uploaded case may name only files that came with it. Files chosen together lose their folders. */
function locateInUpload(uploaded: string, path: string): string {
  const found = [path, join(uploaded, basename(path))].find((at) => at.startsWith(uploaded + sep) && existsSync(at));
  if (found) return found;
  throw new InputError(
    `The case names ${basename(path)}, which was not among the chosen files. ` +
      'Choose it together with the case file, or type the path of the case file.',
  );
}

function sourceOf(document: CaseDocument): string {
  const { series, volume, spacing } = document.source;
  return JSON.stringify([sourcePath(document), series, volume, spacing]);
}

const isKidneyMesh = ({ volumes = [] }: JobResult<'inspect'>): boolean =>
  ['artery', 'vein', 'tissue'].every((part) => volumes.some(({ name }) => name?.toLowerCase().includes(part)));

/** Brings files into the library. Workers read them first, so that what cannot be used leaves nothing behind. */
export class Importer {
  private readonly library: Library;
  private readonly queue: JobQueue;

  constructor(library: Library, queue: JobQueue) {
    this.library = library;
    this.queue = queue;
  }

  async addCase(request: NewCaseRequest, path: string, uploaded?: string): Promise<CaseRecord> {
    const added = await this.addByKind(request, path, uploaded);
    if (uploaded) this.library.store.tieToCase(dirname(uploaded), added.id);
    return added;
  }

  private async addByKind(
    { kind, origin: _, ...source }: NewCaseRequest,
    path: string,
    uploaded?: string,
  ): Promise<CaseRecord> {
    if (kind === 'archive') return importCase(this.library, path);
    if (kind === 'case') return this.addCaseFile(await findCaseFile(path), uploaded);
    const found = kind === 'scan' ? undefined : await this.expect(kind, path);
    const document: CaseDocument = {
      format: CASE_FORMAT,
      name: basename(path).replace(/(\.nii\.gz|\.[a-z]{3,4})$/i, ''),
      ...(found && isKidneyMesh(found) ? { study: 'perfusion' } : {}),
      ...(found?.holdsSolid && !isKidneyMesh(found) ? { study: 'fsi', fsi: { coupling: 'monolithic' } } : {}),
      source: { [kind]: path, ...source },
      ...(kind === 'mesh' ? {} : { mesh: { quality: 'preview' } }),
    };
    return this.add(document, (written) => written);
  }

  addExample(name?: ExampleName): Promise<CaseRecord> {
    return this.library.store.withStage(async (dir) =>
      this.addCaseFile((await this.queue.submit('example', { dir, name }).result).caseFile),
    );
  }

  /** Returns the path by which the case's document names the copy. */
  async addWaveform(caseId: string, path: string): Promise<string> {
    const { id, document } = this.library.cases.get(caseId);
    // A wall's waveform may be a pressure, which an inlet's may not.
    const isPulse =
      isWallStudy(document) && (await this.queue.submit('checkPulse', { path }).result.catch(() => false));
    if (!isPulse) await this.expect('waveform', path);
    return this.addInput(id, path);
  }

  /** Copies in a label map or DICOM segmentation that lies on the case's scan. */
  async addLabels(caseId: string, path: string): Promise<LabelListing & { path: string }> {
    const listing = await this.queue.submit('listLabels', { path, scan: scanUnderLabels(this.library, caseId) }).result;
    return { ...listing, path: await this.addInput(caseId, path) };
  }

  saveDocument(caseId: string, document: CaseDocument): CaseRecord {
    this.checkDocument(caseId, document);
    return this.library.cases.save(caseId, document);
  }

  /** A case may name only the library's own copies, and keeps its source, to which its slices and runs belong. */
  checkDocument(caseId: string, document: CaseDocument): void {
    const { store, cases } = this.library;
    if (sourceOf(document) !== sourceOf(cases.get(caseId).document)) {
      throw new InputError('source: a case keeps its source. Open the other file as a new case.');
    }
    mapPaths(document, (path) => pathWithin(store.caseFolder(caseId), path));
  }

  private addInput(caseId: string, path: string): Promise<string> {
    const { store } = this.library;
    const folder = `inputs/${randomUUID()}`;
    return store.withStage(async (staged) => {
      const name = await copyInput(path, staged);
      await publishFolder(staged, join(store.caseFolder(caseId), folder));
      return `${folder}/${name}`;
    });
  }

  private async expect(kind: string, path: string): Promise<JobResult<'inspect'>> {
    const found = await this.queue.submit('inspect', { path }).result;
    if (found.kind !== kind) throw new InputError(`${path} is a ${found.kind}, not a ${kind}. Choose a ${kind} file.`);
    return found;
  }

  private async addCaseFile(caseFile: string, uploaded?: string): Promise<CaseRecord> {
    const { document, locate } = await readCaseFile(this.queue, caseFile);
    return this.add(document, uploaded ? (written) => locateInUpload(uploaded, locate(written)) : locate);
  }

  private add(document: CaseDocument, locate: (written: string) => string): Promise<CaseRecord> {
    const { store, cases } = this.library;
    const { scan } = document.source;
    return store.withStage((dir) =>
      store.withStage(async (folder) => {
        const preview = scan
          ? await this.queue.submit('scanPreview', { ...chosenScan(document, locate), dir }).result
          : undefined;
        const local = await copyInputs(document, locate, folder, this.queue);
        const added = await cases.add({
          document: local,
          folder,
          patient: await patientOfCopy(local, folder, this.queue),
        });
        if (preview) await publishFolder(dir, store.slicesFolder(added.id));
        return added;
      }),
    );
  }
}
