import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { ArtifactStore } from '../../native-workers/stages/artifact-store.ts';
import { scratchFolder } from '../../native-workers/stages/tube-case.fixture.ts';
import { cohortCsv } from '../library/cohort-csv.ts';
import { Library } from '../library/library.ts';
import { ComputationError } from '../model/errors.ts';
import { SHARED_CACHE } from '../model/job.ts';
import { caseQuerySchema } from '../model/library-query.ts';
import { alongAxes, settingNumbers } from '../model/swept-numbers.ts';
import { standInSummary, sweepOfTube } from './batch.fixture.ts';
import { findCases } from './find-cases.ts';
import { askForErrorBars } from './folder-plan.ts';
import { resultsCsv } from './results-csv.ts';
import { numbersOf } from './run-numbers.ts';

function publish(outDir, summary) {
  mkdirSync(outDir, { recursive: true });
  writeFileSync(join(outDir, 'summary.json'), JSON.stringify(summary));
  return summary;
}

it('goes on past a failure, repeats only what failed or changed, and tabulates the swept values', async () => {
  const solved = [];
  const { folder, library, open } = sweepOfTube(async ({ caseFile, outDir }) => {
    solved.push(JSON.parse(readFileSync(caseFile, 'utf8')).inlets[0].flow);
    if (solved.length === 1) throw new ComputationError('It diverged.');
    return publish(outDir, standInSummary());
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

it('says where a value changed nothing, repeats a run whose results were replaced, and sorts across units', async () => {
  const withVolume = (volume_mL) => ({ ...standInSummary(), lumen: { volume_mL } });
  const { out, library, open } = sweepOfTube(async ({ outDir }) =>
    publish(outDir, withVolume(outDir.endsWith('2') ? 2 : 1)),
  );
  const flows = ['10 mL/s', '2 mL/s', '300 mL/min'];
  const batch = await open(...flows);
  await batch.runHere();
  const messages = batch.runs.map((run) => batch.messageOf(run));
  expect(messages).toEqual([undefined, undefined, expect.stringContaining('exactly as with inlets[0].flow = 10 mL/s')]);
  expect(await resultsCsv(batch)).toContain(messages[2]);

  publish(join(out, '2'), withVolume(7));
  expect((await open(...flows)).runs.map(({ state }) => state)).toEqual(['done', 'waiting', 'done']);

  const opened = new Library(library);
  onTestFinished(() => opened.close());
  const axes = ['sweep: inlets[0].flow', 'lumen.volume_mL'];
  const { rows } = opened.search.cases(
    caseQuerySchema.parse({ sort: { by: axes[0], descending: true }, columns: [axes[1]] }),
  );
  expect(rows.map(({ settings }) => settings['inlets[0].flow'])).toEqual(['10 mL/s', '300 mL/min', '2 mL/s']);
  const plotted = alongAxes(axes, rows);
  expect(plotted.labels).toEqual(['inlets[0].flow (mL/s)', 'Lumen (mL)']);
  expect(plotted.rows.flatMap(({ values }) => values)).toEqual([2, 2, 5, 1, 10, 1].map((x) => expect.closeTo(x, 9)));
});

it('reads a swept permeability as a number, and a list or a choice as none', () => {
  const document = { format: 1, source: { scan: '-' }, mesh: { quality: 'fine' }, kidneys: [{ at: [1, 2, 3] }] };
  const fields = ['tissue.permeability', 'mesh.quality', 'kidneys[0].at', 'mesh.layers'];
  expect(settingNumbers({ ...document, tissue: { permeability: '4e-5 cm3 s/g' } }, fields)).toEqual({
    'tissue.permeability': expect.closeTo(4e-8, 15),
  });
});

it('tabulates each error bar beside its own index, and asks for none of a two-phase study', () => {
  const indices = [
    { key: 'aneurysms[1].tawss_Pa', low: 1, high: 3 },
    { key: 'stenoses[0].degree_percent', low: 40, high: 60 },
  ];
  const parts = { aneurysms: [{ tawss_Pa: 9 }, { tawss_Pa: 2 }], stenoses: [{ degree_percent: 50 }] };
  const [first, second] = numbersOf({ ...standInSummary(), ...parts, errorBars: { indices } });
  expect(first).not.toHaveProperty(['aneurysms.tawss_Pa.low']);
  expect(second).toMatchObject({
    'aneurysms.tawss_Pa': 2,
    'aneurysms.tawss_Pa.low': 1,
    'stenosis.degree_percent.high': 60,
  });

  const runs = [
    { key: 'a', document: {} },
    { key: 'b', document: { twoPhase: {} } },
  ];
  expect(askForErrorBars(runs)).toEqual(['b']);
  expect(runs.map(({ document }) => document.errorBars)).toEqual([true, undefined]);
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
