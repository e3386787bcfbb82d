import { requireWithin, type Limit } from '../../app/model/limits.ts';
import type { TaggedMesh } from '../../app/model/tagged-mesh.ts';
import { damagedFile, fileError, readInputFile } from './files.ts';
import { MeshCells, type CellShape } from './mesh-cells.ts';
import { NumberStream, type NumberType } from './number-stream.ts';
import { withPlainBytes } from './text.ts';

/** For each shape, the node count of each element type. */
const ELEMENT_TYPES: [CellShape, Record<number, number>][] = [
  ['points', { 15: 1 }],
  ['lines', { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6 }],
  ['triangles', { 2: 3, 9: 6, 20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21 }],
  ['quadrilaterals', { 3: 4, 10: 9, 16: 8 }],
  ['tetrahedra', { 4: 4, 11: 10, 29: 20, 30: 35, 31: 56 }],
  ['hexahedra', { 5: 8, 12: 27, 17: 20 }],
  ['prisms', { 6: 6, 13: 18, 18: 15 }],
  ['pyramids', { 7: 5, 14: 14, 19: 13 }],
];
const ELEMENTS = new Map(
  ELEMENT_TYPES.flatMap(([shape, types]) =>
    Object.entries(types).map(([type, nodes]) => [Number(type), { shape, nodes }] as const),
  ),
);

/** Takes a file's cells. One in several groups comes once for each, but for a tetrahedron, which is tagged again. */
export type CellSink = Pick<MeshCells, 'add' | 'tagAgain'>;

export interface GmshNodes {
  points: Float64Array;
  /** By dimension: the name of each physical group. */
  names: Record<number, string>[];
}

class GmshReader {
  private readonly stream: NumberStream;
  private readonly cells: CellSink;
  private readonly coordinates: number[] = [];
  private readonly nodeIndex = new Map<number, number>();
  /** By dimension: the name of each physical group, and the physical groups of each entity. */
  private readonly names: Record<number, string>[] = [{}, {}, {}, {}];
  private readonly groups: Map<number, number[]>[] = this.names.map(() => new Map());
  private isVersion2 = false;
  private size: NumberType = 'UInt64';

  constructor(path: string, cells: CellSink) {
    this.stream = new NumberStream(path, withPlainBytes(readInputFile(path)));
    this.cells = cells;
  }

  read(): GmshNodes {
    const { stream } = this;
    if (!stream.bytes.subarray(0, 4096).includes('$MeshFormat')) {
      throw fileError(
        stream.path,
        'this is not a Gmsh mesh (Fluent also uses .msh). Save it from Gmsh as version 4.1 or 2.2.',
      );
    }
    while (!stream.atEnd) {
      const line = stream.line();
      if (!line.startsWith('$')) continue;
      const section = line.slice(1);
      this.readSection(section);
      const end = stream.bytes.indexOf(`$End${section}`, stream.position);
      if (end < 0) throw damagedFile(stream.path, `$End${section.slice(0, 40)} is missing`);
      const isCounted = section === 'Nodes' || section === 'Elements';
      if (isCounted && stream.word() !== `$End${section}`) {
        throw damagedFile(stream.path, `$${section} holds more than it announces`);
      }
      stream.position = end;
      stream.line();
    }
    return { points: new Float64Array(this.coordinates), names: this.names };
  }

  private readSection(section: string): void {
    if (section === 'MeshFormat') this.readFormat();
    else if (section === 'PhysicalNames') this.readNames();
    else if (section === 'Entities') this.readEntities();
    else if (section === 'Nodes') this[this.isVersion2 ? 'readNodeList' : 'readNodeBlocks']();
    else if (section === 'Elements') this[this.isVersion2 ? 'readElementList' : 'readElementBlocks']();
    else if (section === 'PartitionedEntities' || section === 'ParametricNodes') {
      throw fileError(
        this.stream.path,
        `its $${section} section cannot be read. Save the mesh without partitions or parametric coordinates.`,
      );
    }
  }

  private readFormat(): void {
    const { stream } = this;
    const [version, isBinary, sizeBytes] = stream.line().split(/\s+/).map(Number);
    this.isVersion2 = version >= 2 && version < 3;
    if (!this.isVersion2 && version !== 4.1) {
      throw fileError(stream.path, `Gmsh format ${version} cannot be read. Save it as version 4.1 or 2.2.`);
    }
    if (sizeBytes === 4) this.size = 'UInt32';
    // A binary file shows its byte order by the integer 1.
    if (isBinary) stream.encoding = stream.bytes[stream.position] === 1 ? 'little-endian' : 'big-endian';
  }

  private countLine(limit: Limit): number {
    const count = Number(this.stream.line());
    requireWithin(limit, count, this.stream.path);
    return this.stream.plausibleCount(count);
  }

