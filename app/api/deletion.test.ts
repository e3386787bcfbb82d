import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { sampling, writeSeries } from '../../bench/synthetic-series.ts';
import { scratchFolder } from '../../native-workers/stages/tube-case.fixture.ts';
import { filesHolding, storedLibrary } from '../library/library.fixture.ts';
import { start } from './back-end.fixture.ts';

it("leaves no byte of a deleted patient's name or ID in the library", async () => {
  const { library, call, send, upload } = start(storedLibrary(1));
  const plan = { size: [8, 8], spacing: [1, 1], heights: [0, 1, 2, 3], pixels: sampling([8, 8], ([x]) => x) };
  const series = writeSeries(join(scratchFolder(), 'series'), plan);
  const files = readdirSync(series).map((name) => [`Zebedee/${name}`, readFileSync(join(series, name))]);
  const origin = await upload(Object.fromEntries(files));
  // This holds the upload, which is then never ended.
  await call('POST', '/kind', origin);
  const scan = await call('POST', '/cases', { kind: 'scan', origin });
  const patient = { name: 'Phantom^Zebedee', code: 'ZQ-4711' };
  const { patientId } = await call('PATCH', `/cases/${scan.id}`, { patient, notes: 'Zebedee '.repeat(5000) });
  const cases = await call('GET', '/cases');
  const migrated = cases.find(({ name }) => name === 'Second tube');
  await call('PATCH', `/cases/${migrated.id}`, { patient: { id: patientId }, tags: ['zq-4711'], inTrash: true });
  await call('POST', `/cases/${scan.id}/export`, { identified: true });

  const identifiers = ['Zebedee', 'ZQ-4711', 'Phantom'];
  const places = filesHolding(library, ...identifiers).join();
  for (const place of ['sqlite-wal', 'backups', 'inputs', 'cache', 'staging']) expect(places).toContain(place);
  expect(await call('DELETE', `/patients/${patientId}`)).toEqual({ cases: 2 });
  expect(filesHolding(library, ...identifiers, scan.id, migrated.id)).toEqual([]);
  expect(await call('GET', '/library/check')).toEqual({ cases: 1, runs: 1, findings: [] });
  expect((await send('DELETE', `/patients/${patientId}`)).status).toBe(404);
});
