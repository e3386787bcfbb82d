import type { Reals } from '../parallel/heap.ts';
import type { Pool } from '../parallel/pool.ts';
import { BlockMatrix, type DiagonalBlockMatrix } from './block-matrix.ts';
import { multiplyGraphs } from './graph.ts';
import type { Preconditioner } from './operator.ts';

export interface Smoother {
  /** Takes in the matrix's present values. */
  refresh(): void;
  /** Improves x at A·x = right. */
  smooth(right: Reals, x: Reals): void;
}

/** The way to the next coarser level and back. R need not be Pᵀ, but has its pattern. */
export interface Transfer {
  prolongation: DiagonalBlockMatrix;
  restriction: DiagonalBlockMatrix;
  /** Changes R·A·P where that is not a good coarse matrix as it stands. */
  amend?(coarse: BlockMatrix): void;
}

/** One level of a V-cycle: a sweep of the smoother, a correction from the level below with R·A·P, and another sweep. */
export class Multigrid implements Preconditioner {
  private readonly pool: Pool;
  private readonly matrix: BlockMatrix;
  private readonly smoother: Smoother;
  private readonly transfer: Transfer;
  /** R·A, and R·A·P */
  private readonly halfway: BlockMatrix;
  private readonly coarse: BlockMatrix;
  private readonly below: Preconditioner;
  private readonly markers: Int32Array;
  private readonly residual: Reals;
  private readonly coarseRight: Reals;
  private readonly coarseSolution: Reals;

  /** `solverOf` gives the next level, or a direct solver. */
  constructor(
    pool: Pool,
    matrix: BlockMatrix,
    smoother: Smoother,
    transfer: Transfer,
    solverOf: (coarse: BlockMatrix) => Preconditioner,
  ) {
    const { prolongation, restriction } = transfer;
    this.pool = pool;
    this.matrix = matrix;
    this.smoother = smoother;
    this.transfer = transfer;
    this.halfway = new BlockMatrix(pool, multiplyGraphs(restriction, matrix, matrix.rows));
    this.coarse = new BlockMatrix(pool, multiplyGraphs(this.halfway, prolongation, restriction.rows));
    this.below = solverOf(this.coarse);
    this.markers = pool.heap.indices(matrix.rows * pool.threads);
    [this.residual, this.coarseRight, this.coarseSolution] = [matrix, restriction, restriction].map(({ rows }) =>
      pool.heap.reals(4 * rows),
    );
  }

  refresh(): void {
    const { pool, matrix, halfway, coarse, transfer } = this;
    const layout = [coarse.rows, matrix.rows, this.markers];
    this.smoother.refresh();
    pool.run('diagonalsTimesBlocks', ...layout, ...transfer.restriction.arrays, ...matrix.arrays, ...halfway.arrays);
    pool.run('blocksTimesDiagonals', ...layout, ...halfway.arrays, ...transfer.prolongation.arrays, ...coarse.arrays);
    transfer.amend?.(coarse);
    this.below.refresh();
  }

  apply(right: Reals, x: Reals): void {
    const { smoother, transfer, residual, coarseRight, coarseSolution } = this;
    smoother.smooth(right, x.fill(0));
    this.matrix.subtractFrom(right, x, residual);
    transfer.restriction.apply(residual, coarseRight);
    this.below.apply(coarseRight, coarseSolution);
    transfer.prolongation.addTo(coarseSolution, x);
    smoother.smooth(right, x);
  }
}
