import type { Voxels } from '../../../app/model/volume.ts';
import { damagedFile } from '../files.ts';
import { rescaled, arrayOf } from '../raw-values.ts';
import type { RowRange } from '../scan-types.ts';
import { decompress } from './codec.ts';
import type { ByteRange, PixelEncoding } from './encoding.ts';
import type { DicomFrame } from './header.ts';
import { SYNTAX } from './tags.ts';

/** Bounds the memory that the decoder holds at once. */
const PIXELS_PER_BATCH = 2 ** 24;
const AIR_HU = -1024;
const DENSEST_HU = 3071;

const TYPES = { 8: ['UInt8', 'Int8'], 16: ['UInt16', 'Int16'], 32: ['UInt32', 'Int32'] } as const;

/** Keeps only the stored bits: the others may hold an overlay, or lack the sign. */
function storedValues(bytes: Uint8Array, encoding: PixelEncoding, isBigEndian = false): Voxels {
  const { bitsAllocated, bitsStored, highBit, isSigned } = encoding;
  const values = arrayOf(bytes, TYPES[bitsAllocated as keyof typeof TYPES][Number(isSigned)], isBigEndian);
  if (bitsStored === bitsAllocated) return values;
  const [up, down] = [31 - highBit, 32 - bitsStored];
  if (isSigned) for (let at = 0; at < values.length; at++) values[at] = (values[at] << up) >> down;
  else for (let at = 0; at < values.length; at++) values[at] = (values[at] << up) >>> down;
  return values;
}

function readUncompressed({ file: { encoding }, index }: DicomFrame, [top, bottom]: RowRange): Voxels {
  const { content, size, bitsAllocated, place, syntax, isWords } = encoding;
  const [first, count] = [(index * size[1] + top) * size[0], (bottom - top + 1) * size[0]];
  const isBigEndian = syntax === SYNTAX.bigEndian;
  // Whole words are read, since a frame of bits or bytes can start within one.
  const [start, end] = [2 * Math.floor((first * bitsAllocated) / 16), Math.ceil(((first + count) * bitsAllocated) / 8)];
  const bytes = content.read((place as number) + start, end - start + (end % 2));
  if (bytes.length < end - start) throw damagedFile(content.path, 'its pixels end early');
  if (bitsAllocated > 8) return storedValues(bytes, encoding, isBigEndian);
  const isSwapped = isBigEndian && isWords;
  if (isSwapped && bytes.length % 2 === 1) throw damagedFile(content.path, 'its pixels end early');
  const inOrder = isSwapped ? Buffer.from(bytes).swap16() : bytes;
  const skipped = first - (8 * start) / bitsAllocated;
  if (bitsAllocated === 8) return storedValues(inOrder.subarray(skipped, skipped + count), encoding);
  const bits = new Uint8Array(count);
  for (let at = 0; at < count; at++) bits[at] = (inOrder[(skipped + at) >> 3] >> ((skipped + at) & 7)) & 1;
  return bits;
}

const formatOf = ({ file: { encoding } }: DicomFrame): string =>
  JSON.stringify({ ...encoding, content: undefined, place: typeof encoding.place });

function compressedBytes({ file: { encoding }, index }: DicomFrame): Buffer {
  return Buffer.concat((encoding.place as ByteRange[][])[index].map((range) => encoding.content.read(...range)));
}

/** Each frame's values as they are stored, before any rescale; all rows unless some are named. */
export async function* readStored(frames: DicomFrame[], rows?: RowRange): AsyncGenerator<Voxels> {
  for (let next = 0; next < frames.length;) {
    const batch = [frames[next++]];
    const { encoding } = batch[0].file;
    const [width, height] = encoding.size;
    const [top, bottom] = rows ?? [0, height - 1];
    if (!Array.isArray(encoding.place)) {
      yield readUncompressed(batch[0], [top, bottom]);
      continue;
    }
    while (
      next < frames.length &&
      batch.length * width * height < PIXELS_PER_BATCH &&
      formatOf(frames[next]) === formatOf(batch[0])
    ) {
      batch.push(frames[next++]);
    }
    const bytes = await decompress(encoding, batch.map(compressedBytes));
    const rowBytes = (width * encoding.bitsAllocated) / 8;
    for (let first = 0; first < batch.length * height; first += height) {
      yield storedValues(bytes.subarray((first + top) * rowBytes, (first + bottom + 1) * rowBytes), encoding);
    }
  }
}

const isInHounsfieldUnits = ({ file }: DicomFrame): boolean => file.identity.modality === 'CT';

/** What is shown as white becomes the highest value, except in CT, whose values are Hounsfield units however shown. */
export const isInverted = (frame: DicomFrame): boolean => frame.file.isLowestWhite && !isInHounsfieldUnits(frame);

/** Rescaled values, with padding as background. */
function physicalValues(frame: DicomFrame, stored: Voxels): Voxels {
  const { padding, encoding } = frame.file;
  const [slope, intercept] = frame.rescale;
  const whitest = encoding.isSigned ? -1 : 2 ** encoding.bitsStored - 1;
  const rescale: [number, number] = isInverted(frame) ? [-slope, intercept + slope * whitest] : frame.rescale;
  if (!padding) return rescaled(stored, rescale);
  const ends = padding.map((value) => value * slope + intercept);
  const isCt = isInHounsfieldUnits(frame);
  // Some scanners name a padding value that tissue has too.
  if (isCt && ends.every((value) => value >= AIR_HU && value <= DENSEST_HU)) return rescaled(stored, rescale);
  return rescaled(stored, rescale, { range: padding, value: isCt ? AIR_HU : 0 });
}

export async function* readValues(frames: DicomFrame[], rows: RowRange): AsyncGenerator<Voxels> {
  let at = 0;
  for await (const stored of readStored(frames, rows)) yield physicalValues(frames[at++], stored);
}
