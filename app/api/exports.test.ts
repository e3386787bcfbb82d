import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, inflateSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { syntheticSummary } from '../../bench/synthetic-library.ts';
import { encodeSlice, sampling } from '../../bench/synthetic-series.ts';
import { zipOf } from '../../native-workers/formats/dicom/series.fixture.ts';
import { workbook } from '../../native-workers/formats/xlsx.fixture.ts';
import { filesInZip } from '../../native-workers/formats/zip.ts';
import { exported, start, TUBE } from './back-end.fixture.ts';

const PLANTED = ['Zebulon', 'MRN90817', '19570412', '2.25.4242'];

/** A tube 4 mm wide, with a slice missing. */
function plantedSeries() {
  const heights = Array.from({ length: 21 }, (_, slice) => slice / 2).toSpliced(10, 1);
  const plan = {
    size: [24, 24],
    spacing: [0.4, 0.4],
    heights,
    uid: '2.25.4242',
    pixels: sampling([24, 24], ([x, y]) => 220 + 180 * Math.tanh(3 * (2 - Math.hypot(x, y)))),
    attributes: () => ({
      PatientName: 'Zebulon^Ann',
      PatientID: 'MRN90817',
      PatientBirthDate: '19570412',
      SeriesDescription: 'Zebulon CTA',
    }),
  };
  return Object.fromEntries(heights.map((_, slice) => [`Zebulon scan/Zebulon-${slice}`, encodeSlice(plan, slice)]));
}

function unpacked(name, bytes) {
  if (name.endsWith('.gz')) return gunzipSync(bytes);
  if (!name.endsWith('.pdf')) return bytes;
  const streams = [...bytes.toString('latin1').matchAll(/FlateDecode[^]*?stream\r?\n([^]*?)endstream/g)];
  return Buffer.concat([bytes, ...streams.map(([, packed]) => inflateSync(Buffer.from(packed, 'latin1')))]);
}

/** The entries whose name or bytes hold something planted, in one byte a letter or in two. */
async function tellingEntries(path) {
  return (await filesInZip(path)).flatMap((file) => {
    const name = file.path.slice(path.length + 1);
    const text = (name + unpacked(name, file.read(0, file.size())).toString('latin1'))
      .replaceAll('\0', '')
      .toLowerCase();
    return PLANTED.some((planted) => text.includes(planted.toLowerCase())) ? [name] : [];
  });
}

async function runOf({ call, events }, id, until?) {
  const run = await call('POST', `/cases/${id}/runs`, { until });
  await events(run);
  expect(await call('GET', `/runs/${run.id}`)).toMatchObject({ state: 'done', message: null });
  return call('GET', `/runs/${run.id}/summary`);
}

it('exports no planted identifier, and opens elsewhere with the same numbers', { timeout: 600_000 }, async () => {
  const [here, there] = [start(), start()];
  const { id, document, patientCode } = await here.call('POST', '/cases', {
    kind: 'scan',
    frame: 'RAS',
    origin: await here.upload(plantedSeries()),
  });
  expect(patientCode).toBe('MRN90817');
  await here.call('PATCH', `/cases/${id}`, { notes: 'Born 19570412', tags: ['Zebulon'] });
  const settings = {
    ...document,
    segmentation: { seeds: [[0, 0, 3]] },
    mesh: { size: '1 mm', layers: 0, extensions: 0 },
    inlets: [{ at: [0, 0, 0], flow: '0.2 mL/s', waveform: 'steady' }],
  };
  await here.call('PUT', `/cases/${id}`, settings);
  const solved = await runOf(here, id);
  const walls = ['wall', 'Zebulon’s plaque'].map((name) => ({ region: { name }, slipRatio: 0.2 }));
  const table = await workbook({
    Zebulon: [['Doppler of Zebulon'], ['time (s)', 'flow (mL/s)'], [0, 1], [0.3, 2], [0.6, 1.5]],
  });
  const waveform = (await here.call('POST', `/cases/${id}/waveforms`, await here.upload({ 'Zebulon.xlsx': table })))
    .path;
  await here.call('PUT', `/cases/${id}`, { ...settings, inlets: [{ at: [0, 0, 0], waveform }], walls });
  const estimated = await runOf(here, id, 'centerlines');

  const [identified, plain, scanless] = [
    await exported(here, id, { identified: true }),
    await exported(here, id),
    await exported(here, id, { withoutScan: true }),
  ];
  const telling = ['segmentation.dcm', 'summary.json', 'report.html', 'report.pdf'].map((name) => `runs/1/${name}`);
  expect(await tellingEntries(identified)).toEqual(expect.arrayContaining(['manifest.json', waveform, ...telling]));
  expect([await tellingEntries(plain), await tellingEntries(scanless), /zebulon/i.test(plain)]).toEqual([
    [],
    [],
    false,
  ]);

  const open = async (path) =>
    there.call('GET', `/cases/${(await there.call('POST', '/cases', { kind: 'archive', origin: { path } })).id}`);
  expect(await open(identified)).toMatchObject({
    patientName: 'Zebulon^Ann',
    tags: ['Zebulon'],
    notes: 'Born 19570412',
  });
  const [copy, model] = [await open(plain), await open(scanless)];
  expect(copy.document.walls).toEqual([walls[0], { region: { name: '(name withheld)' }, slipRatio: 0.2 }]);
  expect(copy.notes).toMatch(/1 slice is missing/);
  for (const { runs } of [copy, model]) {
    const summary = await there.call('GET', `/runs/${runs[1].id}/summary`);
    expect({ ...summary, name: solved.name, source: solved.source, files: solved.files }).toEqual(solved);
    expect((await there.send('GET', `/runs/${runs[1].id}/files/report.pdf`)).status).toBe(200);
  }
  expect((await there.call('POST', '/library/cases', {})).rows.map(({ isOutdated }) => isOutdated)).toEqual([
    true,
    true,
    true,
  ]);
  const again = await runOf(there, copy.id, 'centerlines');
  expect([again.lumen, again.reducedModel]).toEqual([estimated.lumen, estimated.reducedModel]);
  expect((await runOf(there, model.id, 'surface')).lumen.volume_mL / solved.lumen.volume_mL).toBeCloseTo(1, 2);
  await expect
    .poll(() => [here, there].flatMap(({ library }) => readdirSync(join(library, 'staging'))), { timeout: 30_000 })
    .toEqual([]);
});

