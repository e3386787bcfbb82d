import type { Surface } from '../../app/model/anatomy.ts';
import { requireWithin } from '../../app/model/limits.ts';
import { damagedFile, fileError, readInputFile } from './files.ts';
import { NumberStream, type NumberEncoding, type NumberType } from './number-stream.ts';
import { requirePointsExist } from './placement.ts';
import { triangulatePolygon, triangulateStrip } from './polygons.ts';

interface Element {
  name: string;
  count: number;
  /** A list has a `lengthType`. */
  properties: { name: string; type: NumberType; lengthType?: NumberType }[];
}

const TYPES = new Map<string, NumberType>(
  Object.entries({
    Int8: 'char',
    UInt8: 'uchar',
    Int16: 'short',
    UInt16: 'ushort',
    Int32: 'int',
    UInt32: 'uint',
    Float32: 'float',
    Float64: 'double',
  }).flatMap(([type, classicName]) =>
    [classicName, type.toLowerCase()].map((name) => [name, type as NumberType] as const),
  ),
);

const ENCODINGS = new Map<string, NumberEncoding>([
  ['ascii', 'ascii'],
  ['binary_little_endian', 'little-endian'],
  ['binary_big_endian', 'big-endian'],
]);

function readHeader(stream: NumberStream): Element[] {
  if (stream.line() !== 'ply') throw fileError(stream.path, 'this is not a PLY file. Export the surface again.');
  const lookUp = <Value>(table: Map<string, Value>, word: string): Value => {
    const value = table.get(word);
    if (!value) throw damagedFile(stream.path, `its header has the unknown word "${word}"`);
    return value;
  };
  const elements: Element[] = [];
  for (let line = stream.line(); line !== 'end_header'; line = stream.line()) {
    const [keyword, ...words] = line.split(/\s+/);
    if (keyword === 'format') stream.encoding = lookUp(ENCODINGS, words[0]);
    if (keyword === 'element') {
      const [name, count] = [words[0], Number(words[1])];
      requireWithin(name === 'vertex' ? 'points' : 'triangles', count, stream.path);
      elements.push({ name, count: stream.plausibleCount(count), properties: [] });
    }
    if (keyword === 'property') {
      const lengthType = words[0] === 'list' ? lookUp(TYPES, words[1]) : undefined;
      elements.at(-1)?.properties.push({ name: words.at(-1)!, type: lookUp(TYPES, words.at(-2)!), lengthType });
    }
  }
  return elements;
}

export function readPly(path: string): Surface {
  const stream = new NumberStream(path, readInputFile(path));
  const elements = readHeader(stream);
  const points = new Float64Array(3 * (elements.find(({ name }) => name === 'vertex')?.count ?? 0)).fill(NaN);
  /** Each face's number of corners, then those corners. */
  const faces: number[] = [];
  const triangles: number[] = [];
  for (const element of elements.filter(({ properties }) => properties.length > 0)) {
    for (let item = 0; item < element.count; item++) {
      for (const { name, type, lengthType } of element.properties) {
        const values = stream.take(lengthType ? stream.next(lengthType) : 1, type);
        if (element.name === 'vertex' && /^[xyz]$/.test(name)) points[3 * item + 'xyz'.indexOf(name)] = values[0];
        if (element.name === 'face' && name.startsWith('vertex_ind')) {
          requireWithin('corners', values.length, path);
          faces.push(values.length, ...values);
        }
        if (element.name === 'tristrips') triangulateStrips(path, values, triangles);
      }
    }
  }
  // Text that stops at a digit may have lost the next, where that would name another point.
  const last = faces.at(-1) ?? 0;
  if (stream.encoding === 'ascii' && stream.atEnd && last > 0 && 10 * last < points.length / 3) {
    throw damagedFile(path, 'its last line does not end');
  }
  for (let at = 0; at < faces.length; at += faces[at] + 1) {
    requireWithin('triangles', triangles.length / 3 + faces[at] - 2, path);
    triangulatePolygon(points, faces.slice(at + 1, at + 1 + faces[at]), triangles);
  }
  requirePointsExist(path, triangles, points.length / 3);
  return { points, triangles: new Int32Array(triangles) };
}

/** Strips are separated by −1. */
function triangulateStrips(path: string, corners: Float64Array, triangles: number[]): void {
  for (let start = 0, end = 0; end <= corners.length; end++) {
    if (corners[end] >= 0) continue;
    requireWithin('triangles', triangles.length / 3 + end - start - 2, path);
    triangulateStrip(corners.subarray(start, end), triangles);
    start = end + 1;
  }
}
