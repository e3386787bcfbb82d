import { damagedFile } from './files.ts';

export const BYTES = {
  Int8: 1,
  UInt8: 1,
  Int16: 2,
  UInt16: 2,
  Int32: 4,
  UInt32: 4,
  Int64: 8,
  UInt64: 8,
  Float32: 4,
  Float64: 8,
};

export type NumberType = keyof typeof BYTES;
export type NumberEncoding = 'ascii' | 'little-endian' | 'big-endian';

export const BINARY_GETTERS: Record<NumberType, (view: DataView, at: number, littleEndian: boolean) => number> = {
  Int8: (view, at) => view.getInt8(at),
  UInt8: (view, at) => view.getUint8(at),
  Int16: (view, at, little) => view.getInt16(at, little),
  UInt16: (view, at, little) => view.getUint16(at, little),
  Int32: (view, at, little) => view.getInt32(at, little),
  UInt32: (view, at, little) => view.getUint32(at, little),
  Int64: (view, at, little) =>
    view.getInt32(at + (little ? 4 : 0), little) * 2 ** 32 + view.getUint32(at + (little ? 0 : 4), little),
  UInt64: (view, at, little) =>
    view.getUint32(at + (little ? 4 : 0), little) * 2 ** 32 + view.getUint32(at + (little ? 0 : 4), little),
  Float32: (view, at, little) => view.getFloat32(at, little),
  Float64: (view, at, little) => view.getFloat64(at, little),
};

const SPACE = 0x20;
const ZERO = 0x30;
const NEWLINE = 0x0a;
/** Of a longer line or word, which only damage makes, the rest is passed over. */
const LONGEST_TEXT = 2 ** 16;

/** Reads the numbers of a file in order, from text or binary alike, and refuses to run past its end. */
export class NumberStream {
  position = 0;
  encoding: NumberEncoding;
  readonly path: string;
  readonly bytes: Buffer;
  private readonly view: DataView;

  constructor(path: string, bytes: Buffer, encoding: NumberEncoding = 'ascii') {
    this.path = path;
    this.bytes = bytes;
    this.encoding = encoding;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get atEnd(): boolean {
    return this.position >= this.bytes.length;
  }

  /** The rest of the line, trimmed. */
  line(): string {
    if (this.atEnd) throw damagedFile(this.path, 'it ends early');
    const newline = this.bytes.indexOf(NEWLINE, this.position);
    const end = newline < 0 ? this.bytes.length : newline;
    const text = this.bytes.toString('utf8', this.position, Math.min(end, this.position + LONGEST_TEXT));
    this.position = end + 1;
    return text.trim();
  }

  /** The next run of characters between blanks; empty at the end of the file. */
  word(): string {
    while (this.bytes[this.position] <= SPACE) this.position++;
    const start = this.position;
    while (this.bytes[this.position] > SPACE) this.position++;
    return this.bytes.toString('latin1', start, Math.min(this.position, start + LONGEST_TEXT));
  }

  next(type: NumberType): number {
    if (this.encoding === 'ascii') return this.nextFromText();
    const at = this.position;
    this.position += BYTES[type];
    if (this.position > this.bytes.length) throw damagedFile(this.path, 'it ends early');
    return BINARY_GETTERS[type](this.view, at, this.encoding === 'little-endian');
  }

  /** A count of things still to come, which therefore cannot exceed the bytes left. */
  count(type: NumberType): number {
    return this.plausibleCount(this.next(type));
  }

  plausibleCount(count: number): number {
    if (Number.isInteger(count) && count >= 0 && count <= this.bytes.length - this.position) return count;
    throw damagedFile(this.path, `it announces ${count} items, which it cannot hold`);
  }

  take(count: number, type: NumberType): Float64Array {
    const values = new Float64Array(this.plausibleCount(count));
    for (let index = 0; index < count; index++) values[index] = this.next(type);
    return values;
  }

  /** Most of a mesh is small whole numbers, which need no string. Gives −1, and stays put, before anything else. */
  private nextWholeNumber(): number {
    const { bytes } = this;
    let at = this.position;
    while (bytes[at] <= SPACE) at++;
    const start = at;
    let value = 0;
    for (; bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) value = 10 * value + bytes[at] - ZERO;
    if (at === start || at - start > 15 || bytes[at] > SPACE) return -1;
    this.position = at;
    return value;
  }

  private nextFromText(): number {
    const whole = this.nextWholeNumber();
    if (whole >= 0) return whole;
    const word = this.word();
    if (word === '') throw damagedFile(this.path, 'it ends early');
    const value = Number(word);
    if (Number.isNaN(value) && !/^[+-]?(nan|inf)/i.test(word)) {
      throw damagedFile(this.path, `"${word.slice(0, 20)}" stands where a number should`);
    }
    return value;
  }
}
