// The geometry of an image file, and where its voxels lie. itk-wasm passes over geometry that is absent or not in mm,
// and takes a whole image's memory even for its header, so it is left only the unusual layouts and encodings.
import { dirname, resolve } from 'node:path';
import { headerField, LONGEST_HEADER, namesSeveralFiles } from '../../app/model/image-header.ts';
import { norm, normalize, pointAt, scale, type Vec3 } from '../../app/model/vec3.ts';
import type { Grid } from '../../app/model/volume.ts';
import { PATIENT_AXES, perAxis } from '../imaging/grid.ts';
import { damagedFile, fileError, readFileStart, readInputFile, sizeOfFile } from './files.ts';
import { UNKNOWN_POSTURE } from './given-spacing.ts';
import { BYTES, NumberStream, type NumberType } from './number-stream.ts';
import { MOST_PACKING, type RawVoxels } from './raw-voxels.ts';
import { countVoxels } from './scan-limits.ts';

export interface ImageShape {
  grid: Grid;
  /** Time points or echoes. */
  volumes: number;
}

export interface HeaderFindings {
  /** Of all volumes, and within the limits. */
  voxels: number;
  /** Asked of itk-wasm where absent. */
  shape?: ImageShape;
  /** The length of the file's unit, if itk-wasm does not apply it. */
  millimetres?: number;
  /** Which field fails to give the voxel size. */
  unknownSpacing?: string;
  /** Absent for an encoding that is left to itk-wasm. */
  raw?: RawVoxels;
  /** Slope and intercept. */
  rescale?: [number, number];
  modality?: string;
  warnings: string[];
}

export const notGreyScale = (path: string): Error =>
  fileError(path, 'it has several values a voxel (colour, vectors or time points). Give one grey-scale volume.');

/** From the steps between voxels along each axis (mm, LPS). Undefined unless all these make a 3D grid. */
export function shapeFrom(size: number[], steps: Vec3[], origin: number[], volumes = 1): ImageShape | undefined {
  const isWhole = [size, steps, origin].every(({ length }) => length === 3) && origin.every(Number.isFinite);
  if (
    !isWhole ||
    !size.every((count) => Number.isInteger(count) && count > 0) ||
    !steps.every((step) => norm(step) > 0 && norm(step) < Infinity)
  )
    return undefined;
  const unsigned = (vector: number[]): Vec3 => perAxis((axis) => vector[axis] + 0);
  const [u, v, w] = steps.map((step) => unsigned(normalize(step)));
  return {
    grid: { size: unsigned(size), spacing: unsigned(steps.map(norm)), origin: unsigned(origin), axes: [u, v, w] },
    volumes,
  };
}

/** A text header's `key: value` or `key = value` lines, up to the line that `isLast` accepts, and where they end. */
function splitHeader(path: string, isLast: (line: string) => boolean): { fields: Map<string, string>; end: number } {
  const stream = new NumberStream(path, readFileStart(path, LONGEST_HEADER));
  if (stream.atEnd) throw fileError(path, 'the file is empty. Copy or export it again.');
  if (/^[^\n]*(\0|\r[^\n])/.test(stream.bytes.toString('latin1', 0, 64))) {
    throw fileError(path, 'its header is not plain text in lines. If it was edited, save it as UTF-8 with LF or CRLF.');
  }
  const fields = new Map<string, string>();
  while (!stream.atEnd) {
    const line = stream.line();
    const field = headerField(line);
    // NRRD's `key:=value` is a writer's own note, whose key may be that of a field.
    if (field && !/^[\w ]+:=/.test(line)) fields.set(...field);
    if (isLast(line)) break;
  }
  return { fields, end: stream.position };
}

const numbersIn = (text = ''): number[] => text.trim().split(/\s+/).map(Number);

/** A skip of −1 means that the voxels end the file. */
function withSkip(raw: Omit<RawVoxels, 'skip'>, skip: number, sizes = ''): RawVoxels {
  if (![skip, raw.start].every(Number.isSafeInteger))
    throw damagedFile(raw.path, 'its header does not say where the voxels begin');
  if (skip >= 0) return { ...raw, skip };
  const bytes = numbersIn(sizes).reduce((all, length) => all * length, BYTES[raw.type]);
  return { ...raw, skip: raw.isCompressed ? 0 : Math.max(0, sizeOfFile(raw.path) - raw.start - bytes) };
}

