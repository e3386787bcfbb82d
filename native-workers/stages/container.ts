import { createHash } from 'node:crypto';

// Layout: MAGIC, the SHA-256 of all that follows, the JSON's length (uint32), the JSON, then the typed arrays' bytes.
const MAGIC = Buffer.from('HEMODESK ARTIFACT 1\n');
const DIGEST_BYTES = 32;
const LENGTH_BYTES = 4;

const ARRAY_TYPES = {
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
};

/** Stands in the JSON for a value that JSON cannot hold. */
type Placeholder = { $array: keyof typeof ARRAY_TYPES; start: number; end: number } | { $number: string };

const sha256 = (chunks: Uint8Array[]): Buffer =>
  chunks.reduce((hash, chunk) => hash.update(chunk), createHash('sha256')).digest();

function flatten(value: unknown): Uint8Array[] {
  const arrays: Uint8Array[] = [];
  let end = 0;
  const json = JSON.stringify(value, (key, item) => {
    if (typeof item === 'number' && !Number.isFinite(item)) return { $number: String(item) };
    if (item instanceof Map || item instanceof Set) throw new TypeError(`"${key}" is not plain data.`);
    if (!ArrayBuffer.isView(item)) return item;
    arrays.push(new Uint8Array(item.buffer, item.byteOffset, item.byteLength));
    return { $array: item.constructor.name, start: end, end: (end += item.byteLength) };
  });
  const text = Buffer.from(json);
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32LE(text.length);
  return [length, text, ...arrays];
}

/** A hash of plain data and typed arrays. */
export const digestOf = (value: unknown): string => sha256(flatten(value)).toString('hex');

/** The chunks of a file that holds plain data and typed arrays. */
export function pack(value: unknown): Uint8Array[] {
  const body = flatten(value);
  return [MAGIC, sha256(body), ...body];
}

function revive(item: Placeholder | null, arrays: Buffer): unknown {
  if (typeof item !== 'object' || item === null) return item;
  if ('$number' in item) return typeof item.$number === 'string' ? Number(item.$number) : NaN;
  if (!('$array' in item)) return item;
  const { $array, start, end } = item;
  const Type = typeof $array === 'string' && Object.hasOwn(ARRAY_TYPES, $array) && ARRAY_TYPES[$array];
  const isWithin = [start, end].every(Number.isInteger) && start >= 0 && start <= end && end <= arrays.length;
  if (!Type || !isWithin || (end - start) % Type.BYTES_PER_ELEMENT !== 0) throw new SyntaxError('No such array.');
  const alignedCopy = new Uint8Array(arrays.subarray(start, end));
  return new Type(alignedCopy.buffer);
}

/** Undefined if the bytes are damaged or of another version. */
export function unpack(bytes: Buffer): unknown {
  const body = bytes.subarray(MAGIC.length + DIGEST_BYTES);
  if (!bytes.subarray(0, MAGIC.length + DIGEST_BYTES).equals(Buffer.concat([MAGIC, sha256([body])]))) return undefined;
  if (body.length < LENGTH_BYTES) return undefined;
  const arraysStart = LENGTH_BYTES + body.readUInt32LE();
  try {
    return JSON.parse(body.toString('utf8', LENGTH_BYTES, arraysStart), (_, item) =>
      revive(item, body.subarray(arraysStart)),
    );
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}
