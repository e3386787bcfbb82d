import { constants, gunzipSync } from 'node:zlib';
import { scale, type Vec3 } from '../../app/model/vec3.ts';
import { perAxis } from '../imaging/grid.ts';
import { damagedFile, readFileStart } from './files.ts';
import { UNKNOWN_POSTURE } from './given-spacing.ts';
import { notGreyScale, shapeFrom, type HeaderFindings, type ImageShape } from './image-headers.ts';
import { NumberStream, type NumberType } from './number-stream.ts';
import { countVoxels } from './scan-limits.ts';

type Field = [offset: number, type: NumberType];

/** By header size: NIfTI-1 and NIfTI-2. */
export const NIFTI_FIELDS: Record<
  number,
  Record<'dim' | 'datatype' | 'rescale' | 'pixdim' | 'start' | 'units' | 'codes' | 'qform' | 'sform', Field>
> = {
  348: {
    dim: [40, 'Int16'],
    datatype: [70, 'Int16'],
    rescale: [112, 'Float32'],
    pixdim: [76, 'Float32'],
    start: [108, 'Float32'],
    units: [123, 'UInt8'],
    codes: [252, 'Int16'],
    qform: [256, 'Float32'],
    sform: [280, 'Float32'],
  },
  540: {
    dim: [16, 'Int64'],
    datatype: [12, 'Int16'],
    rescale: [176, 'Float64'],
    pixdim: [104, 'Float64'],
    start: [168, 'Int64'],
    units: [500, 'Int32'],
    codes: [344, 'Int32'],
    qform: [352, 'Float64'],
    sform: [400, 'Float64'],
  },
};
const NIFTI_MILLIMETRES = [1, 1000, 1, 0.001];

const NIFTI_TYPES: Record<number, NumberType | undefined> = {
  2: 'UInt8',
  4: 'Int16',
  8: 'Int32',
  16: 'Float32',
  64: 'Float64',
  256: 'Int8',
  512: 'UInt16',
  768: 'UInt32',
  1024: 'Int64',
  1280: 'UInt64',
};

function openingOf(path: string): { bytes: Buffer; isCompressed: boolean } {
  const bytes = readFileStart(path, 8192);
  if (bytes[0] !== 0x1f) return { bytes, isCompressed: false };
  try {
    return { bytes: gunzipSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH }), isCompressed: true };
  } catch {
    throw damagedFile(path, 'compressed data do not unpack');
  }
}

/** The steps along i, j and k, and the origin, from a unit quaternion (a, b, c, d) and the sign of the third axis. */
function qformColumns([b, c, d, x, y, z]: Float64Array, [handedness, ...spacing]: Float64Array): Vec3[] {
  const rest = 1 - b * b - c * c - d * d;
  const a = rest > 1e-7 ? Math.sqrt(rest) : 0;
  return [
    scale([a * a + b * b - c * c - d * d, 2 * (b * c + a * d), 2 * (b * d - a * c)], Math.abs(spacing[0])),
    scale([2 * (b * c - a * d), a * a + c * c - b * b - d * d, 2 * (c * d + a * b)], Math.abs(spacing[1])),
    scale(
      [2 * (b * d + a * c), 2 * (c * d - a * b), a * a + d * d - b * b - c * c],
      Math.abs(spacing[2]) * (handedness < 0 ? -1 : 1),
    ),
    [x, y, z],
  ];
}

export function checkNifti(path: string): HeaderFindings {
  const { bytes, isCompressed } = openingOf(path);
  const isBigEndian = bytes[0] === 0;
  const stream = new NumberStream(path, bytes, isBigEndian ? 'big-endian' : 'little-endian');
  const headerSize = stream.next('Int32');
  const fields = NIFTI_FIELDS[headerSize];
  if (!fields) throw damagedFile(path, 'it has no NIfTI header');
  const read = ([offset, type]: Field, count = 1): Float64Array => {
    stream.position = offset;
    return stream.take(count, type);
  };
  const [dimensions, ...stated] = read(fields.dim, 8);
  const lengths = stated.map((length, axis) => (axis < dimensions ? length : 1));
  if (lengths.some((length) => length < 1)) throw damagedFile(path, 'it has no voxels along one axis');
  const type = NIFTI_TYPES[read(fields.datatype)[0]];
  if (!type || lengths.slice(4).some((length) => length > 1)) throw notGreyScale(path);
  const [slope, intercept] = read(fields.rescale, 2);
  if ([slope, intercept].some((value) => Math.abs(value) === Infinity))
    throw damagedFile(path, 'its values are scaled by infinity');
  const skip = Math.max(headerSize + 4, Math.floor(read(fields.start)[0]) || 0);
  const contents = {
    voxels: countVoxels(path, lengths),
    raw: { path, start: 0, isCompressed, skip, type, isBigEndian },
    rescale: slope ? [slope, intercept || 0] : undefined,
  } satisfies Partial<HeaderFindings>;

  const [qformCode, sformCode] = read(fields.codes, 2);
  const factor = NIFTI_MILLIMETRES[read(fields.units)[0] & 7] ?? 1;
  function shapeOf(columns: Vec3[]): ImageShape | undefined {
    const inLps = columns.map(([x, y, z]) => scale([-x, -y, z], factor));
    return shapeFrom(lengths.slice(0, 3), inLps.slice(0, 3), inLps[3], lengths[3]);
  }
  const sform = read(fields.sform, 12);
  const shape =
    (sformCode > 0 ? shapeOf([0, 1, 2, 3].map((column) => perAxis((row) => sform[4 * row + column]))) : undefined) ??
    (qformCode > 0 ? shapeOf(qformColumns(read(fields.qform, 6), read(fields.pixdim, 4))) : undefined);
  if (shape) return { ...contents, shape, warnings: [] };
  const isSpaced = read(fields.pixdim, 4)
    .subarray(1, 1 + dimensions)
    .every((length) => Math.abs(length) > 0);
  return {
    ...contents,
    unknownSpacing: isSpaced ? undefined : 'pixdim is 0',
    warnings: qformCode > 0 ? [] : [UNKNOWN_POSTURE],
  };
}
