import { extname } from 'node:path';
import { requireWithin } from '../../app/model/limits.ts';
import { fileError, isFolder, readFileStart } from './files.ts';
import { readGmshInto, type CellSink } from './gmsh.ts';
import type { CellShape } from './mesh-cells.ts';
import { placePoints, type Placement } from './placement.ts';
import { lines } from './plain-writers.ts';
import { withPlainBytes } from './text.ts';

/** Its corners, and then the middles of its edges in the order of `QuadraticMesh`, if it is of second order. */
export interface GroupedCell {
  nodes: number[];
  /** Names of physical groups; one without a name has its number. */
  groups: string[];
}

/** Triangles in a plane or tetrahedra, as a Gmsh file gives them, with the lines or triangles that it tags. */
export interface GroupedMesh {
  points: Float64Array;
  dimension: 2 | 3;
  cells: GroupedCell[];
  facets: GroupedCell[];
}

const SIMPLICES: CellShape[] = ['points', 'lines', 'triangles', 'tetrahedra'];
/** Gmsh's element types, by the number of nodes and then the dimension. */
const TYPES: Record<number, Record<number, number>> = {
  2: { 1: 1 },
  3: { 1: 8, 2: 2 },
  4: { 3: 4 },
  6: { 2: 9 },
  10: { 3: 11 },
};
/** The names of groups come before the nodes. */
const HEADER_BYTES = 2 ** 16;

/** Gmsh lists a tetrahedron's last two edges the other way round. This is its own inverse. */
const swapLastEdges = (nodes: number[]): number[] =>
  nodes.length === 10 ? [...nodes.slice(0, 8), nodes[9], nodes[8]] : nodes;

class Simplices implements CellSink {
  /** By dimension, and then by corners. */
  readonly found = SIMPLICES.map(() => new Map<string, { nodes: number[]; tags: number[] }>());
  private readonly path: string;
  private latest: number[] = [];
  private count = 0;

  constructor(path: string) {
    this.path = path;
  }

  add(shape: CellShape, given: ArrayLike<number>, tag: number | undefined): void {
    const dimension = SIMPLICES.indexOf(shape);
    if (dimension < 0)
      throw fileError(this.path, `it holds ${shape}. Mesh it again with triangles or tetrahedra alone.`);
    if (dimension > 0 && !TYPES[given.length]?.[dimension])
      throw fileError(this.path, `its ${shape} are of third order or higher. Save it with first or second order.`);
    const nodes = swapLastEdges(Array.from(given));
    const key = nodes
      .slice(0, dimension + 1)
      .sort()
      .join();
    if (!this.found[dimension].has(key)) this.found[dimension].set(key, { nodes, tags: [] });
    this.latest = this.found[dimension].get(key)!.tags;
    this.tagAgain(tag);
  }

  tagAgain(tag: number | undefined): void {
    requireWithin('elements', ++this.count, this.path);
    if (tag !== undefined) this.latest.push(tag);
  }
}

/** The names of a Gmsh file's groups, by dimension, from its header alone. Any other file has none. */
export function groupNamesOf(path: string): string[][] {
  const names: string[][] = [[], [], [], []];
  if (extname(path).toLowerCase() !== '.msh' || isFolder(path)) return names;
  const section =
    /\$PhysicalNames([^$]*)/.exec(withPlainBytes(readFileStart(path, HEADER_BYTES)).toString())?.[1] ?? '';
  for (const [, dimension, name] of section.matchAll(/^[ \t]*([0-3])[ \t]+\d+[ \t]+"?(.*?)"?[ \t]*$/gm))
    names[Number(dimension)].push(name);
  return names;
}

export function readGroupedMesh(path: string, placement: Placement): GroupedMesh {
  const sink = new Simplices(path);
  const { points, names } = readGmshInto(path, sink);
  const dimension = sink.found[3].size > 0 ? 3 : 2;
  const [facets, cells] = [dimension - 1, dimension].map((own) =>
    Array.from(sink.found[own].values(), ({ nodes, tags }) => ({
      nodes,
      groups: [...new Set(tags)].map((tag) => names[own][tag] ?? String(tag)),
    })),
  );
  if (cells.length === 0)
    throw fileError(path, 'it holds no triangles or tetrahedra. Mesh each region, and put it in a physical group.');
  return { points: placePoints(path, points, placement), dimension, cells, facets };
}

/** Gmsh 2.2, as text. A cell in several groups is written once for each. */
export function* groupedMeshChunks({ points, dimension, cells, facets }: GroupedMesh): Generator<string> {
  const tags = new Map<string, number>();
  const elements = [facets, cells].flatMap((list, isCell) => {
    const own = dimension - 1 + isCell;
    return list.flatMap(({ nodes, groups }) => {
      const keys = groups.map((name) => `${own} "${name}"`);
      for (const key of keys) if (!tags.has(key)) tags.set(key, tags.size + 1);
      const listed = swapLastEdges(nodes).map((node) => node + 1);
      const numbers = keys.length > 0 ? keys.map((key) => tags.get(key)!) : [0];
      return numbers.map((tag) => [TYPES[nodes.length][own], 2, tag, tag, ...listed].join(' '));
    });
  });
  const names = [...tags].map(([key, tag]) => `${key.replace(' ', ` ${tag} `)}\n`);
  yield `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n${names.length}\n${names.join('')}$EndPhysicalNames\n`;
  yield `$Nodes\n${points.length / 3}\n`;
  yield* lines(points.length / 3, (node) => `${node + 1} ${points.subarray(3 * node, 3 * node + 3).join(' ')}`);
  yield `$EndNodes\n$Elements\n${elements.length}\n`;
  yield* lines(elements.length, (element) => `${element + 1} ${elements[element]}`);
  yield '$EndElements\n';
}
