// Seeds of exported cases, artifacts, waveforms, case files and quantities.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { importCase } from '../app/library/archive/import.ts';
import { Library } from '../app/library/library.ts';
import { parseCase } from '../app/model/case.ts';
import { InputError } from '../app/model/errors.ts';
import { parseQuantity, quantityExample, type QuantityKind } from '../app/model/units.ts';
import { readWaveform } from '../native-workers/formats/waveform.ts';
import { readWrittenCase } from '../native-workers/stages/case-file.ts';
import { pack, unpack } from '../native-workers/stages/container.ts';
import { bytesOf, single, type Files, type FuzzTarget, type Seed, type TargetMaker } from './fuzz-target.ts';
import { syntheticSummary } from './synthetic-library.ts';
import { zipOf } from './synthetic-zip.ts';

const json = (value: unknown): Buffer => bytesOf(JSON.stringify(value, undefined, 1));

const FLOW_CASE = {
  format: 1,
  name: 'Synthetic',
  source: { scan: 'inputs/1/a.mhd', frame: 'RAS' },
  segmentation: { seeds: [[1, 2, 3]], window: [100, 400] },
  aneurysms: [{ at: [1, 2, 4] }],
  mesh: { size: '0.5 mm', layers: 3 },
  blood: { density: '1060 kg/m3', viscosity: '3.5 cP' },
  inlets: [{ at: [0, 0, 0], flow: '4 mL/s', waveform: 'infrarenal-aorta' }],
  outlets: [{ name: 'left', rcr: ['100 dyn s/cm5', '0.5 mL/mmHg', '1500 dyn s/cm5'] }],
  time: { cycles: 2, stepsPerCycle: 100, frames: 10 },
};
const PERFUSION_CASE = {
  format: 1,
  study: 'perfusion',
  source: { scan: 'a.nii', spacing: ['1 mm', '1 mm', '2 mm'] },
  segmentation: { labels: 'labels.nii' },
  kidneys: [{ label: 2, artery: { seeds: [[4, 5, 6]] } }],
  tissue: { permeability: '4e-5 cm3 s/g' },
  bloodPressure: '120/80 mmHg',
};

/** The files of an exported case with one run. */
export function exportedFiles(document: object = FLOW_CASE): Files {
  const time = '2020-01-02T03:04:05.000Z';
  const runs = [{ case: document, until: null, createdAt: time, finishedAt: time }];
  const details = { deidentified: false, patient: { name: 'Synthetic', code: '1' }, notes: 'None', tags: ['test'] };
  return {
    'manifest.json': json({ format: 1, version: '1', ...details, case: document, runs }),
    'inputs/1/a.mhd': bytesOf('DimSize = 2 2 2\nElementDataFile = a.raw\n'),
    'inputs/1/a.raw': bytesOf('12345678'),
    'runs/1/summary.json': json(syntheticSummary(1)),
  };
}

function imports(folder: string, seed: Seed): FuzzTarget {
  const library = new Library(join(folder, 'library'));
  return {
    seeds: [seed],
    read: async (path) => void library.cases.get((await importCase(library, path)).id),
    close: () => library.close(),
  };
}

function exportContents(folder: string): FuzzTarget {
  const { 'inputs/1/a.raw': voxels, ...files } = exportedFiles();
  const wrap = (changed: Files): Files => ({ 'a.hemodesk': zipOf({ ...changed, 'inputs/1/a.raw': voxels }) });
  return imports(folder, { files, wrap });
}

function artifacts(): FuzzTarget {
  const [magic, digest, ...body] = pack({
    points: Float64Array.of(1, 2, 3),
    parts: [{ ids: Int32Array.of(4) }],
    n: NaN,
  });
  const resealed = ({ a }: Files): Files => ({ a: bytesOf(magic, createHash('sha256').update(a).digest(), a) });
  return {
    seeds: [single('a', magic, digest, ...body), { ...single('a', ...body), wrap: resealed }],
    // An artifact may hold any number, and one that is damaged is computed again.
    read(path): void {
      if (unpack(readFileSync(path)) === undefined) throw new InputError('Damaged.');
    },
  };
}

