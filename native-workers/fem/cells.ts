import { METRES_PER_MM } from '../../app/model/scale.ts';
import { findEntry, IndexList, type Graph } from '../algebra/graph.ts';
import type { Reals } from '../parallel/heap.ts';
import type { Pool } from '../parallel/pool.ts';
import type { OrderedMesh } from './solver-order.ts';

/** For each thread, or `only` that one, the cells that touch its share of the rows. */
function cellsByThread(tets: Int32Array, rows: number, threads: number, only?: number): Graph {
  const rowStart = new Int32Array(threads + 1);
  const cells = new IndexList();
  for (let thread = 0; thread < threads; thread++) {
    const first = Math.floor((rows * thread) / threads);
    const last = Math.floor((rows * (thread + 1)) / threads);
    for (let corner = 0; corner < tets.length && (only ?? thread) === thread; corner++) {
      if (tets[corner] < first || tets[corner] >= last) continue;
      cells.push(corner >> 2);
      corner |= 3;
    }
    rowStart[thread + 1] = cells.length;
  }
  return { rowStart, columns: cells.view() };
}

/** A triangle lies in a plane of constant z, and repeats its first vertex as its fourth. */
const isTriangle = (tets: Int32Array, tet: number): boolean => tets[4 * tet + 3] === tets[4 * tet];

/**
 * Writes ∇N of the four vertices, V, tr G and G:G (SI), with the metric G = 2 Σ ∇N ⊗ ∇N. A triangle's V is its area,
 * and its fourth gradient is 0.
 */
export function measureCell(
  points: Float64Array,
  tets: Int32Array,
  tet: number,
  edge: Float64Array,
  cell: Float64Array,
): void {
  for (let i = 0; i < 9; i++) {
    const axis = i % 3;
    edge[i] =
      METRES_PER_MM * (points[3 * tets[4 * tet + 1 + (i - axis) / 3] + axis] - points[3 * tets[4 * tet] + axis]);
  }
  const isFlat = isTriangle(tets, tet);
  if (isFlat) edge[8] = 1;
  for (let vertex = 0; vertex < 3; vertex++) {
    const a = 3 * ((vertex + 1) % 3);
    const b = 3 * ((vertex + 2) % 3);
    cell[3 * vertex + 3] = edge[a + 1] * edge[b + 2] - edge[a + 2] * edge[b + 1];
    cell[3 * vertex + 4] = edge[a + 2] * edge[b] - edge[a] * edge[b + 2];
    cell[3 * vertex + 5] = edge[a] * edge[b + 1] - edge[a + 1] * edge[b];
  }
  const determinant = edge[0] * cell[3] + edge[1] * cell[4] + edge[2] * cell[5];
  for (let i = 3; i < 12; i++) cell[i] /= determinant;
  if (isFlat) cell[11] = 0;
  for (let axis = 0; axis < 3; axis++) cell[axis] = -(cell[3 + axis] + cell[6 + axis] + cell[9 + axis]);
  cell[12] = Math.abs(determinant) / (isFlat ? 2 : 6);
  cell[13] = cell[14] = 0;
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j <= i; j++) {
      const metric =
        2 * (cell[i] * cell[j] + cell[3 + i] * cell[3 + j] + cell[6 + i] * cell[6 + j] + cell[9 + i] * cell[9 + j]);
      if (i === j) cell[13] += metric;
      cell[14] += (i === j ? 1 : 2) * metric * metric;
    }
  }
}

/** The P1 tetrahedra or triangles of a mesh, laid out in the heap for assembly into the first `rows` of a matrix with the given pattern. */
export class Cells {
  /** Vertices a cell. */
  readonly size: 3 | 4;
  readonly count: number;
  readonly tets: Int32Array;
  /** Sixteen values a cell; see `measureCell`. */
  readonly geometry: Reals;
  /** Sixteen a cell: the place of vertex b's block within vertex a's row is entry 4a + b. */
  readonly slots: Uint16Array;
  /** ∫ N at each node. */
  readonly nodeVolumes: Float64Array;
  /** ∫ ‖∇N‖² at each node. */
  readonly nodeStiffness: Float64Array;
  /** Each thread assembles `lists` from its `listStart` to the next thread's. */
  readonly listStart: Int32Array;
  readonly lists: Int32Array;

  constructor(pool: Pool, mesh: Pick<OrderedMesh, 'points' | 'tets' | 'nodeCount'>, pattern: Graph, rows: number) {
    const { tets, points } = mesh;
    const lists = cellsByThread(tets, rows, pool.shares, pool.ranks?.rank);
    this.listStart = pool.heap.copyIndices(lists.rowStart);
    this.lists = pool.heap.copyIndices(lists.columns);
    const size = (this.size = isTriangle(tets, 0) ? 3 : 4);
    this.count = tets.length / 4;
    this.tets = pool.heap.copyIndices(tets);
    this.geometry = pool.heap.reals(16 * this.count);
    this.slots = pool.heap.allocate(Uint16Array, 16 * this.count);
    this.nodeVolumes = new Float64Array(mesh.nodeCount);
    this.nodeStiffness = new Float64Array(mesh.nodeCount);
    const [edge, cell] = [new Float64Array(9), new Float64Array(16)];
    // A rank writes only its own cells, and the others' pages of the heap then take no memory.
    const own = pool.ranks && new Set(lists.columns);
    for (let tet = 0; tet < this.count; tet++) {
      const isKept = own?.has(tet) ?? true;
      measureCell(points, tets, tet, edge, cell);
      for (let i = 0; i < 15 && isKept; i++) this.geometry[16 * tet + i] = cell[i];
      for (let a = 0; a < size; a++) {
        const node = tets[4 * tet + a];
        this.nodeVolumes[node] += cell[12] / size;
        this.nodeStiffness[node] += cell[12] * (cell[3 * a] ** 2 + cell[3 * a + 1] ** 2 + cell[3 * a + 2] ** 2);
        for (let b = 0; b < size && isKept; b++) {
          this.slots[16 * tet + 4 * a + b] = findEntry(pattern, node, tets[4 * tet + b]) - pattern.rowStart[node];
        }
      }
    }
  }

  volumeOf(tet: number): number {
    return this.geometry[16 * tet + 12];
  }
}
