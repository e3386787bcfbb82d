import type { Reals } from '../parallel/heap.ts';
import type { KernelArgument, Pool } from '../parallel/pool.ts';
import { BlockMatrix } from './block-matrix.ts';
import { rowCount, type Graph } from './graph.ts';
import type { IluPattern } from './ilu-pattern.ts';
import type { Preconditioner } from './operator.ts';

/** Block LU of each Rᵢ A Rᵢᵀ, complete or not as its pattern is. Threads share the subdomains. */
export class SubdomainFactors implements Preconditioner {
  /** By row of the factors: 1 where a solve writes its result. */
  protected readonly owned: Uint8Array;
  private readonly pool: Pool;
  private readonly matrix: BlockMatrix;
  private readonly count: number;
  private readonly starts: Int32Array;
  private readonly factors: KernelArgument[];
  private readonly work: Reals;
  private readonly markers: Int32Array;

  /** Row d of `domains` lists subdomain d's nodes in the order of elimination. In `pattern` they lie end to end. */
  constructor(pool: Pool, matrix: BlockMatrix, domains: Graph, { lower, upper }: IluPattern) {
    const { heap } = pool;
    this.pool = pool;
    this.matrix = matrix;
    this.count = rowCount(domains);
    this.starts = heap.copyIndices(domains.rowStart);
    this.factors = [
      heap.copyIndices(domains.columns),
      ...new BlockMatrix(pool, lower).arrays,
      ...new BlockMatrix(pool, upper).arrays,
    ];
    this.owned = heap.allocate(Uint8Array, domains.columns.length).fill(1);
    this.work = heap.reals(4 * domains.columns.length);
    this.markers = heap.indices(matrix.rows * pool.threads);
  }

  /** Factors the subdomains from `first` up to, but not including, `end`. */
  refresh(first = 0, end = this.count): void {
    const { matrix, markers } = this;
    this.pool.run('factorSubdomains', ...this.layout(first, end), matrix.rows, ...matrix.arrays, markers);
  }

  /** Writes only the nodes that those subdomains own. */
  apply(residual: Reals, correction: Reals, first = 0, end = this.count): void {
    this.pool.run('solveSubdomains', ...this.layout(first, end), this.owned, this.work, residual, correction);
  }

  private layout(first: number, end: number): KernelArgument[] {
    return [end - first, this.starts.subarray(first), ...this.factors];
  }
}
