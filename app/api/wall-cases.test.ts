import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { metaImageChunks } from '../../native-workers/formats/plain-writers.ts';
import { readScan } from '../../native-workers/formats/scan.ts';
import { PATIENT_AXES } from '../../native-workers/imaging/grid.ts';
import { giveSameResults } from '../library/listing.ts';
import { exported, start, TUBE } from './back-end.fixture.ts';

it(
  'exports a plaque’s labels and a pulse without their names, and keeps them in the library',
  { timeout: 300_000 },
  async () => {
    const here = start();
    const { id, document } = await here.call('POST', '/cases', {
      kind: 'surface',
      units: 'cm',
      origin: await here.upload({ 'tube.vtp': TUBE }),
    });
    const labels = {
      size: [2, 2, 2],
      spacing: [1, 1, 1],
      origin: [2, 0, 0],
      axes: PATIENT_AXES,
      values: Uint8Array.of(0, 2, 0, 2, 0, 0, 2, 2),
    };
    const add = async (route, files) =>
      (await here.call('POST', `/cases/${id}/${route}`, await here.upload(files))).path;
    await here.call('PUT', `/cases/${id}`, { ...document, study: 'wall' });
    const wall = {
      plaques: [
        {
          tissue: 'lipid',
          label: 2,
          labels: await add('labels', {
            'Zebulon.mha': Buffer.concat([...metaImageChunks(labels)].map((chunk) => Buffer.from(chunk))),
          }),
        },
        { tissue: 'lipid', region: { name: 'Zebulon’s plaque' } },
      ],
      waveform: await add('waveforms', { 'Zebulon.csv': 'time (s),pressure (mmHg)\n0,80\n0.2,120\n0.5,95\n' }),
    };
    const outside = await here.call('PUT', `/cases/${id}`, { ...document, wall: { waveform: '../pulse.csv' } });
    expect(outside.message).toMatch(/pulse\.csv/);
    await here.call('PUT', `/cases/${id}`, { ...document, wall });

    const copy = await here.call('POST', '/cases', { kind: 'archive', origin: { path: await exported(here, id) } });
    const inCopy = (path) => join(here.library, 'cases', copy.id, path);
    expect(JSON.stringify(copy.document)).not.toMatch(/Zebulon/);
    expect([...(await readScan(inCopy(copy.document.wall.plaques[0].labels))).volume.values]).toEqual([
      ...labels.values,
    ]);
    expect(readFileSync(inCopy(copy.document.wall.waveform), 'utf8')).toMatch(/^time \(s\),pressure\n0,80\n0.2,120\n/);
  },
);

it.each([
  [{ thickness: '1 mm' }, 'regions', true],
  [{ thickness: '1 mm' }, 'mesh', false],
  [{ youngModulus: '2 MPa' }, 'mesh', true],
  [{ youngModulus: '2 MPa' }, null, false],
])('knows whether the wall %j keeps a run until %s', (wall, until, isSame) => {
  const document = { format: 1, source: { surface: 'a.stl' }, study: 'wall' };
  expect(giveSameResults(document, { ...document, wall }, until)).toBe(isSame);
});
