// Turns what the window asks for into the library's cases that a batch runs.
import { basename, relative } from 'node:path';
import { failureOf, type BatchRun } from '../batch/batch.ts';
import { findCases } from '../batch/find-cases.ts';
import { JobCancelled } from '../jobs/queue.ts';
import type { CaseRecord } from '../library/cases.ts';
import type { Library } from '../library/library.ts';
import { sweepPoints, sweepTag, type Axis } from '../model/sweep.ts';
import type { BatchCases } from './batches.ts';
import type { Origin } from './requests.ts';
import type { Services } from './services.ts';

const runOf = ({ id, name, document }: CaseRecord): BatchRun => ({ key: id, name, document, state: 'waiting' });

export const chosenCases = ({ cases }: Library, ids: string[]): BatchCases => ({
  runs: [...new Set(ids)].map((id) => runOf(cases.get(id))),
  refused: [],
});

/** Each combination becomes a case of the same patient, and so a row of the cohort table. */
export async function sweptCases({ library, importer }: Services, caseId: string, axes: Axis[]): Promise<BatchCases> {
  const base = library.cases.get(caseId);
  const found: BatchCases = { runs: [], refused: [], sweptCase: base.id };
  const points = sweepPoints({ ...base.document, name: base.name }, axes);
  for (const { document, problem } of points) if (!problem) importer.checkDocument(base.id, document);
  for (const { settings, document, problem } of points) {
    if (problem) {
      // Without the case's name, which must not outlive the case.
      found.refused.push({ name: 'No case was made', settings, state: 'refused', message: problem });
      continue;
    }
    const { id, tags } = await library.cases.duplicate(base.id);
    library.cases.describe(id, { tags: [...tags, ...Object.keys(settings).map(sweepTag)] });
    found.runs.push({ ...runOf(library.cases.save(id, document)), settings });
  }
  return found;
}

export const casesInFolder = ({ uploads, importer }: Services, origin: Origin): Promise<BatchCases> =>
  uploads.use(origin, async (folder, uploaded) => {
    const found: BatchCases = { runs: [], refused: [] };
    for (const path of findCases(folder).cases) {
      try {
        found.runs.push(runOf(await importer.addCase({ kind: 'case', origin }, path, uploaded)));
      } catch (error) {
        if (error instanceof JobCancelled) throw error;
        const { state, message } = failureOf(error);
        const name = relative(folder, path) || basename(path);
        found.refused.push({ name, state, message: message!.replaceAll(`${path}: `, '').replaceAll(folder, '.') });
      }
    }
    return found;
  });
