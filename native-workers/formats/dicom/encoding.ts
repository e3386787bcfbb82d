import type { StoredFile } from '../stored-file.ts';
import { binaryOf, type ParsedFile } from './dataset.ts';
import { TAG } from './tags.ts';

export type ByteRange = [offset: number, length: number];

/** Where a file's pixels lie, and how they are stored. */
export interface PixelEncoding {
  content: StoredFile;
  syntax: string;
  /** Columns, then rows. */
  size: [number, number];
  bitsAllocated: number;
  bitsStored: number;
  highBit: number;
  isSigned: boolean;
  /** Whether an 8-bit image is stored as words, whose bytes a big-endian file swaps. */
  isWords: boolean;
  /** The start of uncompressed pixels, or the fragments of each compressed frame; absent if the file is cut short. */
  place?: number | ByteRange[][];
}

const [ITEM, END_OF_ITEMS] = [0xe000fffe, 0xe0ddfffe];
/** How a JPEG, a JPEG 2000 codestream and a JP2 file begin. */
const FRAME_START = /^(ffd8ff|ff4fff51|0000000c)/;

function findFragments(content: StoredFile, start: number, frameCount: number): ByteRange[][] | undefined {
  const items: { range: ByteRange; opensFrame: boolean }[] = [];
  const size = content.size();
  for (let at = start; at !== size;) {
    const head = content.read(at, 12);
    if (head.length >= 8 && head.readUInt32LE() === END_OF_ITEMS) break;
    if (head.length < 8 || head.readUInt32LE() !== ITEM) return undefined;
    items.push({ range: [at + 8, head.readUInt32LE(4)], opensFrame: FRAME_START.test(head.toString('hex', 8)) });
    at += 8 + head.readUInt32LE(4);
  }
  // The first item is a table of offsets, which is often empty and sometimes wrong.
  const fragments = items.slice(1);
  const frames: ByteRange[][] = [];
  for (const { range, opensFrame } of fragments) {
    if (frames.length === 0 || fragments.length === frameCount || (opensFrame && frameCount > 1)) frames.push([]);
    frames.at(-1)!.push(range);
  }
  return frames.length === frameCount ? frames : undefined;
}

export function readEncoding({ dataset, syntax, content }: ParsedFile, frameCount: number): PixelEncoding {
  const [columns, rows, bitsAllocated] = [TAG.columns, TAG.rows, TAG.bitsAllocated].map(
    (tag) => binaryOf(dataset, tag) ?? 0,
  );
  const bitsStored = Math.min(bitsAllocated, binaryOf(dataset, TAG.bitsStored) || bitsAllocated);
  const highBit = binaryOf(dataset, TAG.highBit) ?? 0;
  const element = dataset.elements[TAG.pixelData];
  function findPixels(): PixelEncoding['place'] {
    if (!element) return undefined;
    if (element.hadUndefinedLength) return findFragments(content, element.dataOffset, frameCount);
    const present = Math.min(element.length, content.size() - element.dataOffset);
    return 8 * present >= frameCount * columns * rows * Math.max(1, bitsAllocated) ? element.dataOffset : undefined;
  }
  return {
    content,
    syntax,
    size: [columns, rows],
    bitsAllocated,
    bitsStored,
    highBit: highBit >= bitsStored && highBit < bitsAllocated ? highBit : bitsStored - 1,
    isSigned: binaryOf(dataset, TAG.signed) === 1,
    isWords: element?.vr === 'OW',
    place: findPixels(),
  };
}
