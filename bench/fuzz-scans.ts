// Seeds of each scan format, of 4 × 3 × 3 voxels.
import { join } from 'node:path';
import { deflateRawSync, deflateSync, gunzipSync, gzipSync } from 'node:zlib';
import type { Grid } from '../app/model/volume.ts';
import { encodeDicomSegmentation } from '../native-workers/formats/dicom/segmentation-writer.ts';
import type { DicomScan } from '../native-workers/formats/dicom/series.ts';
import { SYNTAX } from '../native-workers/formats/dicom/tags.ts';
import { readLabels } from '../native-workers/formats/labels.ts';
import { listScans } from '../native-workers/formats/list-scans.ts';
import { encodeNiftiMask } from '../native-workers/formats/nifti-writer.ts';
import { metaImageChunks } from '../native-workers/formats/plain-writers.ts';
import { openScan, readScan } from '../native-workers/formats/scan.ts';
import { PATIENT_AXES, voxelCount } from '../native-workers/imaging/grid.ts';
import {
  bytesOf,
  single,
  writeFiles,
  type Files,
  type FuzzTarget,
  type Seed,
  type TargetMaker,
} from './fuzz-target.ts';
import { encodeSlice, type SeriesPlan } from './synthetic-series.ts';
import { zipOf } from './synthetic-zip.ts';

const GRID: Grid = { size: [4, 3, 3], spacing: [0.5, 0.75, 2], origin: [-10, 20, 30], axes: PATIENT_AXES };
const VALUES = new Int16Array(36).map((_, at) => 37 * at - 500);
const MARKED = [Uint32Array.of(1, 2), Uint32Array.of(5), Uint32Array.of(5, 6)];

const scans = (...seeds: Seed[]): FuzzTarget => ({
  seeds,
  seesCuts: true,
  async read(path): Promise<unknown> {
    const scan = await readScan(path);
    const { values, spacing } = scan.volume;
    if (values.length !== voxelCount(scan.volume) || Math.min(...spacing) <= 0) throw new Error('A bad grid.');
    return scan;
  },
});

export const niftiFile = async (): Promise<Buffer> => gunzipSync(await encodeNiftiMask(GRID, MARKED));

async function niftiSeeds(): Promise<Seed[]> {
  const bytes = await niftiFile();
  // Gives it a qform too.
  bytes.writeInt16LE(1, 252);
  return [
    single('a.nii', bytes),
    single('a.nii.gz', gzipSync(bytes)),
    { ...single('a', bytes), wrap: ({ a }) => ({ 'a.nii.gz': gzipSync(a) }) },
  ];
}

export const nrrdHeader = (encoding: string, sizes = '4 3 3'): string =>
  `NRRD0004\ntype: short\ndimension: 3\nsizes: ${sizes}\nspace: left-posterior-superior\nendian: little\n` +
  `space directions: (0.5,0,0) (0,0.75,0) (0,0,2)\nspace origin: (-10,20,30)\nencoding: ${encoding}\n`;

const nrrdSeeds = (): Seed[] => [
  single('a.nrrd', nrrdHeader('raw'), '\n', VALUES),
  single('a.nrrd', nrrdHeader('gzip'), '\n', gzipSync(VALUES)),
  {
    files: { 'a.nhdr': bytesOf(nrrdHeader('raw'), 'byte skip: 2\ndata file: a.raw\n'), 'a.raw': bytesOf('..', VALUES) },
  },
];

export const metaHeader = (size = GRID.size): string =>
  [...metaImageChunks({ ...GRID, size, values: new Int16Array() })].join('');

const metaSeeds = (): Seed[] => [
  single('a.mha', metaHeader(), VALUES),
  single('a.mha', metaHeader().replace('CompressedData = False', 'CompressedData = True'), deflateSync(VALUES)),
  { files: { 'a.mhd': bytesOf('HeaderSize = 0\n', metaHeader().replace('LOCAL', 'a.raw')), 'a.raw': bytesOf(VALUES) } },
];

