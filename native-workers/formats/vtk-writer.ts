import { deflateSync } from 'node:zlib';
import type { TaggedMesh } from '../../app/model/tagged-mesh.ts';
import type { Voxels } from '../../app/model/volume.ts';

export type NamedArrays = Record<string, { values: Voxels | number[]; components: number }>;

interface Dataset {
  points: Float64Array | Float32Array;
  pointData?: NamedArrays;
  cellData?: NamedArrays;
  /** Lists of text about the whole dataset. */
  fieldData?: Record<string, string[]>;
}

/** VTK's cell types of tetrahedra, by their number of nodes. */
const TETRA_TYPES = { 4: 10, 10: 24 };
const TRIANGLE_TYPE = 5;
const BLOCK_BYTES = 1 << 20;

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const escapeXml = (text: string): string => text.replace(/[&<>"]/g, (character) => ENTITIES[character]);

/** The header of block sizes, then the blocks. */
function compress(values: Voxels): Uint8Array[] {
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  // Integers shrink severalfold at the fastest level. Floats barely shrink, so their blocks are only stored.
  const level = values[Symbol.toStringTag].startsWith('Float') ? 0 : 1;
  const blocks = Array.from({ length: Math.ceil(bytes.length / BLOCK_BYTES) }, (_, block) =>
    deflateSync(bytes.subarray(block * BLOCK_BYTES, (block + 1) * BLOCK_BYTES), { level }),
  );
  const sizes = [blocks.length, BLOCK_BYTES, bytes.length % BLOCK_BYTES, ...blocks.map((block) => block.length)];
  return [new Uint8Array(Uint32Array.from(sizes).buffer), ...blocks];
}

/** VTK writes text as its bytes, each string ended by a zero. */
function fieldTags(fieldData: Dataset['fieldData']): string[] {
  if (!fieldData) return [];
  const tags = Object.entries(fieldData).map(([name, texts]) => {
    const bytes = texts.flatMap((text) => [...Buffer.from(text), 0]).join(' ');
    return `<Array type="String" Name="${escapeXml(name)}" NumberOfTuples="${texts.length}" format="ascii">${bytes}</Array>`;
  });
  return ['<FieldData>', ...tags, '</FieldData>'];
}

/** Collects arrays for the appended section, and gives the tag that points at each. */
class AppendedArrays {
  private readonly chunks: Uint8Array[];
  private length: number;

  /** Starts with the arrays that `earlier` holds, at the same offsets. */
  constructor(earlier?: AppendedArrays) {
    this.chunks = [...(earlier?.chunks ?? [])];
    this.length = earlier?.length ?? 0;
  }

  add(name: string, values: Voxels, components = 1): string {
    const type = values[Symbol.toStringTag].replace('Array', '').replace('Uint', 'UInt');
    const tag = `<DataArray type="${type}" Name="${escapeXml(name)}" NumberOfComponents="${components}" format="appended" offset="${this.length}"/>`;
    for (const chunk of compress(values)) {
      this.chunks.push(chunk);
      this.length += chunk.length;
    }
    return tag;
  }

  section(name: string, arrays: NamedArrays = {}, tuples: number): string[] {
    const tags = Object.entries(arrays).map(([arrayName, { values, components }]) => {
      if (values.length !== tuples * components) {
        throw new RangeError(`${name} "${arrayName}" has ${values.length} values, not ${tuples} × ${components}.`);
      }
      return this.add(arrayName, Array.isArray(values) ? new Float64Array(values) : values, components);
    });
    return [`<${name}>`, ...tags, `</${name}>`];
  }

  cells(connectivity: Int32Array, ends: Int32Array): string[] {
    return [this.add('connectivity', connectivity), this.add('offsets', ends)];
  }

  document(type: string, counts: Record<string, number>, dataset: Dataset, cellTags: string[]): Uint8Array {
    const pointCount = dataset.points.length / 3;
    const cellCount = Object.values(counts).reduce((sum, count) => sum + count);
    const attributes = Object.entries({ Points: pointCount, ...counts }).map(([name, n]) => `NumberOf${name}="${n}"`);
    const head = [
      '<?xml version="1.0"?>',
      `<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" header_type="UInt32" compressor="vtkZLibDataCompressor">`,
      `<${type}>`,
      ...fieldTags(dataset.fieldData),
      `<Piece ${attributes.join(' ')}>`,
      ...this.section('PointData', dataset.pointData, pointCount),
      ...this.section('CellData', dataset.cellData, cellCount),
      ...this.section('Points', { Points: { values: dataset.points, components: 3 } }, pointCount),
      ...cellTags,
      '</Piece>',
      `</${type}>`,
      '<AppendedData encoding="raw">',
      '_',
    ];
    return Buffer.concat([
      Buffer.from(head.join('\n')),
      ...this.chunks,
      Buffer.from('\n</AppendedData>\n</VTKFile>\n'),
    ]);
  }
}

const evenEnds = (corners: Int32Array, cornersPerCell: number): Int32Array =>
  new Int32Array(corners.length / cornersPerCell).map((_, cell) => (cell + 1) * cornersPerCell);

/** Cell data list the lines first, then the triangles. */
export function encodeVtp(dataset: Dataset & { triangles?: Int32Array; lines?: Int32Array[] }): Uint8Array {
  const { triangles = new Int32Array(), lines = [] } = dataset;
  const arrays = new AppendedArrays();
  let end = 0;
  const lineEnds = Int32Array.from(lines, (line) => (end += line.length));
  const lineCorners = Int32Array.from(lines.flatMap((line) => [...line]));
  const cellTags = [
    ...(lines.length > 0 ? ['<Lines>', ...arrays.cells(lineCorners, lineEnds), '</Lines>'] : []),
    ...(triangles.length > 0 ? ['<Polys>', ...arrays.cells(triangles, evenEnds(triangles, 3)), '</Polys>'] : []),
  ];
  const counts = { Verts: 0, Lines: lines.length, Strips: 0, Polys: triangles.length / 3 };
  return arrays.document('PolyData', counts, dataset, cellTags);
}

/** Encodes any number of datasets on the same tetrahedra, which are compressed only once. */
export function vtuEncoder(tets: Int32Array, size: 4 | 10 = 4): (dataset: Dataset) => Uint8Array {
  const cells = new AppendedArrays();
  const types = new Uint8Array(tets.length / size).fill(TETRA_TYPES[size]);
  const cellTags = ['<Cells>', ...cells.cells(tets, evenEnds(tets, size)), cells.add('types', types), '</Cells>'];
  return (dataset) =>
    new AppendedArrays(cells).document('UnstructuredGrid', { Cells: types.length }, dataset, cellTags);
}

export const encodeVtu = (dataset: Dataset & { tets: Int32Array }): Uint8Array => vtuEncoder(dataset.tets)(dataset);

/** Tetrahedra and then tagged triangles, as `readVtu` reads them. `arrays` have a row for each tetrahedron. */
export function encodeTaggedVtu(mesh: TaggedMesh, arrays: Record<string, number[][]>): Uint8Array {
  const { points, tets, faces, faceTags, tetTags, tetTagNames } = mesh;
  const tetCount = tets.length / 4;
  const types = new Uint8Array(tetCount + faceTags.length).fill(TRIANGLE_TYPE).fill(TETRA_TYPES[4], 0, tetCount);
  const padded = (rows: number[][]): NamedArrays[string] => ({
    values: rows.flat().concat(new Array(faceTags.length * rows[0].length).fill(0)),
    components: rows[0].length,
  });
  const cellData = {
    ...(tetTags && { [tetTagNames ? 'Region' : 'ModelRegionID']: padded(Array.from(tetTags, (tag) => [tag])) }),
    ModelFaceID: { values: Int32Array.from(types, (_, cell) => faceTags[cell - tetCount] ?? 0), components: 1 },
    ...Object.fromEntries(Object.entries(arrays).map(([name, rows]) => [name, padded(rows)])),
  };
  const ends = Int32Array.from(types, (_, cell) => 3 * (cell + 1) + Math.min(cell + 1, tetCount));
  const file = new AppendedArrays();
  const cellTags = [
    '<Cells>',
    ...file.cells(Int32Array.from([...tets, ...faces]), ends),
    file.add('types', types),
    '</Cells>',
  ];
  return file.document('UnstructuredGrid', { Cells: types.length }, { points, cellData }, cellTags);
}

/** A time series; `file` is relative to the .pvd. */
export const encodePvd = (frames: { time: number; file: string }[]): string =>
  [
    '<?xml version="1.0"?>',
    '<VTKFile type="Collection" version="0.1" byte_order="LittleEndian">',
    '<Collection>',
    ...frames.map(({ time, file }) => `<DataSet timestep="${time}" part="0" file="${escapeXml(file)}"/>`),
    '</Collection>',
    '</VTKFile>\n',
  ].join('\n');
