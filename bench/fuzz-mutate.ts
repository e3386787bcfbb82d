/** A whole number from 0 to just under `count`. */
export type Draw = (count: number) => number;

/** The same draws for the same seed: a counter through an integer hash. */
export function drawsFrom(seed: number): Draw {
  let counter = Math.imul(seed + 1, 0x2c1b3c6d);
  return (count) => {
    let bits = (counter = (counter + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return Math.floor((((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32) * count);
  };
}

export const pick = <Item>(items: Item[], draw: Draw): Item => items[draw(items.length)];

const ODD_NUMBERS = '0 -1 1 2 3 7 0.5 255 16000 65536 2147483648 99999999999 1e30 1e308 1e999 1e-320 NaN'.split(' ');
const ODD_WORDS = ['', 'null', 'true', '[]', '{}', '""', '__proto__', 'constructor', '../x', '%d', 'µ', '\0', '('];
const ODD_INTEGERS = [0, 1, -1, 2, 127, 255, 256, 0x7fff, 0x8000, 0xffff, 0x7fffffff, 0x80000000, 1e6];
const ODD_FLOATS = [NaN, Infinity, -Infinity, 0, -1, 1e-40, 1e9, 3e38, 1e308];

const spliced = (bytes: Buffer, at: number, removed: number, added: Uint8Array): Buffer =>
  Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);

const overwritten = (bytes: Buffer, at: number, { buffer }: ArrayBufferView): Buffer =>
  spliced(bytes, at, buffer.byteLength, new Uint8Array(buffer));

/** Replaces one match of a pattern, which keeps most of a text's structure. */
function rewritten(bytes: Buffer, draw: Draw, pattern: RegExp, change: (old: string, all: string[]) => string): Buffer {
  const matches = [...bytes.toString('latin1').matchAll(pattern)];
  if (matches.length === 0) return bytes;
  const { 0: old, index } = pick(matches, draw);
  const text = change(
    old,
    matches.map(([match]) => match),
  );
  return spliced(bytes, index, old.length, Buffer.from(text, text === 'µ' ? 'utf8' : 'latin1'));
}

const NUMBER = /-?\d+(\.\d+)?(e-?\d+)?/g;

const MUTATIONS: ((bytes: Buffer, at: number, draw: Draw) => Buffer)[] = [
  (bytes, at, draw) => overwritten(bytes, at, Uint8Array.of(bytes[at] ^ (1 << draw(8)))),
  (bytes, at, draw) => overwritten(bytes, at, Uint8Array.of(draw(256))),
  (bytes, at, draw) => overwritten(bytes, at & ~1, Int16Array.of(pick(ODD_INTEGERS, draw))),
  (bytes, at, draw) => overwritten(bytes, at & ~draw(4), Int32Array.of(pick(ODD_INTEGERS, draw))),
  (bytes, at, draw) => overwritten(bytes, at & ~3, Float32Array.of(pick(ODD_FLOATS, draw))),
  (bytes, at, draw) => overwritten(bytes, at, Float64Array.of(pick(ODD_FLOATS, draw))),
  (bytes, at, draw) => spliced(bytes, at, 1 + draw(16), Buffer.alloc(0)),
  (bytes, at, draw) => spliced(bytes, at, 0, bytes.subarray(draw(bytes.length)).subarray(0, 1 + draw(64))),
  (bytes, at, draw) => spliced(bytes, at, 0, Buffer.alloc(2 ** draw(15), bytes.subarray(at, at + 1 + draw(8)))),
  (bytes, _, draw) => rewritten(bytes, draw, NUMBER, () => pick(ODD_NUMBERS, draw)),
  // Of the same length, for numbers that a binary format stores as text.
  (bytes, _, draw) =>
    rewritten(bytes, draw, NUMBER, ({ length }) => pick(ODD_NUMBERS, draw).padEnd(length).slice(0, length)),
  (bytes, _, draw) => rewritten(bytes, draw, /[a-z_$]{2,}/gi, (_old, all) => pick(draw(2) ? all : ODD_WORDS, draw)),
  (bytes, _, draw) =>
    rewritten(bytes, draw, /(?<=: ?)("[^"]*"|[\w.]+|\[[^[\]]*\]|\{[^{}]*\})/g, (_old, all) =>
      pick(pick([all, ODD_WORDS, ODD_NUMBERS], draw), draw),
    ),
  (bytes, _, draw) => rewritten(bytes, draw, /[^\n]*\n/g, (old, all) => pick(['', old + old, pick(all, draw)], draw)),
];

/** One to four slips, of bytes, binary numbers, written numbers, words, values or lines. */
export function mutate(original: Buffer, draw: Draw): Buffer {
  let bytes = original;
  for (let left = 1 + draw(1 + draw(4)); left > 0 && bytes.length > 0; left--) {
    bytes = pick(MUTATIONS, draw)(bytes, draw(bytes.length), draw);
  }
  return bytes;
}
