import type { Reals } from '../parallel/heap.ts';
import type { BlockMatrix } from './block-matrix.ts';
import { Gmres, type KrylovLimits } from './gmres.ts';
import type { Preconditioner, SolveResult } from './operator.ts';
import type { VectorSpace } from './vector-space.ts';

const RESTART = 30;
/** About what a refresh of the preconditioner costs, in iterations. */
const REFRESH_COST = 10;

/** A preconditioned Krylov method for one matrix. */
export interface KrylovEngine {
  /** Lets the preconditioner take in the matrix's present values. */
  refresh(): void;
  /** Improves the guess x at A·x = b. It overwrites b. */
  improve(right: Reals, x: Reals, limits: KrylovLimits): SolveResult;
}

export function gmresEngine(
  space: VectorSpace,
  matrix: BlockMatrix,
  preconditioner: Preconditioner,
  longestRestart: number,
  restart = RESTART,
): KrylovEngine {
  const gmres = new Gmres(space, restart, longestRestart);
  return {
    refresh: () => preconditioner.refresh(),
    improve(right, x, limits) {
      preconditioner.prepareGuess?.(right, x);
      matrix.subtractFrom(right, x, right);
      return gmres.improve(matrix, preconditioner, right, x, limits);
    },
  };
}

/** Solves one system after another whose matrix changes slowly, and keeps the preconditioner while that pays. */
export class SequenceSolver {
  solves = 0;
  iterations = 0;
  refreshes = 0;
  private readonly engine: KrylovEngine;
  private readonly refreshCost: number;
  /** The least iterations for each factor e of reduction since the last refresh. */
  private bestEffort = Infinity;
  /** Iterations spent beyond that effort. */
  private wasted = Infinity;

  constructor(engine: KrylovEngine, refreshCost = REFRESH_COST) {
    this.engine = engine;
    this.refreshCost = refreshCost;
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
      this.engine.refresh();
      this.refreshes++;
      this.wasted = 0;
      this.bestEffort = Infinity;
    }
    const result = this.engine.improve(right, x, limits);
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
