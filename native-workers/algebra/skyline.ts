import type { Pool } from '../parallel/pool.ts';
import { profileOrder } from './breadth-first.ts';
import { invertOrder, rowCount, type Graph } from './graph.ts';

/** A multiplier has no diagonal entry, and so no pivot until the unknowns that it constrains are eliminated. */
function postponed(order: Int32Array, { rowStart, columns }: Graph, multipliers: number[]): Int32Array {
  const position = invertOrder(order);
  const places = Float64Array.from(position);
  for (const row of multipliers)
    places[row] =
      0.5 +
      columns
        .subarray(rowStart[row], rowStart[row + 1])
        .reduce((last, column) => Math.max(last, position[column]), position[row]);
  return order.toSorted((a, b) => places[a] - places[b]);
}

/** A direct solver for a small scalar matrix with a symmetric pattern that needs no pivoting. */
export class SkylineLu {
  /** Each unknown's place in `vector`. */
  readonly position: Int32Array;
  /** The right-hand side before `solve`, and the solution after it. */
  readonly vector: Float64Array;
  /** The matrix before `factor`; see `entryAt`. */
  readonly values: Float64Array;
  private readonly pool: Pool;
  private readonly start: Int32Array;
  private readonly triangle: number;

  constructor(pool: Pool, pattern: Graph, multipliers: number[] = []) {
    const size = rowCount(pattern);
    const order = postponed(profileOrder(pattern), pattern, multipliers);
    this.pool = pool;
    this.position = invertOrder(order);
    this.start = pool.heap.indices(size + 1);
    order.forEach((row, i) => {
      const columns = pattern.columns.subarray(pattern.rowStart[row], pattern.rowStart[row + 1]);
      const first = columns.reduce((least, column) => Math.min(least, this.position[column]), i);
      this.start[i + 1] = this.start[i] + i - first;
    });
    this.triangle = this.start[size];
    this.values = pool.heap.doubles(2 * this.triangle + size);
    this.vector = pool.heap.doubles(size);
  }

  entryAt(row: number, column: number): number {
    const [i, j] = [this.position[row], this.position[column]];
    if (i === j) return 2 * this.triangle + i;
    return i > j ? this.start[i + 1] - (i - j) : this.triangle + this.start[j + 1] - (j - i);
  }

  factor(): void {
    this.pool.runAlone('factorSkyline', ...this.layout());
  }

  solve(): void {
    this.pool.runAlone('solveSkyline', ...this.layout(), this.vector);
  }

  private layout(): number[] {
    const parts = [0, 1, 2].map((part) => this.values.byteOffset + 8 * part * this.triangle);
    return [this.vector.length, this.start.byteOffset, ...parts];
  }
}