it('refuses a damaged, newer or escaping file with its cause, and keeps nothing of it', async () => {
  const { library, call, upload } = start();
  const document = { format: 1, source: { surface: 'inputs/1/tube.vtp' } };
  const time = new Date().toISOString();
  const runs = [{ case: document, until: null, createdAt: time, finishedAt: time }];
  const manifest = {
    format: 1,
    version: '',
    deidentified: true,
    patient: null,
    notes: '',
    tags: [],
    case: document,
    runs,
  };
  const archive = (changes = {}, files = {}) => {
    const contents = {
      'manifest.json': JSON.stringify({ ...manifest, ...changes }),
      'inputs/1/tube.vtp': TUBE,
      'runs/1/summary.json': JSON.stringify(syntheticSummary(1)),
      ...files,
    };
    return zipOf(Object.fromEntries(Object.entries(contents).map(([name, content]) => [name, Buffer.from(content)])));
  };
  const open = async (bytes) =>
    call('POST', '/cases', { kind: 'archive', origin: await upload({ 'a.hemodesk': bytes }) });
  const naming = (source) => ({ case: { format: 1, source } });
  const wrongSum = archive();
  wrongSum[wrongSum.lastIndexOf('PK\x01\x02') + 16] ^= 1;
  for (const [bytes, cause] of [
    [archive().subarray(0, -30), /^a.hemodesk: it is cut short/],
    [wrongSum, /checksum of runs\/1\/summary.json/],
    [archive({ format: 2, case: 'anything' }), /export format 2.*Update Hemodesk/],
    [archive({}, { 'inputs/../../escaped': 'x' }), /escaped" would land outside/],
    [archive(naming({ surface: '../../library.sqlite' })), /lies outside it/],
    [archive(naming({ surface: 'inputs/2/absent.stl' })), /does not hold/],
    [
      archive(naming({ scan: 'inputs/2/a.mha' }), { 'inputs/2/a.mha': 'ElementDataFile = ../../../b.raw\n' }),
      /b.raw", which lies outside/,
    ],
    [
      archive({}, { 'runs/1/summary.json': JSON.stringify({ ...syntheticSummary(1), files: ['wall.vtp'] }) }),
      /wall.vtp", which it does not hold/,
    ],
    [zipOf({ IM1: Buffer.from('x') }), /not an exported case/],
  ]) {
    expect((await open(bytes)).message).toMatch(cause);
  }
  expect([
    await call('GET', '/cases'),
    readdirSync(join(library, 'staging')),
    readdirSync(library).includes('cases'),
  ]).toEqual([[], [], false]);
  await open(archive());
  expect(await call('GET', '/cases')).toMatchObject([{ runs: [{ state: 'done' }] }]);
});
