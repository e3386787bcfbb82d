import type { Reals } from '../parallel/heap.ts';
import type { Pool } from '../parallel/pool.ts';
import type { BlockMatrix } from './block-matrix.ts';
import { allNodes } from './breadth-first.ts';
import { Dissection } from './dissection.ts';
import { FrontPlan, TILE_BYTES, type FrontLayout } from './front-plan.ts';
import { graphOfRows, rowCount, rowOf, transposeGraph, type Graph } from './graph.ts';
import type { Preconditioner } from './operator.ts';

export interface SparseLuSettings {
  /** 1 for a slot that is an unknown. The others take no room, and a solve gives them 0. */
  active: Reals;
  /** Factors the matrix's symmetric part, in half the time and memory. */
  isSymmetric?: boolean;
  /** In the heap, by slot: added to the diagonal of the factors alone. It gives a multiplier the pivot that it lacks. */
  shifts?: Float64Array;
  /** Row d lists the nodes of subdomain d; all nodes are one if absent. */
  domains?: Graph;
  /** The subdomain that owns each node, where they overlap. The solve is then restricted additive Schwarz. */
  partOf?: Int32Array;
  /** In the heap: where each entry's transpose lies. It is found if absent. */
  mirrors?: Int32Array;
}

/** The order of elimination and its cost, before any room is taken. */
export function planSparseLu(pattern: Graph, { active, isSymmetric = false, domains }: SparseLuSettings): FrontPlan {
  const parts = domains ?? graphOfRows([allNodes(rowCount(pattern))]);
  const dissection = new Dissection(pattern);
  const isActive = (node: number): boolean => active.subarray(4 * node, 4 * node + 4).some(Boolean);
  const roots = Array.from({ length: rowCount(parts) }, (_, domain) =>
    dissection.of(rowOf(parts, domain).filter(isActive), domain),
  );
  return new FrontPlan(roots.flat(), active, isSymmetric);
}

/**
 * A multifrontal direct solver for large subdomains, or a whole matrix, with a symmetric pattern. It does not pivot, and
 * keeps its factors in single precision, so it is a near-exact preconditioner: GMRES gains about five digits an iteration.
 */
export class SparseLu implements Preconditioner {
  readonly plan: FrontPlan;
  private readonly pool: Pool;
  private readonly matrix: BlockMatrix;
  private readonly settings: SparseLuSettings;
  private readonly layout: FrontLayout;
  private readonly mirrors: Int32Array;
  private readonly scratch: Uint8Array;

  constructor(pool: Pool, matrix: BlockMatrix, settings: SparseLuSettings, plan = planSparseLu(matrix, settings)) {
    const { heap, threads } = pool;
    const { partOf } = settings;
    this.pool = pool;
    this.matrix = matrix;
    this.settings = settings;
    this.plan = plan;
    this.layout = plan.place(heap, threads, (node, domain) => !partOf || partOf[node] === domain);
    this.mirrors = settings.mirrors ?? heap.copyIndices(transposeGraph(matrix, matrix.rows).source);
    this.scratch = heap.allocate(
      Uint8Array,
      threads * (16 * matrix.rows + 2 * TILE_BYTES * this.layout.mostPivotTiles),
    );
  }

  /** For a symmetric matrix, as many as its negative eigenvalues (Sylvester). */
  get negativePivots(): number {
    return this.layout.negativePivots();
  }

  /** A solver for the same matrix's rows and columns of `nodes` alone. */
  within(nodes: Int32Array): SparseLu {
    const { pool, matrix, settings, mirrors } = this;
    return new SparseLu(pool, matrix, { ...settings, domains: graphOfRows([nodes]), partOf: undefined, mirrors });
  }

  refresh(): void {
    const { pool, matrix, scratch, mirrors } = this;
    const { shifts = 0, isSymmetric = false } = this.settings;
    const given = [
      scratch,
      scratch.length / pool.threads,
      matrix.rows,
      ...matrix.arrays,
      mirrors,
      shifts,
      Number(isSymmetric),
    ];
    for (const { rowStart, columns } of this.layout.schedules) pool.run('factorFronts', rowStart, columns, ...given);
  }

  apply(residual: Reals, correction: Reals): void {
    const { schedules } = this.layout;
    for (const { rowStart, columns } of schedules) this.pool.run('descendFronts', rowStart, columns, residual);
    correction.fill(0);
    for (const { rowStart, columns } of schedules.toReversed())
      this.pool.run('ascendFronts', rowStart, columns, correction);
  }
}
