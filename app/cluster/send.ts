import { createHash, randomBytes } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { failureOf, type Batch, type BatchRun } from '../batch/batch.ts';
import { JobCancelled, type JobQueue } from '../jobs/queue.ts';
import { plainDocuments } from '../library/archive/plain-documents.ts';
import { PlainInputs } from '../library/archive/plain-inputs.ts';
import type { Scrubber } from '../library/archive/scrub.ts';
import { mapPaths, type CaseDocument } from '../library/document.ts';
import { InputError } from '../model/errors.ts';
import { valueOf } from '../model/fields.ts';
import { Unreachable } from './shell.ts';
import type { Slurm } from './slurm.ts';

/** Slurm's default MaxArraySize admits this many. */
const LARGEST_ARRAY = 1000;

interface Ready {
  run: BatchRun;
  document: CaseDocument;
  plain: CaseDocument;
  warnings: string[];
}

interface Sending {
  batch: Batch;
  slurm: Slurm;
  queue: JobQueue;
  stop?: AbortSignal;
}

async function nameByContent(path: string): Promise<string> {
  const hash = createHash('sha256');
  await pipeline(createReadStream(path), hash);
  return `${hash.digest('hex').slice(0, 24)}-${basename(path)}`;
}

/** The names of openings, regions and branches are typed text, which is sent as it is. */
function refuseTellingNames(plain: CaseDocument, scrubber: Scrubber): void {
  JSON.stringify({ ...plain, name: undefined }, (key, value) => {
    const names = ['name', 'branch', 'clamp'].includes(key) ? [value].flat() : [];
    const telling = names.find((name) => typeof name === 'string' && scrubber.namesThePatient(name));
    if (telling === undefined) return value;
    throw new InputError(`${key}: "${telling}" holds the patient’s name or ID, so the case was not sent. Change it.`);
  });
}

/** De-identifies a case as an export does, and uploads those of its inputs that are not `there` yet. */
async function sendInputs({ batch, slurm, queue }: Sending, run: BatchRun, there: Set<string>): Promise<Ready> {
  const { document, locate, patient } = await batch.home.subjectOf(run);
  return batch.home.withScratch(async (scratch) => {
    const whose = { patientName: patient?.name ?? null, patientCode: patient?.code ?? null };
    const inputs = new PlainInputs(locate, scratch);
    const { documents, warnings, scrubber } = await plainDocuments(whose, [document], inputs, queue);
    refuseTellingNames(documents[0], scrubber);
    const names = new Map<string, string>();
    mapPaths(documents[0], (path) => (names.set(path, ''), path));
    for (const path of names.keys()) {
      const name = await nameByContent(join(scratch, path));
      if (!there.has(name)) await slurm.upload(join(scratch, path), name);
      there.add(name);
      names.set(path, `inputs/${name}`);
    }
    return { run, document, warnings, plain: mapPaths(documents[0], (path) => names.get(path)!) };
  });
}

async function submitArray({ batch, slurm }: Sending, ready: Ready[], usesMpi: boolean): Promise<void> {
  const name = randomBytes(4).toString('hex');
  const caseFiles = ready.map(({ plain }) => JSON.stringify(plain));
  const jobs = await slurm.submit({ name, count: ready.length, usesMpi, until: batch.record.until }, caseFiles);
  ready.forEach(({ run, document, warnings }, at) =>
    batch.change(run, { state: 'queued', document, sent: { job: jobs[at], name: `${name}-${at}`, warnings } }),
  );
  for (const { run } of ready) batch.home.noteSubmission?.(run);
}

/** Submits every run that is neither done nor with Slurm: one as a job, and several as a job array. */
export async function sendUnfinished(sending: Sending): Promise<void> {
  const { batch, slurm, stop } = sending;
  if (batch.unfinished.length === 0) return;
  await slurm.requireInstalled();
  // No run waits for a job whose case has changed since, or whose number the app ended too soon to note.
  await slurm.cancel((job) => !batch.onCluster.some(({ sent }) => sent.job === job));
  const there = await slurm.prepare();
  batch.update({ isOnCluster: true });
  const ready: Ready[] = [];
  for (const run of batch.unfinished) {
    stop?.throwIfAborted();
    try {
      ready.push(await sendInputs(sending, run, there));
      batch.change(run, { state: 'waiting' });
    } catch (error) {
      if (error instanceof Unreachable || error instanceof JobCancelled || stop?.aborted) throw error;
      batch.change(run, failureOf(error));
    }
  }
  for (const [usesMpi, alike] of Map.groupBy(ready, ({ plain }) => valueOf(plain, 'solver.engine') === 'petsc')) {
    while (alike.length > 0) await submitArray(sending, alike.splice(0, LARGEST_ARRAY), usesMpi);
  }
}
