import type { Voxels } from '../../app/model/volume.ts';
import { BINARY_GETTERS, BYTES, type NumberType } from './number-stream.ts';

const ARRAYS = {
  Int8: Int8Array,
  UInt8: Uint8Array,
  Int16: Int16Array,
  UInt16: Uint16Array,
  Int32: Int32Array,
  UInt32: Uint32Array,
  Float32: Float32Array,
  Float64: Float64Array,
};

/** A copy of bytes as numbers. */
export function arrayOf(bytes: Uint8Array, type: NumberType, isBigEndian = false): Voxels {
  if (type === 'Int64' || type === 'UInt64') {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    return new Float64Array(bytes.length / 8).map((_, at) => BINARY_GETTERS[type](view, 8 * at, !isBigEndian));
  }
  const { buffer } = new Uint8Array(bytes);
  if (isBigEndian && BYTES[type] > 1) Buffer.from(buffer)[`swap${(8 * BYTES[type]) as 16 | 32 | 64}`]();
  return new ARRAYS[type](buffer);
}

/** Stored values within `range` stand for no measurement, and become `value`. */
interface Padding {
  range: [number, number];
  value: number;
}

/** slope · value + intercept: as 16-bit integers if they all are, which halves the memory of a CT scan. */
export function rescaled(stored: Voxels, [slope, intercept]: [number, number], padding?: Padding): Voxels {
  if (slope === 1 && intercept === 0 && !padding && !(stored instanceof Uint16Array)) return stored;
  const [low, high] = padding?.range ?? [1, 0];
  const blank = padding?.value ?? 0;
  const whole = new Int16Array(stored.length);
  for (let at = 0; at < stored.length; at++) {
    const value = stored[at] >= low && stored[at] <= high ? blank : stored[at] * slope + intercept;
    whole[at] = value;
    if (whole[at] !== value) {
      return new Float32Array(stored).map((each) => (each >= low && each <= high ? blank : each * slope + intercept));
    }
  }
  return whole;
}

export async function sumOf(arrays: AsyncIterable<Voxels>): Promise<number> {
  let sum = 0;
  for await (const values of arrays)
    for (let at = 0; at < values.length; at++) if (Number.isFinite(values[at])) sum += values[at];
  return sum;
}
