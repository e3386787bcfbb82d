import { writeFile } from 'node:fs/promises';
import { dirname, join, sep } from 'node:path';
import { mapPaths, type CaseDocument } from '../library/document.ts';
import { publishFolder } from '../library/durable.ts';
import { pathWithin } from '../library/paths.ts';
import { removeFolder, type Store } from '../library/store.ts';
import { inputPaths, parseCase } from '../model/case.ts';
import type { RunRequest } from '../model/job.ts';

/** A failure that points to the frames in its folder must not lose them with that folder. */
async function keepFrames(error: Error, outDir: string, kept: string): Promise<void> {
  if (!error.message.endsWith(outDir) && !error.message.includes(`${outDir}\n`)) return;
  await removeFolder(kept);
  await publishFolder(outDir, kept);
  error.message = error.message.replace(outDir, () => kept);
}

/** Writes a library's case as a case file, and lends `work` the request that runs it into a staged folder. */
export function withStagedCase<Result>(
  store: Store,
  caseId: string,
  stored: CaseDocument,
  work: (request: RunRequest) => Promise<Result>,
): Promise<Result> {
  return store.withStage(async (staged) => {
    const caseFile = join(staged, 'case.json');
    const document = mapPaths(stored, (path) => pathWithin(store.caseFolder(caseId), path));
    const hidden = [`${caseFile}: `, ...inputPaths(parseCase(document)).map((path) => dirname(path) + sep)];
    await writeFile(caseFile, JSON.stringify(document));
    const outDir = join(staged, 'results');
    try {
      return await work({ caseFile, outDir, cacheDir: store.stagesFolder(caseId) });
    } catch (error) {
      if (!(error instanceof Error)) throw error;
      // Messages name files as the user knows them, without the library's own folders.
      error.message = hidden.reduce((text, part) => text.replaceAll(part, ''), error.message);
      await keepFrames(error, outDir, store.stoppedFolder(caseId));
      throw error;
    }
  });
}
