import dicomParser, { type Element } from 'dicom-parser';
import { damagedFile } from '../files.ts';
import type { StoredFile } from '../stored-file.ts';
import { inflated, inflatedOpening } from './deflated.ts';
import { SYNTAX, TAG } from './tags.ts';

/** Elements by tag, and the bytes that their offsets count from. */
export interface Dataset {
  elements: Record<string, Element | undefined>;
  bytes: Buffer;
  isBigEndian: boolean;
}

/** All that comes before a file's pixels. */
export interface ParsedFile {
  meta: Dataset;
  dataset: Dataset;
  syntax: string;
  /** What offsets count from: the file, or what a deflated one unpacks to. */
  content: StoredFile;
}

const PREAMBLE_BYTES = 132;
const FIRST_READ = 16_384;
/** What a run of zeros reads as. No header goes on after one. */
const ZEROS = 'x00000000';

const hasPreamble = (start: Buffer): boolean => start.toString('latin1', 128, PREAMBLE_BYTES) === 'DICM';

/** Without a preamble, a file opens with an early element of group 2 or 8. */
export const looksLikeDicom = (file: StoredFile): boolean => {
  const start = file.read(0, PREAMBLE_BYTES);
  return (
    hasPreamble(start) ||
    (start.length === PREAMBLE_BYTES && /^(0[28]00[01].00|000800[01].)/.test(start.toString('hex')))
  );
};

/** Reads elements up to the pixels or to a later group than `lastGroup`. `end` is past the bytes if they ran out. */
function readElements(bytes: Buffer, start: number, isBigEndian: boolean, lastGroup: number): [Dataset, end: number] {
  const { ByteStream, bigEndianByteArrayParser, littleEndianByteArrayParser } = dicomParser;
  const parser = isBigEndian ? bigEndianByteArrayParser : littleEndianByteArrayParser;
  const dataset: Dataset = { elements: {}, bytes, isBigEndian };
  // Files often misstate whether their value representations are explicit, so the first element decides.
  const isExplicit = /^[A-Z]{2}$/.test(bytes.toString('latin1', start + 4, start + 6));
  try {
    const stream = new ByteStream(parser, bytes, start);
    while (stream.position < bytes.length && parser.readUint16(bytes, stream.position) <= lastGroup) {
      const element = isExplicit
        ? dicomParser.readDicomElementExplicit(stream, [], TAG.pixelData)
        : dicomParser.readDicomElementImplicit(stream, TAG.pixelData);
      dataset.elements[element.tag] = element;
      if (element.tag === TAG.pixelData || (element.tag === ZEROS && element.length === 0)) break;
    }
    return [dataset, stream.position];
  } catch {
    return [dataset, Infinity];
  }
}

/** Reads no more of the file than its header needs, so that a large multi-frame file costs little. */
function readHeader(
  file: Pick<StoredFile, 'path' | 'read'>,
  start: number,
  isBigEndian: boolean,
  lastGroup: number,
): [Dataset, end: number] {
  for (let length = FIRST_READ; ; length *= 4) {
    const bytes = file.read(0, length);
    const [dataset, end] = readElements(bytes, start, isBigEndian, lastGroup);
    if (dataset.elements[TAG.pixelData] || end < bytes.length || (end === bytes.length && end < length)) {
      return [dataset, end];
    }
    if (bytes.length < length || length >= 2 ** 28) throw damagedFile(file.path, 'its header does not end');
  }
}

export function parseDicomFile(file: StoredFile): ParsedFile {
  const opening = file.read(0, PREAMBLE_BYTES);
  const [meta, start] = readHeader(file, hasPreamble(opening) ? PREAMBLE_BYTES : 0, false, 2);
  const syntax =
    codeOf(meta, TAG.transferSyntax) ?? (start === 0 && opening[0] === 0 ? SYNTAX.bigEndian : SYNTAX.implicit);
  if (syntax !== SYNTAX.deflated) {
    const [dataset] = readHeader(file, start, syntax === SYNTAX.bigEndian, 0xffff);
    return { meta, dataset, syntax, content: file };
  }
  const [dataset, end] = readHeader(inflatedOpening(file, start), 0, false, 0xffff);
  const pixels = dataset.elements[TAG.pixelData];
  return { meta, dataset, syntax, content: inflated(file, start, pixels ? pixels.dataOffset + pixels.length : end) };
}

export function bytesOf(dataset: Dataset | undefined, tag: string): Buffer | undefined {
  const element = dataset?.elements[tag];
  return element?.length ? dataset!.bytes.subarray(element.dataOffset, element.dataOffset + element.length) : undefined;
}

export const trimPadding = (text = ''): string | undefined => text.replaceAll('\0', '').trim() || undefined;

/** A value that is plain ASCII, such as a UID or a date. */
export const codeOf = (dataset: Dataset | undefined, tag: string): string | undefined =>
  trimPadding(bytesOf(dataset, tag)?.toString('latin1'));

/** Numbers that are written as text, if there are `count` of them. Some writers follow their locale's decimal comma. */
export function numbersOf(dataset: Dataset | undefined, tag: string, count: number): number[] | undefined {
  const numbers = codeOf(dataset, tag)
    ?.split('\\')
    .map((text) => (text.trim() ? Number(text.replace(',', '.')) : NaN));
  return numbers?.length === count && numbers.every(Number.isFinite) ? numbers : undefined;
}

export const numberOf = (dataset: Dataset | undefined, tag: string): number | undefined =>
  numbersOf(dataset, tag, 1)?.[0];

/** An unsigned integer of 2 or 4 bytes, or a float of 8. */
export function binaryOf(dataset: Dataset | undefined, tag: string, float32 = false): number | undefined {
  const bytes = bytesOf(dataset, tag);
  if (!bytes || ![2, 4, 8].includes(bytes.length)) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isLittle = !dataset!.isBigEndian;
  if (bytes.length === 4) return float32 ? view.getFloat32(0, isLittle) : view.getUint32(0, isLittle);
  return bytes.length === 2 ? view.getUint16(0, isLittle) : view.getFloat64(0, isLittle);
}

export const itemsOf = (dataset: Dataset | undefined, tag: string): Dataset[] =>
  dataset?.elements[tag]?.items?.map(({ dataSet }) => ({ ...dataset, elements: dataSet?.elements ?? {} })) ?? [];
