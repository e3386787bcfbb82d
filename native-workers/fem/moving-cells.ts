import { METRES_PER_MM } from '../../app/model/scale.ts';
import { addScaled, pointAt, type Vec3 } from '../../app/model/vec3.ts';
import type { BlockMatrix } from '../algebra/block-matrix.ts';
import type { Reals } from '../parallel/heap.ts';
import type { Pool } from '../parallel/pool.ts';
import type { Cells } from './cells.ts';

/** Keeps the geometry of linear cells in step with a displacement of their nodes. Triangles must run anticlockwise. */
export class MovingCells {
  private readonly pool: Pool;
  private readonly cells: Cells;
  private readonly points: Float64Array;
  /** Four values a node (m). */
  private readonly positions: Float64Array;
  private readonly inverted: Int32Array;

  /** `points` are those of the mesh at rest (mm). */
  constructor(pool: Pool, cells: Cells, points: Float64Array) {
    this.pool = pool;
    this.cells = cells;
    this.points = points;
    this.positions = pool.heap.doubles((4 * points.length) / 3);
    this.inverted = pool.heap.indices(pool.threads);
  }

  /** `displacement` has four values a node (m). Returns where a cell is turned inside out (mm, at rest), if one is. */
  moveTo(displacement: Float64Array): Vec3 | undefined {
    const { cells, points, positions, inverted } = this;
    for (let node = 0; node < points.length / 3; node++)
      for (let axis = 0; axis < 3; axis++)
        positions[4 * node + axis] = METRES_PER_MM * points[3 * node + axis] + displacement[4 * node + axis];
    this.pool.run('moveCells', cells.count, cells.size, cells.tets, positions, cells.geometry, inverted);
    const first = 4 * (Math.max(...inverted) - 1);
    if (first < 0) return undefined;
    const corners = cells.tets.subarray(first, first + cells.size);
    return corners.reduce<Vec3>((sum, node) => addScaled(sum, pointAt(points, node), 1 / cells.size), [0, 0, 0]);
  }
}

/** k of a cell: 1/V, or with each node's distance (mm) from what moves most, a / (a + distance), where a is 0.1 mm. */
export function meshStiffening(cells: Cells, distances?: Float64Array): (cell: number) => number {
  if (!distances) return (cell) => 1 / cells.volumeOf(cell);
  const corners = (cell: number): Int32Array => cells.tets.subarray(4 * cell, 4 * cell + cells.size);
  return (cell) => 1 / (1 + (10 * corners(cell).reduce((sum, node) => sum + distances[node], 0)) / cells.size);
}

/** Adds ∫ k (∇d + ∇dᵀ) : ∇v on the cells as they now lie, to the rows where `free` is 1. It leaves small rotations free. */
export function addMeshStiffness(
  matrix: BlockMatrix,
  cells: Cells,
  stiffnessOf: (cell: number) => number,
  free: Reals,
): void {
  const { geometry: g, tets, size } = cells;
  for (let cell = 0; cell < cells.count; cell++) {
    const weight = stiffnessOf(cell) * cells.volumeOf(cell);
    for (let a = 0; a < size; a++) {
      const row = tets[4 * cell + a];
      const p = 16 * cell + 3 * a;
      for (let b = 0; b < size; b++) {
        const q = 16 * cell + 3 * b;
        const block = 16 * (matrix.rowStart[row] + cells.slots[16 * cell + 4 * a + b]);
        const product = g[p] * g[q] + g[p + 1] * g[q + 1] + g[p + 2] * g[q + 2];
        for (let i = 0; i < 3; i++)
          for (let j = 0; j < 3; j++)
            matrix.values[block + 4 * j + i] +=
              free[4 * row + i] * weight * (g[q + i] * g[p + j] + (i === j ? product : 0));
      }
    }
  }
}