const META_TYPES = new Map<string, NumberType>([
  ['CHAR', 'Int8'],
  ['UCHAR', 'UInt8'],
  ['SHORT', 'Int16'],
  ['USHORT', 'UInt16'],
  ['INT', 'Int32'],
  ['UINT', 'UInt32'],
  ['LONG', 'Int32'],
  ['ULONG', 'UInt32'],
  ['LONG_LONG', 'Int64'],
  ['ULONG_LONG', 'UInt64'],
  ['FLOAT', 'Float32'],
  ['DOUBLE', 'Float64'],
]);

/** itk-wasm reads a MetaImage's text past its end, and makes up the voxels that are missing. */
function requireWords({ path, start }: Pick<RawVoxels, 'path' | 'start'>, voxels: number): void {
  const stream = new NumberStream(path, readInputFile(path));
  stream.position = start;
  for (let left = voxels; left > 0; left--) stream.next('Float64');
}

function metaShape(fields: Map<string, string>): ImageShape | undefined {
  const firstOf = (keys: string[], absent: string): number[] =>
    numbersIn(keys.map((key) => fields.get(key)).find(Boolean) ?? absent);
  const cosines = firstOf(['transformmatrix', 'rotation', 'orientation'], PATIENT_AXES.flat().join(' '));
  const steps = firstOf(['elementspacing', 'elementsize'], '').map((length, axis) =>
    scale(normalize(pointAt(cosines, axis)), length),
  );
  if (firstOf(['elementnumberofchannels'], '1')[0] !== 1) return undefined;
  return shapeFrom(firstOf(['dimsize'], ''), steps, firstOf(['origin', 'offset', 'position'], '0 0 0'));
}

export function checkMetaImage(path: string): HeaderFindings {
  const { fields, end } = splitHeader(path, (line) => line.startsWith('ElementDataFile'));
  const dataFile = fields.get('elementdatafile');
  if (!dataFile) throw damagedFile(path, 'its header has no ElementDataFile');
  if (namesSeveralFiles(dataFile))
    throw fileError(path, 'its voxels are spread over several files. Save it as one .mha file.');
  const holds = (key: string): boolean => /^[t1]/i.test(fields.get(key) ?? '');
  const isSpaced = numbersIn(fields.get('elementspacing') ?? fields.get('elementsize')).every(
    (length) => Math.abs(length) > 0,
  );
  const type = META_TYPES.get(fields.get('elementtype')?.replace(/^MET_|_ARRAY$/g, '') ?? '');
  const voxels = countVoxels(path, numbersIn(fields.get('dimsize')));
  if (Number(fields.get('elementnumberofchannels') ?? 1) > 1) throw notGreyScale(path);
  if (!type) throw damagedFile(path, 'its ElementType is missing or unknown');
  const isLocal = /^local$/i.test(dataFile);
  const headerSize = Number(fields.get('headersize') ?? 0);
  const data = {
    path: isLocal ? path : resolve(dirname(path), dataFile),
    start: headerSize > 0 ? headerSize : isLocal ? end : 0,
    isCompressed: holds('compresseddata'),
    isBigEndian: holds('binarydatabyteordermsb') || holds('elementbyteordermsb'),
  };
  const isBinary = holds('binarydata') || !fields.has('binarydata');
  if (!isBinary) requireWords(data, voxels);
  return {
    voxels,
    raw: isBinary ? withSkip({ ...data, type }, Math.min(0, headerSize), fields.get('dimsize')) : undefined,
    shape: metaShape(fields),
    unknownSpacing: isSpaced ? undefined : 'ElementSpacing is missing or 0',
    modality: /^MET_MOD_(CT|MR|NM|US)$/.exec(fields.get('modality') ?? '')?.[1],
    warnings: [],
  };
}

const NRRD_MILLIMETRES = new Map(
  Object.entries({
    '': 1,
    mm: 1,
    millimeter: 1,
    millimeters: 1,
    cm: 10,
    m: 1000,
    um: 0.001,
    µm: 0.001,
    micron: 0.001,
    microns: 0.001,
  }),
);