const FLOW_ROWS = Array.from({ length: 12 }, (_, at) => [at / 16, 4 + Math.round(8 * Math.sin(at / 2)) / 4]);

function waveformSeeds(): Seed[] {
  const table = (separator: string): string => FLOW_ROWS.map((row) => `${row.join(separator)}\n`).join('');
  return [
    single('a.csv', 'time (s),flow (mL/s)\n', table(',')),
    single('a.csv', '\uFEFFInflow\r\n"t [s]";"Q [L/min]"\r\n', table(';').replaceAll('.', ',')),
    single('a.txt', Buffer.from(`\uFEFF${table('\t')}`, 'utf16le')),
    single('a.flow', '12 10\n', table(' ')),
  ];
}

/** The parts of a workbook with one sheet, of these rows under a heading. */
export function workbookParts(rows: number[][]): Files {
  const kinds = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const link = (id: string, kind: string): string =>
    `<Relationship Id="${id}" Type="${kinds}/${kind}" Target="${id}.xml"/>\n`;
  const row = (cells: number[], at: number, attribute: string): string =>
    `<row r="${at}">${cells.map((cell, column) => `<c r="${'AB'[column]}${at}" ${attribute}><v>${cell}</v></c>`).join('')}</row>\n`;
  const sheet = [row([0, 1], 1, 't="s"'), ...rows.map((cells, at) => row(cells, at + 2, 's="0"'))].join('');
  return {
    'xl/workbook.xml': bytesOf(
      `<workbook xmlns:r="${kinds}"><sheets><sheet name="Flow" r:id="sheet"/></sheets></workbook>`,
    ),
    'xl/_rels/workbook.xml.rels': bytesOf(
      `<Relationships>${link('sheet', 'worksheet')}${link('text', 'sharedStrings')}${link('look', 'styles')}</Relationships>`,
    ),
    'xl/text.xml': bytesOf('<sst><si><t>time (s)</t></si><si><r><t>flow (mL/s)</t></r></si></sst>'),
    'xl/look.xml': bytesOf('<styleSheet><cellXfs><xf numFmtId="2"/></cellXfs></styleSheet>'),
    'xl/sheet.xml': bytesOf(`<worksheet><sheetData>${sheet}</sheetData></worksheet>`),
  };
}

function workbooks(): FuzzTarget {
  const files = workbookParts(FLOW_ROWS);
  const wrap = (parts: Files): Files => ({ 'a.xlsx': zipOf(parts) });
  return { seeds: [{ files: wrap(files) }, { files, wrap }], read: (path) => readWaveform(path) };
}

const QUANTITIES: [QuantityKind, string][] = [
  ['resistance', quantityExample('resistance')],
  ['resistance', '1.2 × 10³ mmHg/(L/min)'],
  ['permeability', '4e-5 cm³·s·g⁻¹'],
  ['length', '250 µm'],
  ['pressure', '-12.5 cm H2O'],
];

export const documentTargets: Record<string, TargetMaker> = {
  'export-zip': (folder) => imports(folder, single('a.hemodesk', zipOf(exportedFiles()))),
  'export-contents': exportContents,
  artifact: artifacts,
  waveform: () => ({ seeds: waveformSeeds(), read: (path) => readWaveform(path) }),
  xlsx: workbooks,
  'case-file': () => ({
    seeds: [single('a.json', '// Synthetic\n', json(FLOW_CASE)), single('a.json', json(PERFUSION_CASE))],
    read: (path) => parseCase(readWrittenCase(path).json),
  }),
  units: () => ({
    seeds: QUANTITIES.map(([kind, text]) => ({
      ...single('a', text),
      read: (path) => parseQuantity(readFileSync(path, 'utf8'), kind),
    })),
    read: () => undefined,
  }),
};
