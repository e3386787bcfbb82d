// Writers that keep what the readers use, at full precision, and have no place for other text.
import type { TaggedMesh } from '../../app/model/tagged-mesh.ts';
import type { Volume } from '../../app/model/volume.ts';
import type { Waveform } from '../../app/model/waveform.ts';

const BYTES_PER_WRITE = 2 ** 26;
const LINES_PER_WRITE = 2 ** 14;

const META_TYPES = {
  Uint8Array: 'UCHAR',
  Int8Array: 'CHAR',
  Uint16Array: 'USHORT',
  Int16Array: 'SHORT',
  Uint32Array: 'UINT',
  Int32Array: 'INT',
  Float32Array: 'FLOAT',
  Float64Array: 'DOUBLE',
};

/** A .mha file. Unlike NIfTI it keeps the grid in double precision, and the modality. */
export function* metaImageChunks(
  { size, spacing, origin, axes, values }: Volume,
  modality = '',
): Generator<string | Uint8Array> {
  const fields = {
    ObjectType: 'Image',
    NDims: 3,
    BinaryData: 'True',
    BinaryDataByteOrderMSB: 'False',
    CompressedData: 'False',
    TransformMatrix: axes.flat().join(' '),
    Offset: origin.join(' '),
    ElementSpacing: spacing.join(' '),
    DimSize: size.join(' '),
    Modality: `MET_MOD_${['CT', 'MR', 'NM', 'US'].includes(modality) ? modality : 'UNKNOWN'}`,
    ElementType: `MET_${META_TYPES[values[Symbol.toStringTag]]}`,
    ElementDataFile: 'LOCAL',
  };
  for (const [key, value] of Object.entries(fields)) yield `${key} = ${value}\n`;
  for (let at = 0; at < values.byteLength; at += BYTES_PER_WRITE) {
    yield new Uint8Array(values.buffer, values.byteOffset + at, Math.min(BYTES_PER_WRITE, values.byteLength - at));
  }
}

export function* lines(count: number, lineOf: (index: number) => string): Generator<string> {
  for (let first = 0; first < count; first += LINES_PER_WRITE) {
    yield Array.from({ length: Math.min(LINES_PER_WRITE, count - first) }, (_, at) => `${lineOf(first + at)}\n`).join(
      '',
    );
  }
}

/** Gmsh's groups count from 1. Where tags have to move up, each keeps its old number as its name. */
function groupsOf(
  dimension: number,
  tags: Int32Array | undefined,
  names: Record<number, string> = {},
): { of: (cell: number) => number; names: string[] } {
  const used = [...new Set(tags)];
  const shift = 1 - used.reduce((least, tag) => Math.min(least, tag), 1);
  const named = used.filter((tag) => shift > 0 || tag in names);
  return {
    of: (cell) => (tags ? tags[cell] + shift : 0),
    names: named.map((tag) => `${dimension} ${tag + shift} "${names[tag] ?? tag}"\n`),
  };
}

/** Gmsh 2.2, as text. */
export function* gmshChunks({
  points,
  tets,
  tetTags,
  faces,
  faceTags,
  tagNames,
  tetTagNames,
}: TaggedMesh): Generator<string> {
  const [ofFaces, ofTets] = [groupsOf(2, faceTags, tagNames), groupsOf(3, tetTags, tetTagNames)];
  const names = [...ofFaces.names, ...ofTets.names];
  const [faceCount, tetCount] = [faces.length / 3, tets.length / 4];
  const nodes = (corners: Int32Array, cell: number, count: number): string =>
    corners
      .subarray(count * cell, count * (cell + 1))
      .map((node) => node + 1)
      .join(' ');
  yield `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n${names.length}\n${names.join('')}$EndPhysicalNames\n`;
  yield `$Nodes\n${points.length / 3}\n`;
  yield* lines(points.length / 3, (node) => `${node + 1} ${points.subarray(3 * node, 3 * node + 3).join(' ')}`);
  yield `$EndNodes\n$Elements\n${faceCount + tetCount}\n`;
  yield* lines(faceCount, (face) => `${face + 1} 2 2 ${ofFaces.of(face)} ${ofFaces.of(face)} ${nodes(faces, face, 3)}`);
  yield* lines(tetCount, (tet) => `${faceCount + tet + 1} 4 2 ${ofTets.of(tet)} 1 ${nodes(tets, tet, 4)}`);
  yield '$EndElements\n';
}

/** One cycle, closed by its first value. */
export function waveformText(
  { period, times, values, hasFlowUnit }: Waveform & { hasFlowUnit: boolean },
  name = 'flow',
): string {
  const rows = [...times, period].map((time, at) => `${time},${values[at] ?? values[0]}\n`);
  return `time (s),${name}${hasFlowUnit ? ' (m3/s)' : ''}\n${rows.join('')}`;
}
