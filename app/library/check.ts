import { existsSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { extname, join } from 'node:path';
import type { Database } from 'better-sqlite3';
import { mapPaths } from './document.ts';
import { isRecorded } from './erase.ts';
import { readSummary } from './indices.ts';
import { namesIn } from './paths.ts';
import type { Store } from './store.ts';

/** Its message gives IDs and never names, so that it can go into a log. */
export interface Finding {
  kind: 'records' | 'folder' | 'input' | 'results' | 'stray';
  message: string;
  caseId?: string;
  runId?: string;
}

export interface CheckReport {
  cases: number;
  /** Finished ones. */
  runs: number;
  findings: Finding[];
}

const VTK_END = '</VTKFile>';
/** What a whole file of each type has among its last bytes. */
const ENDINGS: Record<string, string> = {
  '.vtp': VTK_END,
  '.vtu': VTK_END,
  '.pvd': VTK_END,
  '.html': '</html>',
  '.pdf': '%%EOF',
  '.png': 'IEND',
  '.json': '}',
};
const TAIL_BYTES = 32;

async function isWhole(path: string): Promise<boolean> {
  const file = await open(path).catch(() => undefined);
  if (!file) return false;
  try {
    const { size } = await file.stat();
    const { buffer } = await file.read(Buffer.alloc(TAIL_BYTES), 0, TAIL_BYTES, Math.max(0, size - TAIL_BYTES));
    return size > 0 && buffer.includes(ENDINGS[extname(path)] ?? '');
  } catch {
    return false;
  } finally {
    await file.close();
  }
}

async function damagedResults(folder: string): Promise<string[]> {
  const summary = await readSummary(folder).catch(() => undefined);
  if (!summary) return ['summary.json'];
  const damaged = [];
  for (const name of summary.files ?? []) if (!(await isWhole(join(folder, name)))) damaged.push(name);
  return damaged;
}

function checkRecords(database: Database): string[] {
  try {
    const faults = database.prepare<[], string>('PRAGMA integrity_check(10)').pluck().all();
    const orphans = database.pragma('foreign_key_check') as { table: string; parent: string }[];
    return [
      ...faults.filter((fault) => fault !== 'ok'),
      ...new Set(orphans.map(({ table, parent }) => `a row of ${table} has lost its row of ${parent}`)),
    ];
  } catch (error) {
    return [(error as Error).message];
  }
}

/** By their numbered folders, since a file may be named after the patient. */
function missingInputs(folder: string, documents: string[]): string[] {
  const paths = new Set<string>();
  for (const document of documents) mapPaths(JSON.parse(document), (path) => (paths.add(path), path));
  return [...paths].filter((path) => !existsSync(join(folder, path))).map((path) => path.split('/', 2).join('/'));
}

async function checkCase(database: Database, store: Store, caseId: string, document: string): Promise<Finding[]> {
  const folder = store.caseFolder(caseId);
  if (!existsSync(folder)) return [{ kind: 'folder', caseId, message: `Case ${caseId} has lost its folder.` }];
  // Listed first: a run's record is older than its folder.
  const runFolders = namesIn(join(folder, 'runs'));
  const runs = database
    .prepare<[string], { id: string; state: string; document: string }>(
      "SELECT id, state, document FROM runs WHERE case_id = ? AND state IN ('done', 'running')",
    )
    .all(caseId);
  const done = runs.filter(({ state }) => state === 'done');
  const findings = missingInputs(folder, [document, ...done.map((run) => run.document)]).map((input): Finding => ({
    kind: 'input',
    caseId,
    message: `Case ${caseId} has lost its file in ${input}.`,
  }));
  for (const { id: runId } of done) {
    const damaged = await damagedResults(store.runFolder(caseId, runId));
    const message = `Run ${runId} of case ${caseId} has results that are missing or cut short: ${damaged.join(', ')}.`;
    if (damaged.length > 0) findings.push({ kind: 'results', caseId, runId, message });
  }
  for (const runId of runFolders.filter((name) => !runs.some(({ id }) => id === name))) {
    findings.push({
      kind: 'stray',
      caseId,
      runId,
      message: `cases/${caseId}/runs/${runId} belongs to no finished run.`,
    });
  }
  return findings;
}

/** In this order, a case that another process is adding or deleting meanwhile is never taken for a stray. */
const isStray = (database: Database, store: Store, name: string): boolean =>
  !isRecorded(database, name) &&
  !store.pending.all().some(({ caseId }) => caseId === name) &&
  !isRecorded(database, name) &&
  existsSync(store.caseFolder(name));

/** Reads a library of any format, which may be in use, and changes nothing. */
export async function checkLibrary(database: Database, store: Store): Promise<CheckReport> {
  const faults = checkRecords(database).map((fault): Finding => ({
    kind: 'records',
    message: `The records are damaged: ${fault}.`,
  }));
  if (faults.length > 0) return { cases: 0, runs: 0, findings: faults };
  const findings: Finding[] = [];
  const cases = database.prepare<[], { id: string; document: string }>('SELECT id, document FROM cases').all();
  const runs = database.prepare<[], number>("SELECT count(*) FROM runs WHERE state = 'done'").pluck().get()!;
  for (const { id, document } of cases) {
    const found = await checkCase(database, store, id, document);
    if (found.length > 0 && isRecorded(database, id)) findings.push(...found);
  }
  for (const caseId of store.caseFolderNames().filter((name) => isStray(database, store, name))) {
    findings.push({ kind: 'stray', caseId, message: `cases/${caseId} belongs to no case.` });
  }
  return { cases: cases.length, runs, findings };
}
