import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { ArtifactStore } from '../../native-workers/stages/artifact-store.ts';
import { scratchFolder } from '../../native-workers/stages/tube-case.fixture.ts';
import { cohortCsv } from '../library/cohort-csv.ts';
import { Library } from '../library/library.ts';
import { ComputationError } from '../model/errors.ts';
import { SHARED_CACHE } from '../model/job.ts';
import { standInSummary, sweepOfTube } from './batch.fixture.ts';
import { findCases } from './find-cases.ts';
import { resultsCsv } from './results-csv.ts';

it('goes on past a failure, repeats only what failed or changed, and tabulates the swept values', async () => {
  const solved = [];
  const { folder, library, open } = sweepOfTube(async ({ caseFile, outDir }) => {
    solved.push(JSON.parse(readFileSync(caseFile, 'utf8')).inlets[0].flow);
    if (solved.length === 1) throw new ComputationError('It diverged.');
    mkdirSync(outDir, { recursive: true });
    writeFileSync(join(outDir, 'summary.json'), JSON.stringify(standInSummary()));
    return standInSummary();
  });
  const first = await open('1 mL/s', '2 mL/s');
  await first.runHere();
  const [header, failed, done] = (await resultsCsv(first)).split('\r\n');
  expect(header).toMatch(/^\uFEFFrun,case,inlets\[0\]\.flow,state,message,doubts,.*lumen\.volume_mL/);
  expect(failed).toMatch(/"1 mL\/s",failed,"It diverged.","",+$/);
  expect(done).toContain(`,${standInSummary().lumen.volume_mL},`);

  await (await open('1 mL/s', '2 mL/s', '3 mL/s')).runHere();
  expect(solved).toEqual(['1 mL/s', '2 mL/s', '1 mL/s', '3 mL/s']);

  const opened = new Library(library);
  onTestFinished(() => opened.close());
  const { search, cases } = opened;
  const query = { sort: { by: 'name' } };
  const [edited] = search.cases(query).rows;
  cases.save(edited.id, { ...cases.get(edited.id).document, inlets: [{ flow: '9 mL/s' }] });
  const lines = cohortCsv(query, search.cases(query).rows).trim().split('\r\n');
  expect(lines.map((line) => line.split(',').at(-1))).toEqual(['inlets[0].flow', '"1 mL/s"', '"2 mL/s"', '"3 mL/s"']);

  appendFileSync(join(folder, 'tube.vtp'), '\n');
  expect((await open('2 mL/s')).runs[0].state).toBe('waiting');
});

it('finds case files, broken ones too, but no results or sidecars', () => {
  const folder = scratchFolder();
  const files = {
    'p10/case.json': '{"source": {}}',
    'p2/case.JSON': '{ broken',
    'p2/scan.json': '{"Modality": "MR"}',
    'p2/summary.json': '{"format": 1}',
    'out/.hemodesk/batch.json': '{}',
    'out/a/case.json': '{"format": 1}',
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  expect(findCases(folder).cases.map((path) => relative(folder, path))).toEqual([
    join('p2', 'case.JSON'),
    join('p10', 'case.json'),
  ]);
  expect(() => findCases(scratchFolder())).toThrow(/is empty/);
});

it('evicts nothing from a shared cache', () => {
  vi.stubEnv(SHARED_CACHE, '1');
  const store = new ArtifactStore(scratchFolder());
  const keys = [...'12345'].map((digit) => digit.repeat(64));
  for (const key of keys) store.save('mesh', key, key);
  expect(keys.map((key) => store.load('mesh', key))).toEqual(keys);
});
