import type { Reals } from '../parallel/heap.ts';
import type { Pool } from '../parallel/pool.ts';
import { BlockMatrix } from './block-matrix.ts';
import { Gmres } from './gmres.ts';
import { multiplyGraphs, transposeGraph } from './graph.ts';
import type { Preconditioner } from './operator.ts';
import { VectorSpace } from './vector-space.ts';

const MOST_COARSE_ITERATIONS = 100;

export interface CoarseLevel {
  /** P, which has `width` columns of blocks. A coarse slot that it does not use is no unknown. */
  prolongation: BlockMatrix;
  width: number;
  /** The share of its residual that a coarse solve may leave. */
  tolerance: number;
  preconditionerOf(coarse: BlockMatrix): Preconditioner;
}

function transposed(pool: Pool, matrix: BlockMatrix, width: number): BlockMatrix {
  const pattern = transposeGraph(matrix, width);
  const result = new BlockMatrix(pool, pattern);
  for (let i = 0; i < result.values.length; i++)
    result.values[i] = matrix.values[16 * pattern.source[i >> 4] + 4 * (i & 3) + ((i >> 2) & 3)];
  return result;
}

/**
 * M⁻¹ = C + S (I − A C): the coarse correction C = P (PᵀAP)⁻¹ Pᵀ, and then the one-level method S (Luo et al., 2020). GMRES
 * solves the coarse problem only roughly, so the outer method must be flexible.
 */
export class HybridSchwarz implements Preconditioner {
  private readonly pool: Pool;
  private readonly matrix: BlockMatrix;
  private readonly smoother: Preconditioner;
  private readonly level: CoarseLevel;
  private readonly restriction: BlockMatrix;
  /** A·P, and Pᵀ·A·P */
  private readonly extended: BlockMatrix;
  private readonly coarse: BlockMatrix;
  private readonly coarseSmoother: Preconditioner;
  private readonly space: VectorSpace;
  private readonly gmres: Gmres;
  private readonly coarseRight: Reals;
  private readonly coarseSolution: Reals;
  private readonly remainder: Reals;

  constructor(pool: Pool, matrix: BlockMatrix, smoother: Preconditioner, level: CoarseLevel) {
    const { prolongation, width } = (this.level = level);
    this.pool = pool;
    this.matrix = matrix;
    this.smoother = smoother;
    this.restriction = transposed(pool, prolongation, width);
    this.extended = new BlockMatrix(pool, multiplyGraphs(matrix, prolongation, width));
    this.coarse = new BlockMatrix(pool, multiplyGraphs(this.restriction, this.extended, width));
    this.coarseSmoother = level.preconditionerOf(this.coarse);
    this.space = new VectorSpace(pool, width);
    this.gmres = new Gmres(this.space, MOST_COARSE_ITERATIONS);
    [this.coarseRight, this.coarseSolution] = [this.space.create(), this.space.create()];
    this.remainder = pool.heap.reals(4 * matrix.rows);
  }

  refresh(): void {
    const { pool, matrix, extended, coarse } = this;
    pool.run('blocksTimesBlocks', matrix.rows, ...matrix.arrays, ...this.level.prolongation.arrays, ...extended.arrays);
    pool.run('blocksTimesBlocks', coarse.rows, ...this.restriction.arrays, ...extended.arrays, ...coarse.arrays);
    for (let row = 0; row < coarse.rows; row++)
      for (let slot = 0, at = coarse.blockAt(row, row); slot < 4; slot++) coarse.values[at + 5 * slot] ||= 1;
    this.coarseSmoother.refresh();
    this.smoother.refresh();
  }

  apply(residual: Reals, correction: Reals): void {
    const { coarseRight, coarseSolution, remainder, space, level } = this;
    this.restriction.apply(residual, coarseRight);
    const limits = { target: level.tolerance * space.norm(coarseRight), maxIterations: MOST_COARSE_ITERATIONS };
    this.gmres.improve(this.coarse, this.coarseSmoother, coarseRight, coarseSolution.fill(0), limits);
    this.extended.subtractFrom(residual, coarseSolution, remainder);
    this.smoother.apply(remainder, correction);
    space.combine([-1], [coarseSolution], coarseSolution);
    level.prolongation.subtractFrom(correction, coarseSolution, correction);
  }
}
