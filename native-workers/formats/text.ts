import { isUtf8 } from 'node:buffer';
import { requireWithin, type Limit } from '../../app/model/limits.ts';
import { readInputFile, sizeOfFile } from './files.ts';

function detectEncoding(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark, UTF-16 shows by the zero half of each ASCII character.
  if (bytes[0] !== 0 && bytes[1] === 0 && bytes[3] === 0) return 'utf-16le';
  if (bytes[0] === 0 && bytes[1] !== 0 && bytes[2] === 0) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252';
}

const withPlainLineEnds = (text: string): string => text.replace(/\r\n?/g, '\n');

/** Decodes UTF-8, UTF-16 or, failing those, Windows-1252. The byte-order mark goes, and lines end in `\n`. */
export const decodeText = (bytes: Uint8Array): string =>
  withPlainLineEnds(new TextDecoder(detectEncoding(bytes)).decode(bytes));

/** For a reader of bytes: text in UTF-16, or whose lines end in `\r` alone, as UTF-8 with `\n`. Anything else as it is. */
export function withPlainBytes(bytes: Buffer): Buffer {
  const start = bytes.subarray(0, 4096);
  const isPlain = !detectEncoding(start).startsWith('utf-16') && (start.includes('\n') || !start.includes('\r'));
  return isPlain ? bytes : Buffer.from(decodeText(bytes));
}

/** The UTF-8 bytes of a byte-order mark, µ, μ, ², ³ or an accented Latin letter. */
const SIGN_OF_UTF8 = /^\xef\xbb\xbf|\xc2[\xb2\xb3\xb5]|\xce\xbc|\xc3[\x80-\xbf]/;
const CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** A file that two editors have saved may be UTF-8 with a few bytes of Windows-1252. */
function decodeEdited(bytes: Buffer): string {
  const raw = detectEncoding(bytes) === 'windows-1252' ? bytes.toString('latin1') : '';
  if (!SIGN_OF_UTF8.test(raw)) return decodeText(bytes);
  const decoded = new Map<string, string>();
  const decode = (character: string): string =>
    decoded.get(character) ?? decoded.set(character, decodeText(Buffer.from(character, 'latin1'))).get(character)!;
  return withPlainLineEnds(raw.replace(CHARACTER, decode));
}

/** A file that people type or save. It is refused unread if its size is past `limit`. */
export function readTextFile(path: string, limit: Limit = 'tableBytes'): string {
  requireWithin(limit, sizeOfFile(path), path);
  return decodeEdited(readInputFile(path)).replace(/^\uFEFF+/, '');
}

export function countOf(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}