  /** From the opening of a version 4 section, which also counts all that its blocks hold. */
  private countBlocks(limit: Limit): number {
    const [blocks, count] = this.stream.take(4, this.size);
    requireWithin(limit, count, this.stream.path);
    return blocks;
  }

  private readNames(): void {
    for (let left = this.countLine('elements'); left > 0; left--) {
      const match = /^([0-3])\s+(\d+)\s+"?(.*?)"?$/.exec(this.stream.line());
      if (match) this.names[Number(match[1])][Number(match[2])] = match[3];
    }
  }

  private readEntities(): void {
    const { stream, size } = this;
    stream.take(4, size).forEach((count, dimension) => {
      for (let left = count; left > 0; left--) {
        const entity = stream.next('Int32');
        stream.take(dimension === 0 ? 3 : 6, 'Float64');
        // A group's sign only says which way its entity faces.
        this.groups[dimension].set(entity, Array.from(stream.take(stream.next(size), 'Int32'), Math.abs));
        if (dimension > 0) stream.take(stream.next(size), 'Int32');
      }
    });
  }

  private readNode(tag: number): void {
    requireWithin('points', this.coordinates.length / 3 + 1, this.stream.path);
    this.nodeIndex.set(tag, this.coordinates.length / 3);
    for (let axis = 0; axis < 3; axis++) this.coordinates.push(this.stream.next('Float64'));
  }

  private readNodeList(): void {
    for (let left = this.countLine('points'); left > 0; left--) this.readNode(this.stream.next('Int32'));
  }

  private readNodeBlocks(): void {
    const { stream, size } = this;
    for (let blocks = this.countBlocks('points'); blocks > 0; blocks--) {
      const [dimension, , isParametric] = stream.take(3, 'Int32');
      for (const tag of stream.take(stream.next(size), size)) {
        this.readNode(tag);
        if (isParametric) stream.take(dimension, 'Float64');
      }
    }
  }

  private readElementNodes(type: number, nodeType: NumberType): { shape: CellShape; nodes: number[] } {
    const { stream } = this;
    const element = ELEMENTS.get(type);
    if (!element)
      throw fileError(stream.path, `it holds elements of Gmsh type ${type}. Save it with first-order tetrahedra.`);
    const nodes: number[] = [];
    while (nodes.length < element.nodes) {
      const tag = stream.next(nodeType);
      const node = this.nodeIndex.get(tag);
      if (node === undefined) throw damagedFile(stream.path, `an element uses node ${tag}, which is missing`);
      nodes.push(node);
    }
    return { shape: element.shape, nodes };
  }

  /** Version 2 repeats an element at once for each further group that it is in; a tetrahedron must count once. */
  private readElementList(): void {
    const { stream } = this;
    let previous: number[] = [];
    const readElement = (type: number, tagCount: number): void => {
      const group = tagCount > 0 ? stream.next('Int32') : 0;
      for (let tag = 1; tag < tagCount; tag++) stream.next('Int32');
      const { shape, nodes } = this.readElementNodes(type, 'Int32');
      const repeated = shape === 'tetrahedra' && nodes.every((node, corner) => node === previous[corner]);
      if (!repeated) this.cells.add(shape, nodes, group || undefined);
      else if (group) this.cells.tagAgain(group);
      previous = shape === 'tetrahedra' ? nodes : [];
    };
    for (let left = this.countLine('elements'); left > 0;) {
      if (stream.encoding === 'ascii') {
        stream.next('Int32');
        readElement(stream.next('Int32'), stream.count('Int32'));
        left--;
        continue;
      }
      const [type, count, tagCount] = stream.take(3, 'Int32');
      for (let done = 0; done < count; done++, left--) {
        stream.next('Int32');
        readElement(type, tagCount);
      }
    }
  }

  private readElementBlocks(): void {
    const { stream, size } = this;
    for (let blocks = this.countBlocks('elements'); blocks > 0; blocks--) {
      const [dimension, entity, type] = stream.take(3, 'Int32');
      const [firstGroup, ...otherGroups] = this.groups[dimension]?.get(entity) ?? [];
      for (let left = stream.count(size); left > 0; left--) {
        stream.next(size);
        const { shape, nodes } = this.readElementNodes(type, size);
        this.cells.add(shape, nodes, firstGroup);
        if (shape === 'triangles' || shape === 'lines')
          for (const group of otherGroups) this.cells.add(shape, nodes, group);
        if (shape === 'tetrahedra') for (const group of otherGroups) this.cells.tagAgain(group);
      }
    }
  }
}

/** Gmsh 2.2 and 4.1, text or binary. Tags are the physical groups. */
export const readGmshInto = (path: string, cells: CellSink): GmshNodes => new GmshReader(path, cells).read();

export function readGmsh(path: string): TaggedMesh {
  const cells = new MeshCells(path);
  const { points, names } = readGmshInto(path, cells);
  return { ...cells.toMesh(points), tagNames: names[2], tetTagNames: names[3] };
}
