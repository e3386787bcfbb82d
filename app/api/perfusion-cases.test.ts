import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { fillLibrary } from '../../bench/synthetic-library.ts';
import { gmshChunks } from '../../native-workers/formats/plain-writers.ts';
import { readScan, writeScan } from '../../native-workers/formats/scan.ts';
import { PATIENT_AXES } from '../../native-workers/imaging/grid.ts';
import { scratchFolder } from '../../native-workers/stages/tube-case.fixture.ts';
import { fileRun } from '../library/file-run.ts';
import { Library } from '../library/library.ts';
import { giveSameResults } from '../library/listing.ts';
import { inventedKidneySummary, inventedPerfusion } from '../report/kidney-run.fixture.ts';
import { exported, start } from './back-end.fixture.ts';

const LABELS = Uint8Array.from({ length: 512 }, (_, voxel) => [0, 2, 3, 9][voxel % 4]);
const CASE = {
  format: 1,
  name: 'Pair',
  source: { scan: 'scan.nrrd' },
  segmentation: { labels: 'labels.nrrd' },
  kidneys: [{ label: 2, artery: { label: 9 } }, { at: [2, 1, 1] }],
};

/** A library with two flow cases, and a perfusion case whose run is invented. */
async function startWithKidneys() {
  const folder = scratchFolder();
  const grid = { size: [8, 8, 8], spacing: [1, 1, 1], origin: [0, 0, 0], axes: PATIENT_AXES };
  for (const name of ['scan.nrrd', 'labels.nrrd']) await writeScan(join(folder, name), { ...grid, values: LABELS });
  const kidneys = [inventedKidneySummary(), inventedKidneySummary({ volume_mL: 120, renalFfr: 0.7 })];
  const { summary, figures } = inventedPerfusion(kidneys, { files: ['report-figures.json', 'report.html'] });
  const files = {
    'case.json': CASE,
    'out/summary.json': summary,
    'out/report-figures.json': figures,
    'out/report.html': '',
  };
  mkdirSync(join(folder, 'out'));
  for (const [name, json] of Object.entries(files)) writeFileSync(join(folder, name), JSON.stringify(json));
  const library = new Library(scratchFolder());
  await fillLibrary(library, 2);
  const { caseId } = await fileRun(library, { caseFile: join(folder, 'case.json'), outDir: join(folder, 'out') });
  library.close();
  return { ...start(library.folder), caseId };
}

it('gives each kidney a row, and keeps them and every label through an export', { timeout: 300_000 }, async () => {
  const [here, there] = [await startWithKidneys(), start()];
  const query = {
    columns: ['kidneys.renalFfr', 'kidneys.syntheticVessels'],
    filters: [{ index: 'kidneys.volume_mL', max: 130 }],
  };
  const narrowed = [{ kidney: 2, aneurysm: null, isOutdated: false, values: [0.7, 1] }];
  expect((await here.call('POST', '/library/cases', query)).rows).toMatchObject(narrowed);
  const mixed = { columns: ['kidneys.renalFfr', 'aneurysmCount'], sort: { by: 'aneurysms.osi' } };
  const csv = await here.send('GET', `/library/cohort.csv?query=${encodeURIComponent(JSON.stringify(mixed))}`);
  expect((await csv.text()).split('\r\n').map((line) => line.split(',').slice(4).join())).toEqual([
    'aneurysm,kidney,kidneys.renalFfr,aneurysmCount',
    '1,,,1',
    ',1,0.873,',
    ',2,0.7,',
    ',,,0',
    '',
  ]);

  const refusal = await here.call('POST', `/cases/${here.caseId}/export`, { withoutScan: true });
  expect(refusal.message).toMatch(/cannot be left out of a perfusion study/);
  const origin = { path: await exported(here, here.caseId) };
  const imported = await there.call('POST', '/cases', { kind: 'archive', origin });
  const { rows } = await there.call('POST', '/library/cases', query);
  expect(rows).toMatchObject(narrowed);
  expect(await (await there.send('GET', `/runs/${rows[0].runId}/files/report.html`)).text()).toContain(
    'Synthetic vessels',
  );
  const { id, document } = await there.call('POST', `/cases/${imported.id}/duplicate`);
  expect(document.kidneys).toEqual(CASE.kidneys);
  const { volume } = await readScan(join(there.library, 'cases', id, document.segmentation.labels));
  expect([...volume.values]).toEqual([...LABELS]);
});

it.each([
  [{ kidneys: [{ at: [9, 9, 9] }] }, 'surface', false],
  [{ kidneys: [{ at: [1, 1, 1], artery: { tips: 9 } }] }, 'centerlines', false],
  [{ kidneys: [{ at: [1, 1, 1], clamp: ['a'] }] }, 'mesh', true],
  [{ kidneys: [{ at: [1, 1, 1], clamp: ['a'] }] }, null, false],
  [{ tissue: { permeability: '1e-5 cm3 s/g' } }, 'mesh', true],
  [{ tissue: { interface: 'wall' } }, 'regions', true],
  [{ tissue: { interface: 'wall' } }, 'mesh', false],
  [{ study: 'perfusion' }, null, true],
])('knows whether %j keeps a perfusion run until %s', (changes, until, isSame) => {
  const document = { format: 1, source: CASE.source, kidneys: [{ at: [1, 1, 1] }] };
  expect(giveSameResults(document, { ...document, ...changes }, until)).toBe(isSame);
});

it('adds the example that is named, and refuses an unknown one', { timeout: 300_000 }, async () => {
  const { call } = start();
  expect((await call('POST', '/example', { name: 'liver' })).message).toMatch(/"aneurysm"\|"kidney"/);
  expect((await call('POST', '/example', { name: 'kidney' })).document.kidneys).toHaveLength(1);
  expect((await call('POST', '/example', { name: 'stenosis' })).document.repairs).toHaveLength(1);
});

it('opens a mesh of artery, tissue and vein as a perfusion study', { timeout: 300_000 }, async () => {
  const { call, upload } = start();
  const mesh = {
    points: Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, -1, 1, 1, 1),
    tets: Int32Array.of(0, 2, 1, 4, 0, 1, 2, 3, 1, 2, 3, 5),
    tetTags: Int32Array.of(1, 2, 3),
    tetTagNames: { 1: 'Artery', 2: 'tissue', 3: 'vein' },
    faces: new Int32Array(),
    faceTags: new Int32Array(),
  };
  const origin = await upload({ 'kidney.msh': [...gmshChunks(mesh)].join('') });
  expect((await call('POST', '/cases', { kind: 'mesh', units: 'mm', origin })).document.study).toBe('perfusion');
});
