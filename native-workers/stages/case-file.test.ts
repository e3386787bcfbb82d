import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { encodingChecks, readCaseFile } from './case-file.ts';
import { scratchFolder, writeTubeCase } from './tube-case.fixture.ts';

it.each([
  ['a byte-order mark', (text) => `\uFEFF${text}`],
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
  ['comments and a trailing comma', (text) => `// Tube\r\n${text.slice(0, -1)}, /* end */ }`],
  ['a Windows path', (text) => text.replace('tube.vtp', '.\\\\tube.vtp')],
  ['a pasted Windows path', (text) => text.replace('tube.vtp', '.\\tube.vtp')],
  ['a path in other capitals', (text) => text.replace('tube.vtp', 'Tube.VTP')],
])('reads a case file with %s', (form, save) => {
  const path = writeTubeCase(scratchFolder(), { name: 'Jérôme', blood: { density: '1.05 g/cm³' } });
  const clean = readCaseFile(path);
  writeFileSync(path, save(readFileSync(path, 'utf8')));
  // A disk that overlooks capitals keeps them as typed.
  expect(JSON.stringify(readCaseFile(path)).replace('Tube.VTP', 'tube.vtp')).toBe(JSON.stringify(clean));
  expect(encodingChecks(path)).toHaveLength(form === 'Windows-1252' ? 1 : 0);
});

it.each([
  ['{\n  "format": 1\n  "name": "a"\n}', /case.json: line 3, column 3: a comma is missing/],
  ['{ "time": { "cycles": 1, "cycles": 2 } }', /"cycles" is given twice/],
  ['{ “format”: 1 }', /straight double quotes/],
  ['{\u00a0"format": 1 }', /no-break/],
  ['{ "format": 1, "source": { "mesh": "a.msh", "units": {} } }', /source.units: {} cannot be used/],
  [Buffer.from('{ "mesh": { "size": "5 \xe6m" } }', 'latin1'), /unknown unit[^]*not Unicode/],
  [`{ "name": ${'['.repeat(70)}`, /levels of nesting/],
  ['solid tube', /not a case file/],
])('refuses %j', (text, cause) => {
  const path = join(scratchFolder(), 'case.json');
  writeFileSync(path, text);
  expect(() => readCaseFile(path)).toThrow(cause);
});

it.each([
  [{ source: { surface: 'gone.stl' } }, /source.surface: .*gone.stl: there is no such file/],
  [{ inlets: [{ waveform: 'gone.csv' }] }, /inlets\[0\].waveform: .*gone.csv: there is no such file/],
  [{ inlets: [{ waveform: 'internal-carotis' }] }, /Did you mean "internal-carotid"\?/],
])('names the field of a missing file in %j', (keys, cause) => {
  expect(() => readCaseFile(writeTubeCase(scratchFolder(), keys))).toThrow(cause);
});

it('reads UTF-8 with a stray byte of Windows-1252', () => {
  const path = writeTubeCase(scratchFolder(), { name: 'Ren*', mesh: { size: '500 µm' } });
  writeFileSync(path, readFileSync(path, 'latin1').replace('*', 'é'), 'latin1');
  expect(readCaseFile(path)).toMatchObject({ name: 'René', mesh: { size: expect.closeTo(0.5, 12) } });
});
