import { lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { importCase } from '../app/library/archive/import.ts';
import { Library } from '../app/library/library.ts';
import { zipLimits } from '../app/model/archive-limits.ts';
import { parseCase } from '../app/model/case.ts';
import { requireModestJson } from '../app/model/limits.ts';
import { inspect } from '../native-workers/formats/inspect.ts';
import { sizeProblem } from '../native-workers/formats/scan-limits.ts';
import { scratchFiles } from '../native-workers/formats/scratch.fixture.ts';
import { readCaseFile } from '../native-workers/stages/case-file.ts';
import { exportedFiles } from './fuzz-documents.ts';
import { metaHeader } from './fuzz-scans.ts';
import { bytesOf } from './fuzz-target.ts';
import { EXCESSES } from './limits-inputs.ts';
import { packEntry, zipOf } from './synthetic-zip.ts';

const file = scratchFiles();
const library = new Library(file('library'));
afterAll(() => library.close());

const COMMANDS = { inspect, import: (path) => importCase(library, path), run: async (path) => readCaseFile(path) };

// The large ones are left to the benchmark: not every file system has sparse files.
it.each(EXCESSES.filter(({ label }) => !/mesh\.size|holds|of \d GB|million/.test(label)))('$label', async (excess) => {
  const refusal = { name: 'InputError', message: expect.stringMatching(excess.says) };
  await expect(COMMANDS[excess.command](await excess.write(file('excess')))).rejects.toMatchObject(refusal);
});

it('admits what users bring', () => {
  expect(sizeProblem([1024, 1024, 2000])).toBeUndefined();
  const time = { stepsPerCycle: 1_000_000 };
  expect(parseCase({ format: 1, source: { surface: 'a.stl' }, time }).time.cycles).toBe(2);
  const brackets = '['.repeat(99);
  expect(() => requireModestJson(`// ${brackets}\n{ /* ${brackets} */ "a": "\\"${brackets}" }`)).not.toThrow();
});

it('adds up the sizes in an archive', () => {
  const admit = zipLimits({ entryCount: 2, fileSize: 100e9 });
  const entry = { fileName: 'a', uncompressedSize: 150e9 };
  admit(entry);
  expect(() => admit(entry)).toThrow(/300,000,000,000 bytes in all, and the limit/);
});

it.each([
  ['second.stl', 'solid a\nendsolid a\nsolid b\nfacet\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\n'],
  [
    'index.ply',
    'ply\nformat ascii 1.0\nelement vertex 13\nproperty float x\nproperty float y\nproperty float z\nelement face 1\n' +
      `property list uchar int vertex_indices\nend_header\n${'0 0 0\n'.repeat(13)}3 10 11 1`,
  ],
  ['text.mha', `${metaHeader([2, 2, 2]).replace('BinaryData = True', 'BinaryData = False')}1 2 3 4 5 6`],
  [
    'uncounted.msh',
    '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n$EndNodes\n' +
      '$Elements\n1\n1 4 0 1 2 3 4\n2 4 0 4 3 2 1\n$EndElements\n',
  ],
])('refuses %s, of which only a part could be read', async (name, content) => {
  await expect(inspect(file(name, content))).rejects.toThrow(/cut short or damaged/);
});

describe('an imported case', () => {
  const outside = file('outside.raw', 'not its own');
  const open = (files, document) =>
    importCase(library, file('a.hemodesk', zipOf({ ...exportedFiles(document), ...files })));
  const source = { scan: 'inputs/1/a.mhd' };

  it.each([
    ['a mesh folder', { source: { mesh: 'inputs/..' } }],
    ['the labels of a kidney', { source, study: 'perfusion', segmentation: { labels: outside } }],
    ['a waveform', { source, inlets: [{ waveform: outside }] }],
  ])('cannot name %s outside itself', async (_, keys) => {
    await expect(open({}, { format: 1, ...keys })).rejects.toThrow(/lies outside it/);
  });

  it.each([
    ['after a long header', 'b.mha', `${'Comment = a\n'.repeat(100_000)}ElementDataFile = ${outside}\n`],
    ['after an odd blank', 'b.mhd', `\u00a0ElementDataFile = ${outside}\n`],
    ['with another separator', 'b.nrrd', `data file:= ${outside}\n`],
    ['in a list', 'b.nhdr', `data file: LIST\n${outside}\n`],
  ])('cannot name voxels outside itself %s', async (_, name, header) => {
    const files = { [`inputs/1/${name}`]: bytesOf(header), 'inputs/1/LIST': bytesOf('') };
    await expect(open(files)).rejects.toThrow(/lies? outside it/);
  });

  it('gets a link as a plain file', async () => {
    const { id } = await open({ 'inputs/1/a.raw': { ...packEntry(bytesOf(outside)), isLink: true } });
    const path = join(library.store.caseFolder(id), 'inputs/1/a.raw');
    expect([lstatSync(path).isFile(), readFileSync(path, 'utf8')]).toEqual([true, outside]);
  });
});
