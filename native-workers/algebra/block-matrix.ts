import type { Reals } from '../parallel/heap.ts';
import type { Pool } from '../parallel/pool.ts';
import { findEntry, rowCount, transposeGraph, type Graph } from './graph.ts';
import type { Operator } from './operator.ts';

abstract class SparseRows implements Graph {
  readonly rows: number;
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
  readonly values: Reals;
  protected readonly pool: Pool;

  constructor(pool: Pool, pattern: Graph, valuesPerEntry: number) {
    this.pool = pool;
    this.rows = rowCount(pattern);
    this.rowStart = pool.heap.copyIndices(pattern.rowStart);
    this.columns = pool.heap.copyIndices(pattern.columns);
    this.values = pool.heap.reals(valuesPerEntry * pattern.columns.length);
  }

  /** As kernels take them. */
  get arrays(): [Int32Array, Int32Array, Reals] {
    return [this.rowStart, this.columns, this.values];
  }
}

/** Compressed rows of 4×4 blocks, each stored column by column. */
export class BlockMatrix extends SparseRows implements Operator {
  constructor(pool: Pool, pattern: Graph) {
    super(pool, pattern, 16);
  }

  /** Where a block begins in `values`; its entry (i, j) is 4j + i further on. Another rank's row lies outside, where writes are lost. */
  blockAt(row: number, column: number): number {
    return this.rowStart[row] === this.rowStart[row + 1] ? -16 : 16 * findEntry(this, row, column);
  }

  apply(x: Reals, y: Reals): void {
    this.pool.run('blockProduct', this.rows, ...this.arrays, x, 0, y);
  }

  /** y = b − A·x */
  subtractFrom(b: Reals, x: Reals, y: Reals): void {
    this.pool.run('blockProduct', this.rows, ...this.arrays, x, b, y);
  }
}

/** Compressed rows of diagonal 4×4 blocks, which is how a coarse basis is held. */
export class DiagonalBlockMatrix extends SparseRows implements Operator {
  constructor(pool: Pool, pattern: Graph) {
    super(pool, pattern, 4);
  }

  apply(x: Reals, y: Reals): void {
    this.pool.run('diagonalProduct', this.rows, ...this.arrays, x, 0, y);
  }

  /** Wᵀ, where W has `width` columns of blocks. */
  transposed(width: number): DiagonalBlockMatrix {
    const pattern = transposeGraph(this, width);
    const result = new DiagonalBlockMatrix(this.pool, pattern);
    for (let i = 0; i < this.values.length; i++) result.values[i] = this.values[4 * pattern.source[i >> 2] + (i & 3)];
    return result;
  }

  /** y += W·x */
  addTo(x: Reals, y: Reals): void {
    this.pool.run('diagonalProduct', this.rows, ...this.arrays, x, y, y);
  }
}
