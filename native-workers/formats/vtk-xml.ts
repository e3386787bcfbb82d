import { LIMITS, requireWithin } from '../../app/model/limits.ts';
import { damagedFile, fileError, readInputFile } from './files.ts';
import { BYTES, NumberStream, type NumberType } from './number-stream.ts';
import { requirePointsExist } from './placement.ts';
import { decodeBase64Runs, unpackArray, type BinaryLayout } from './vtk-binary.ts';
import { elementParser, type Element } from './xml.ts';

export interface DataArray {
  values: Float64Array;
  components: number;
}

/** One `<Piece>` of a VTK XML file. Arrays are decoded only when asked for. */
export interface VtkPiece {
  points: Float64Array;
  /** The value of an attribute such as `NumberOfPolys`. */
  count(attribute: string): number;
  arrayNames(section: string): string[];
  /** An array of `tuples` tuples in a section such as `CellData`. */
  array(section: string, name: string, tuples: number): DataArray;
}

const parser = elementParser({ stopNodes: ['*.DataArray'] });

/** Appended data may be raw bytes, which no XML parser accepts, so they are split off first. */
function splitDocument(path: string): { root: Element; appended: Buffer; isBase64: boolean } {
  const bytes = readInputFile(path);
  if (!bytes.subarray(0, 4096).includes('<VTKFile')) {
    throw fileError(path, 'this is not a VTK XML file. Save it from ParaView as .vtp (a surface) or .vtu (a mesh).');
  }
  if (!bytes.subarray(-4096).includes('</VTKFile>')) throw damagedFile(path, 'the closing tag is missing');
  const tag = bytes.indexOf('<AppendedData');
  const start = tag < 0 ? bytes.length : bytes.indexOf('_', tag) + 1;
  requireWithin('textBytes', tag < 0 ? bytes.length : tag, path);
  const xml = tag < 0 ? bytes.toString() : `${bytes.toString('utf8', 0, tag)}</VTKFile>`;
  try {
    const [root] = (parser.parse(xml) as Element).VTKFile!;
    const appended = bytes.subarray(start, bytes.lastIndexOf('</AppendedData'));
    return { root, appended, isBase64: bytes.subarray(tag, start).includes('base64') };
  } catch (error) {
    const isDeep = /nested/i.test((error as Error).message);
    throw damagedFile(
      path,
      isDeep ? `its XML is nested past the limit of ${LIMITS.nesting.most} levels` : 'its XML is not well formed',
    );
  }
}

function binaryLayout(path: string, { byte_order, header_type, compressor }: Record<string, string>): BinaryLayout {
  if (compressor && compressor !== 'vtkZLibDataCompressor') {
    throw fileError(path, `it is compressed with ${compressor}. Save it again with ZLib or without compression.`);
  }
  return {
    byteOrder: byte_order === 'BigEndian' ? 'big-endian' : 'little-endian',
    headerType: header_type === 'UInt64' ? 'UInt64' : 'UInt32',
    compressed: Boolean(compressor),
  };
}

const arraysIn = (piece: Element, section: string): Element[] =>
  (piece[section]?.[0].DataArray ?? []).filter((array) => Object.hasOwn(BYTES, array.attributes?.type ?? ''));

const COUNTS = ['Points', 'Cells', 'Verts', 'Lines', 'Polys', 'Strips'].map((name) => `NumberOf${name}`);

const countIn = (piece: Element, attribute: string): number => Number(piece.attributes?.[attribute] ?? 0);

function checkCounts(path: string, pieces: Element[], cellLimit: 'triangles' | 'elements'): void {
  const [points, ...cells] = COUNTS.map((attribute) =>
    pieces.reduce((sum, piece) => {
      const count = countIn(piece, attribute);
      if (!(Number.isInteger(count) && count >= 0)) throw damagedFile(path, `its ${attribute} is not a count`);
      return sum + count;
    }, 0),
  );
  requireWithin(
    cellLimit,
    cells.reduce((sum, count) => sum + count),
    path,
  );
  requireWithin('points', points, path);
}

