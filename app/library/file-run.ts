import { createHash } from 'node:crypto';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { JobQueue } from '../jobs/queue.ts';
import type { CaseRecord } from './cases.ts';
import { readCaseFile, type CaseFile } from './case-file.ts';
import { readSummary } from './indices.ts';
import { copyInputs, copyTree, localise, patientOfCopy, withCompanions } from './inputs.ts';
import type { Library } from './library.ts';
import type { RunRecord } from './runs.ts';

/** Changes whenever one of the files is replaced or edited. */
export async function hashOrigin(origin: string, originals: string[]): Promise<string> {
  const hash = createHash('sha256').update(origin);
  const visit = async (path: string): Promise<void> => {
    const found = await stat(path);
    if (!found.isDirectory()) hash.update(JSON.stringify([path, found.size, found.mtimeMs]));
    else for (const name of (await readdir(path)).sort()) await visit(join(path, name));
  };
  for (const path of originals) await visit(path);
  return hash.digest('hex');
}

async function findOrAddCase(library: Library, { path, document, locate }: CaseFile): Promise<CaseRecord> {
  const { local, originals } = localise(document, locate);
  // The library holds only the chosen series and shows one volume of it, so another choice is another case.
  const { series, volume, spacing } = document.source;
  const choice = [series, volume, spacing].some((key) => key !== undefined)
    ? JSON.stringify([series, volume, spacing])
    : '';
  const originHash = await hashOrigin(path + choice, originals.flatMap(withCompanions));
  const known = library.cases.findByOrigin(originHash);
  if (known) return library.cases.save(known.id, local);
  return library.store.withStage(async (folder) => {
    const copied = await copyInputs(document, locate, folder);
    const patient = await patientOfCopy(copied, folder, new JobQueue());
    return library.cases.add({ document: copied, folder, patient, originHash });
  });
}

/** Files a finished run of a case file in a library, with copies of its inputs and results. */
export async function fileRun(
  library: Library,
  { caseFile, outDir }: { caseFile: string | CaseFile; outDir: string },
): Promise<RunRecord> {
  const { until, files } = await readSummary(outDir);
  const read = typeof caseFile === 'string' ? await readCaseFile(new JobQueue(), caseFile) : caseFile;
  const { id, document } = await findOrAddCase(library, read);
  return library.store.withStage(async (results) => {
    for (const name of new Set(['summary.json', ...files])) await copyTree(join(outDir, name), join(results, name));
    const run = library.runs.begin(id, document, until);
    await library.runs.finish(run, results);
    return library.runs.get(run.id);
  });
}
