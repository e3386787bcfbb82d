import type { Reals } from '../parallel/heap.ts';
import type { BlockMatrix } from './block-matrix.ts';
import { Gmres, type KrylovLimits } from './gmres.ts';
import type { Preconditioner, SolveResult } from './operator.ts';
import type { VectorSpace } from './vector-space.ts';

const RESTART = 30;
/** About what a refresh of the preconditioner costs, in iterations. */
const REFRESH_COST = 10;

/** Solves one system after another whose matrix changes slowly, and keeps the preconditioner while that pays. */
export class SequenceSolver {
  solves = 0;
  iterations = 0;
  refreshes = 0;
  private readonly matrix: BlockMatrix;
  private readonly preconditioner: Preconditioner;
  private readonly refreshCost: number;
  private readonly gmres: Gmres;
  /** The least iterations for each factor e of reduction since the last refresh. */
  private bestEffort = Infinity;
  /** Iterations spent beyond that effort. */
  private wasted = Infinity;

  constructor(
    space: VectorSpace,
    matrix: BlockMatrix,
    preconditioner: Preconditioner,
    longestRestart: number,
    restart = RESTART,
    refreshCost = REFRESH_COST,
  ) {
    this.refreshCost = refreshCost;
    this.matrix = matrix;
    this.preconditioner = preconditioner;
    this.gmres = new Gmres(space, restart, longestRestart);
  }

  /** Whether the next solve refreshes the preconditioner. */
  get isDue(): boolean {
    return this.wasted >= this.refreshCost;
  }

  /** Says that the matrix has changed too much for the present preconditioner. */
  invalidate(): void {
    this.wasted = Infinity;
  }

  /** Improves the guess x at A·x = b. It overwrites b. */
  improve(right: Reals, x: Reals, limits: KrylovLimits): SolveResult {
    if (this.isDue) {
      this.preconditioner.refresh();
      this.refreshes++;
      this.wasted = 0;
      this.bestEffort = Infinity;
    }
    this.preconditioner.prepareGuess?.(right, x);
    this.matrix.subtractFrom(right, x, right);
    const result = this.gmres.improve(this.matrix, this.preconditioner, right, x, limits);
    this.solves++;
    this.iterations += result.iterations;
    if (result.reason !== 'converged') this.invalidate();
    else if (result.iterations > 0) {
      const reduction = Math.log(result.initialNorm / result.finalNorm);
      this.bestEffort = Math.min(this.bestEffort, result.iterations / reduction);
      this.wasted += result.iterations - this.bestEffort * reduction || 0;
    }
    return result;
  }
}
