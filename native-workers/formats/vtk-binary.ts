import { inflateSync } from 'node:zlib';
import { damagedFile } from './files.ts';
import { NumberStream, type NumberEncoding, type NumberType } from './number-stream.ts';

export interface BinaryLayout {
  byteOrder: NumberEncoding;
  headerType: NumberType;
  compressed: boolean;
}

/** VTK may encode an array's header and its data apart, so padding can occur mid-way. */
export const decodeBase64Runs = (text: string): Buffer =>
  Buffer.concat(text.split(/=+/).map((run) => Buffer.from(run, 'base64')));

/** An array may be longer than its piece needs, by this many bytes within one block. */
const SURPLUS_BYTES = 2 ** 24;

/** The bytes of one array, given a buffer that starts at the array's header. Blocks beyond `needed` stay packed. */
export function unpackArray(
  path: string,
  stored: Buffer,
  { byteOrder, headerType, compressed }: BinaryLayout,
  needed: number,
): Buffer {
  const stream = new NumberStream(path, stored, byteOrder);
  const nextBytes = (length: number): Buffer =>
    stored.subarray(stream.position, (stream.position += stream.plausibleCount(length)));
  if (!compressed) return nextBytes(stream.next(headerType));

  // Block count, size of a block, size of the last block, then each block's compressed size.
  const blockCount = stream.count(headerType);
  if (blockCount === 0) return Buffer.alloc(0);
  const [blockSize, lastSize] = stream.take(2, headerType);
  const blocks = Array.from(stream.take(blockCount, headerType), nextBytes);
  const parts: Buffer[] = [];
  for (let left = needed; left > 0 && parts.length < blocks.length; left -= parts.at(-1)!.length) {
    const maxOutputLength = Math.min(Math.max(blockSize, lastSize), left + SURPLUS_BYTES);
    try {
      parts.push(inflateSync(blocks[parts.length], { maxOutputLength }));
    } catch {
      throw damagedFile(path, 'compressed data do not unpack to their stated size');
    }
  }
  return Buffer.concat(parts);
}