/** NRRD has several spellings of each type, after C's. */
const NRRD_TYPES: [RegExp, NumberType][] = [
  [/^(uchar|unsigned char|uint8(_t)?)$/, 'UInt8'],
  [/^(signed char|int8(_t)?)$/, 'Int8'],
  [/^(ushort|unsigned short( int)?|uint16(_t)?)$/, 'UInt16'],
  [/^((signed )?short( int)?|int16(_t)?)$/, 'Int16'],
  [/^(uint|unsigned int|uint32(_t)?)$/, 'UInt32'],
  [/^((signed )?int|int32(_t)?)$/, 'Int32'],
  [/^((signed )?long ?long( int)?|int64(_t)?)$/, 'Int64'],
  [/^(ulonglong|unsigned long long( int)?|uint64(_t)?)$/, 'UInt64'],
  [/^float$/, 'Float32'],
  [/^double$/, 'Float64'],
];

const NRRD_ENCODINGS = /^(raw|te?xt|ascii|hex|gz(ip)?|bz(ip)?2)$/;

function rawNrrd(path: string, fields: Map<string, string>, end: number, voxels: number): RawVoxels | undefined {
  const field = (key: string): string | undefined => fields.get(key) ?? fields.get(key.replace(' ', ''));
  const [dataFile, encoding = ''] = [field('data file'), field('encoding')?.toLowerCase()];
  if (!NRRD_ENCODINGS.test(encoding)) throw damagedFile(path, 'its encoding is missing or unknown');
  const type = NRRD_TYPES.find(([spelling]) => spelling.test(field('type')?.toLowerCase() ?? ''))?.[1];
  if (!type) throw damagedFile(path, 'its type is missing or unknown');
  const [isCompressed, skip] = [/^gz(ip)?$/.test(encoding), Number(field('byte skip') ?? 0)];
  const isPlain = isCompressed ? skip >= 0 : encoding === 'raw';
  if (namesSeveralFiles(dataFile ?? '')) return undefined;
  const data = { path: dataFile ? resolve(dirname(path), dataFile) : path, start: dataFile ? 0 : end };
  if (!isPlain || Number(field('line skip') ?? 0) !== 0) {
    // itk-wasm would take memory for all that the header claims. A voxel needs a byte at least, unless it is packed.
    if (sizeOfFile(data.path) * (/^[bg]z/.test(encoding) ? MOST_PACKING : 1) >= voxels) return undefined;
    throw damagedFile(data.path, 'it is too small for its voxels');
  }
  return withSkip(
    { ...data, isCompressed, type, isBigEndian: field('endian')?.toLowerCase() === 'big' },
    skip,
    field('sizes'),
  );
}

/** The signs that turn each of NRRD's anatomical spaces into LPS. */
const NRRD_SPACES: [RegExp, Vec3][] = [
  [/^(left.posterior.superior|lps)$/i, [1, 1, 1]],
  [/^(right.anterior.superior|ras)$/i, [-1, -1, 1]],
  [/^(left.anterior.superior|las)$/i, [1, -1, 1]],
];

function nrrdShape(fields: Map<string, string>, factors: Vec3): ImageShape | undefined {
  const vectorsIn = (text = ''): Vec3[] =>
    [...text.matchAll(/\((.*?)\)/g)].map(([, list]) =>
      perAxis((axis) => factors[axis] * Number(list.split(',')[axis])),
    );
  const [origin = [0, 0, 0]] = vectorsIn(fields.get('space origin'));
  return shapeFrom(numbersIn(fields.get('sizes')), vectorsIn(fields.get('space directions')), origin);
}

export function checkNrrd(path: string): HeaderFindings {
  const { fields, end } = splitHeader(path, (line) => line === '');
  if (!fields.has('sizes')) throw damagedFile(path, 'it has no NRRD header');
  const isSpaced =
    fields.has('space directions') ||
    numbersIn(fields.get('spacings')).filter((length) => Math.abs(length) > 0).length >= 3;
  const units = new Set(
    (fields.get('space units') ?? fields.get('units') ?? '').replaceAll('"', '').trim().split(/\s+/),
  );
  const millimetres = units.size === 1 ? NRRD_MILLIMETRES.get([...units][0]) : undefined;
  if (!millimetres) throw fileError(path, `its lengths are in "${[...units].join(', ')}". Save it in mm.`);
  const signs = NRRD_SPACES.find(([name]) => name.test(fields.get('space') ?? ''))?.[1];
  const voxels = countVoxels(path, numbersIn(fields.get('sizes')));
  return {
    voxels,
    shape: signs && nrrdShape(fields, scale(signs, millimetres)),
    millimetres,
    unknownSpacing: isSpaced ? undefined : 'it has neither "space directions" nor "spacings"',
    raw: rawNrrd(path, fields, end, voxels),
    warnings: signs ? [] : [UNKNOWN_POSTURE],
  };
}