export const TINY_SERIES: SeriesPlan = {
  size: [4, 3],
  spacing: [0.5, 0.75],
  heights: [10.5, 12.5, 14.5],
  pixels: (_, slice) => VALUES.slice(12 * slice, 12 * slice + 12),
};

/** A slice in the deflated transfer syntax, whose data `pack` makes. */
export function deflatedSlice(
  plan: SeriesPlan,
  slice: number,
  pack: (data: Buffer) => Buffer = deflateRawSync,
): Buffer {
  const file = bytesOf(encodeSlice(plan, slice));
  const uid = bytesOf(SYNTAX.deflated);
  const meta = bytesOf('\x02\0\x10\0UI', Uint16Array.of(uid.length), uid);
  // The first element gives the length of the rest of its group.
  return bytesOf(file.subarray(0, 132), meta, pack(file.subarray(144 + file.readUInt32LE(140))));
}

const seriesFiles = (changes: Partial<SeriesPlan> = {}, encode = encodeSlice): Files =>
  Object.fromEntries([0, 1, 2].map((at) => [`${at}.dcm`, bytesOf(encode({ ...TINY_SERIES, ...changes }, at))]));

function enhancedFile(): Seed {
  const attributes = (): Record<string, unknown> => ({
    NumberOfFrames: 3,
    PerFrameFunctionalGroupsSequence: TINY_SERIES.heights.map((height) => ({
      PlanePositionSequence: [{ ImagePositionPatient: [0.25, 0.25, height] }],
      FrameContentSequence: [{ TemporalPositionIndex: 1 }],
    })),
  });
  return single('a.dcm', encodeSlice({ ...TINY_SERIES, attributes, pixels: () => VALUES }, 0));
}

const dicomSeeds = (): Seed[] => [
  { files: seriesFiles(), open: '.' },
  { files: seriesFiles({ syntax: SYNTAX.implicit, tilt: 0.3 }), open: '.' },
  { files: seriesFiles({}, deflatedSlice), open: '.' },
  enhancedFile(),
  // Compressed frames are found, but not decoded: the decoder is itk-wasm's.
  {
    files: seriesFiles({ syntax: '1.2.840.10008.1.2.5' }),
    open: '.',
    async read(path): Promise<unknown> {
      const { layout, warnings } = await openScan(path);
      return { layout, warnings };
    },
  },
];

/** New UIDs differ in length and digits, and so would the inputs from run to run. Those of the usual length are kept. */
function withFixedUids(scan: DicomScan): Buffer {
  const text = bytesOf(encodeDicomSegmentation(scan, MARKED)).toString('latin1');
  if (/2\.25\.\d{20,38}(?!\d)/.test(text)) return withFixedUids(scan);
  const fixed = text.replace(/(?<=2\.25\.)\d{39}|(?<=(DA|TM)..)\d{6,8}/g, ({ length }) => '1'.repeat(length));
  return Buffer.from(fixed, 'latin1');
}

async function segmentations(folder: string): Promise<FuzzTarget> {
  writeFiles(join(folder, 'scan'), seriesFiles());
  const scan = (await openScan(join(folder, 'scan'))) as DicomScan;
  const file = withFixedUids(scan);
  return { seeds: [single('seg.dcm', file)], seesCuts: true, read: (path) => readLabels({ path, label: 1 }, scan) };
}

export const scanTargets: Record<string, TargetMaker> = {
  nifti: async () => scans(...(await niftiSeeds())),
  nrrd: () => scans(...nrrdSeeds()),
  metaimage: () => scans(...metaSeeds()),
  dicom: () => scans(...dicomSeeds()),
  'dicom-seg': segmentations,
  zip: () => ({
    seeds: [single('a.zip', zipOf(seriesFiles()))],
    seesCuts: true,
    read: (path) => listScans(path, true),
  }),
};
