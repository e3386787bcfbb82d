import { distance, pointAt } from '../../app/model/vec3.ts';
import type { QuadraticMesh } from '../../app/model/wall-mesh.ts';
import { cornerCount, EDGES, shapeValues, withMidEdgeNodes } from './quadratic.ts';

/** Nodes of a quadratic facet: an edge, which lists its ends and then its middle, or a triangle. */
export type FacetSize = 3 | 6;

export const facetSizeOf = (size: 6 | 10): FacetSize => (size === 6 ? 3 : 6);

/** The corners of a cell's parts. The first parts hold one of its corners each, in the same place. */
const PARTS = {
  3: [0, 2, 2, 1],
  6: [0, 3, 5, 3, 1, 4, 5, 4, 2, 3, 4, 5],
  10: [0, 4, 6, 7, 4, 1, 5, 8, 6, 5, 2, 9, 7, 8, 9, 3],
};

/** A tetrahedron's inner parts, around each of the three diagonals that they may share. */
const INNER_PARTS = [
  [4, 9, 5, 6, 7, 8],
  [5, 7, 4, 8, 9, 6],
  [6, 8, 4, 5, 9, 7],
].map(([a, b, ...ring]) => ring.flatMap((node, i) => [a, b, node, ring[(i + 1) % 4]]));

/** The 2, 4 or 8 linear cells on each quadratic cell's nodes, turned as it is. The shortest diagonal keeps their shape. */
export function subCells(points: Float64Array, cells: Int32Array, size: FacetSize | 10): Int32Array {
  const corners: number[] = [];
  for (let first = 0; first < cells.length; first += size) {
    for (const local of PARTS[size]) corners.push(cells[first + local]);
    if (size !== 10) continue;
    const lengths = INNER_PARTS.map(([a, b]) =>
      distance(pointAt(points, cells[first + a]), pointAt(points, cells[first + b])),
    );
    for (const local of INNER_PARTS[lengths.indexOf(Math.min(...lengths))]) corners.push(cells[first + local]);
  }
  return Int32Array.from(corners);
}

/** The two corners between which each node of a cell lies; a corner's are both itself. */
export const cornersAround = (size: 6 | 10): [number, number][] => [
  ...Array.from({ length: cornerCount(size) }, (_, corner): [number, number] => [corner, corner]),
  ...EDGES[size],
];

/** The shape functions halfway between each two nodes of a cell. */
function halfwayShapes(size: 6 | 10): number[][][] {
  const around = cornersAround(size);
  const shareOf = (ends: number[], corner: number): number => ends.filter((end) => end === corner).length / 4;
  return around.map((a) =>
    around.map((b) =>
      shapeValues(Array.from({ length: cornerCount(size) }, (_, corner) => shareOf([...a, ...b], corner))),
    ),
  );
}

/** Halves a quadratic mesh's edges along its own curved map. Its nodes keep their numbers, and a cell's parts are consecutive. */
export class Refinement {
  readonly coarse: QuadraticMesh;
  readonly fine: QuadraticMesh;
  /** Parts a cell. */
  readonly parts: number;
  /** Two a fine node: the coarse nodes between which it lies, which are both itself if it is one. */
  readonly ends: Int32Array;
  /** By fine node: where a coarse cell that holds it begins. */
  private readonly parents: Int32Array;
  private readonly shapes: number[][][];
  private readonly between: (a: number, b: number) => number;

  constructor(coarse: QuadraticMesh) {
    const { points, cells, size } = (this.coarse = coarse);
    const { between, ...fine } = withMidEdgeNodes(points, subCells(points, cells, size), cornerCount(size));
    const around = cornersAround(size);
    this.fine = fine;
    this.between = between;
    this.parts = fine.cells.length / cells.length;
    this.shapes = halfwayShapes(size);
    this.parents = new Int32Array(fine.points.length / 3);
    this.ends = new Int32Array(2 * this.parents.length);
    fine.cells.forEach((node, at) => {
      const local = at % size;
      this.parents[node] = size * Math.floor(at / size / this.parts);
      for (let end = 0; end < 2; end++) this.ends[2 * node + end] = fine.cells[at - local + around[local][end]];
    });
    fine.points.fill(0, points.length);
    for (let node = points.length / 3; node < this.parents.length; node++)
      this.interpolate(node, (source, weight) => {
        for (let axis = 0; axis < 3; axis++) fine.points[3 * node + axis] += weight * points[3 * source + axis];
      });
  }

  /** Visits the coarse nodes whose shape functions are not 0 at a fine node, with their values. */
  interpolate(node: number, visit: (source: number, weight: number) => void): void {
    const own = this.coarse.cells.subarray(this.parents[node], this.parents[node] + this.coarse.size);
    const weights = this.shapes[own.indexOf(this.ends[2 * node])][own.indexOf(this.ends[2 * node + 1])];
    weights.forEach((weight, local) => weight && visit(own[local], weight));
  }

  /** The parts of the coarse mesh's quadratic facets, half as many a facet as a cell has. */
  facets(coarse: Int32Array): Int32Array {
    const size = facetSizeOf(this.coarse.size);
    const linear = subCells(this.coarse.points, coarse, size);
    const edges = size === 3 ? [[0, 1]] : EDGES[6];
    const nodes: number[] = [];
    for (let first = 0, corners = size - edges.length; first < linear.length; first += corners) {
      const own = linear.subarray(first, first + corners);
      nodes.push(...own, ...edges.map(([a, b]) => this.between(own[a], own[b])));
    }
    return Int32Array.from(nodes);
  }
}