export function readVtkPieces(path: string, dataset: 'PolyData' | 'UnstructuredGrid'): VtkPiece[] {
  const { root, appended, isBase64 } = splitDocument(path);
  const pieces = root[dataset]?.[0].Piece;
  if (!pieces) {
    const wayOut = 'A .vtp file is given as "surface", and a .vtu file as "mesh".';
    throw fileError(path, `it holds ${root.attributes?.type ?? 'no data'} where ${dataset} is needed. ${wayOut}`);
  }
  checkCounts(path, pieces, dataset === 'PolyData' ? 'triangles' : 'elements');
  const layout = binaryLayout(path, root.attributes ?? {});
  const offsets = pieces
    .flatMap((piece) =>
      Object.keys(piece)
        .filter((key) => Array.isArray(piece[key]))
        .flatMap((key) => arraysIn(piece, key)),
    )
    .map((array) => Number(array.attributes?.offset));

  function appendedAt(offset: number): Buffer {
    const stored = appended.subarray(offset, Math.min(appended.length, ...offsets.filter((other) => other > offset)));
    if (isBase64) requireWithin('textBytes', stored.length, path);
    return isBase64 ? decodeBase64Runs(stored.toString('latin1')) : stored;
  }

  function decode(array: Element | undefined, name: string, tuples: number): DataArray {
    const components = Number(array?.attributes?.NumberOfComponents || 1);
    if (tuples === 0) return { values: new Float64Array(), components };
    if (!array?.attributes) throw damagedFile(path, `the array "${name}" is missing`);
    if (!(Number.isInteger(components) && components > 0))
      throw damagedFile(path, `the array "${name}" has no components`);
    const { format, offset } = array.attributes;
    const [type, length] = [array.attributes.type as NumberType, tuples * components];
    requireWithin('values', length, path);
    const text = (array['#text'] ?? '').replace(/<InformationKey[^]*<\/InformationKey>/, '');
    const stored = (): Buffer => (format === 'appended' ? appendedAt(Number(offset)) : decodeBase64Runs(text));
    const stream =
      format === 'ascii'
        ? new NumberStream(path, Buffer.from(text))
        : new NumberStream(path, unpackArray(path, stored(), layout, length * BYTES[type]), layout.byteOrder);
    return { values: stream.take(length, type), components };
  }

  return pieces.map((piece) => {
    const count = (attribute: string): number => countIn(piece, attribute);
    const points = decode(arraysIn(piece, 'Points')[0], 'Points', count('NumberOfPoints')).values;
    if (points.length !== 3 * count('NumberOfPoints')) throw damagedFile(path, 'points lack three coordinates');
    return {
      points,
      count,
      arrayNames: (section) => arraysIn(piece, section).map((array) => array.attributes?.Name ?? ''),
      array: (section, name, tuples) =>
        decode(
          arraysIn(piece, section).find((array) => array.attributes?.Name === name),
          name,
          tuples,
        ),
    };
  });
}

/** An array that must have one value a tuple. */
export function scalarsOf(path: string, piece: VtkPiece, section: string, name: string, count: number): Float64Array {
  const { values } = piece.array(section, name, count);
  if (values.length !== count) throw damagedFile(path, `the array "${name}" has several components`);
  return values;
}

/** Visits the corners of each cell in a section, numbered from `firstPoint` so that pieces can be joined. */
export function forEachCell(
  path: string,
  piece: VtkPiece,
  section: string,
  firstPoint: number,
  visit: (corners: Int32Array, cell: number) => void,
): void {
  const ends = scalarsOf(path, piece, section, 'offsets', piece.count(`NumberOf${section}`));
  ends.forEach((end, cell) => {
    const corners = end - (cell === 0 ? 0 : ends[cell - 1]);
    if (!(Number.isInteger(corners) && corners >= 0)) throw damagedFile(path, 'the offsets of its cells do not rise');
    if (section === 'Polys') requireWithin('corners', corners, path);
  });
  const cornerCount = ends.at(-1) ?? 0;
  if (section === 'Polys' || section === 'Strips') requireWithin('triangles', cornerCount - 2 * ends.length, path);
  const stored = scalarsOf(path, piece, section, 'connectivity', cornerCount);
  requirePointsExist(path, stored, piece.points.length / 3);
  const corners = new Int32Array(stored).map((corner) => corner + firstPoint);
  ends.forEach((end, cell) => visit(corners.subarray(cell === 0 ? 0 : ends[cell - 1], end), cell));
}

export function concatenate(parts: ArrayLike<number>[]): Float64Array {
  const joined = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** The arrays of a section that every piece has, joined. */
export function joinArrays(
  pieces: VtkPiece[],
  section: 'PointData' | 'CellData',
  tuplesOf: (piece: VtkPiece) => number,
  wanted: (name: string) => boolean = (): boolean => true,
): Record<string, DataArray> {
  const filled = pieces.filter((piece) => tuplesOf(piece) > 0);
  const names = (filled[0]?.arrayNames(section) ?? []).filter(
    (name) => wanted(name) && filled.every((piece) => piece.arrayNames(section).includes(name)),
  );
  return Object.fromEntries(
    names.map((name) => {
      const parts = filled.map((piece) => piece.array(section, name, tuplesOf(piece)));
      return [name, { values: concatenate(parts.map((part) => part.values)), components: parts[0].components }];
    }),
  );
}
