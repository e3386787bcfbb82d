import type { Reals } from '../parallel/heap.ts';
import type { Pool } from '../parallel/pool.ts';
import type { BlockMatrix } from './block-matrix.ts';
import { rowCount, rowOf, type Graph } from './graph.ts';
import { backtrack, SUFFICIENT_DECREASE } from './newton.ts';
import type { SubdomainFactors } from './subdomain-factors.ts';
import { subdomainLu } from './subdomain-lu.ts';
import type { VectorSpace } from './vector-space.ts';

/** Newton's is the full derivative. Picard's holds the coefficients fixed; equations that have no such form use Newton's. */
export type Linearisation = 'picard' | 'newton';

/** Where Newton's step must be cut shorter than this, so many of Picard's are taken instead. */
const [SHORTEST_STEP, PICARD_STEPS] = [0.25, 3];
/** Residuals this far below the largest seen are rounding error. */
const ROUNDING = 1e-12;

/** F(x) = 0, where a node's equations depend only on the nodes in its row of the matrix. */
export interface SparseEquations {
  readonly pool: Pool;
  /** Its weights make the residual's entries comparable. */
  readonly space: VectorSpace;
  readonly matrix: BlockMatrix;
  readonly state: Float64Array;
  readonly residual: Float64Array;
  /** 1 for an unknown; 0 for a prescribed value, whose row of the matrix is the identity's. */
  readonly free: Reals;
  /** Nodes from this one on may have a singular diagonal block. */
  readonly firstConstraint?: number;
  /** The residual at the present state, and the Jacobian if asked for. */
  assemble(linearisation?: Linearisation): void;
}

export interface LocalLimits {
  /** The reduction asked of each subdomain's residual. */
  relativeTolerance: number;
  maxIterations: number;
}

interface Search {
  domain: number;
  norm: number;
  target: number;
  length: number;
  /** Still to take. */
  picardSteps: number;
}

const linearisationOf = ({ picardSteps }: Search): Linearisation => (picardSteps > 0 ? 'picard' : 'newton');

/**
 * The problems Rᵢ F(x) = 0 for the unknowns of subdomain i, with all others held. No two subdomains may touch, so one
 * assembly serves them all, while each has its own Newton iteration and line search.
 */
export class LocalProblems {
  readonly factors: SubdomainFactors;
  private readonly equations: SparseEquations;
  private readonly domains: Graph;
  private readonly right: Reals;
  private readonly direction: Reals;
  private largestNorm = 0;

  /** Row d of `domains` lists the nodes of subdomain d. */
  constructor(equations: SparseEquations, domains: Graph) {
    this.equations = equations;
    this.domains = domains;
    this.factors = subdomainLu(equations.pool, equations.matrix, domains, equations.firstConstraint);
    this.right = equations.space.create();
    this.direction = equations.space.create();
  }

  /** Moves the state within the subdomains, and returns how many of them were left unsolved. */
  solve({ relativeTolerance, maxIterations }: LocalLimits): number {
    this.evaluate();
    const norms = Array.from({ length: rowCount(this.domains) }, (_, domain) => this.normIn(domain));
    this.largestNorm = Math.max(this.largestNorm, ...norms.filter(Number.isFinite));
    let open = norms.map((norm, domain): Search => {
      const target = Math.max(relativeTolerance * norm, ROUNDING * this.largestNorm);
      return { domain, norm, target, length: 1, picardSteps: 0 };
    });
    for (let iteration = 0; ; iteration++) {
      open = open.filter(({ norm, target }) => norm > target);
      if (!open.length || iteration === maxIterations) return open.length;
      for (const [linearisation, searches] of Map.groupBy(open, linearisationOf))
        this.findDirections(searches, linearisation);
      this.searchLines(open);
    }
  }

  private findDirections(searches: Search[], linearisation: Linearisation): void {
    this.evaluate(linearisation);
    for (let from = 0, to = 1; from < searches.length; from = to++) {
      while (searches[to]?.domain === searches[to - 1].domain + 1) to++;
      const [first, end] = [searches[from].domain, searches[to - 1].domain + 1];
      this.factors.refresh(first, end);
      this.factors.apply(this.right, this.direction, first, end);
    }
  }

  private searchLines(open: Search[]): void {
    for (const search of open) this.move(search.domain, (search.length = 1));
    for (let trying = open; trying.length;) {
      this.evaluate();
      trying = trying.filter((search) => !this.concludes(search));
    }
  }

  /** Accepts the step on trial, shortens it, or gives it up for Picard's. Those need not lower the residual. */
  private concludes(search: Search): boolean {
    const { domain, norm, length, picardSteps } = search;
    const trial = this.normIn(domain);
    if (picardSteps > 0 || trial <= (1 - SUFFICIENT_DECREASE * length) * norm) {
      search.norm = trial;
      search.picardSteps = Math.max(0, picardSteps - 1);
      return true;
    }
    search.length = backtrack(length, trial / norm);
    if (search.length < SHORTEST_STEP) [search.length, search.picardSteps] = [0, PICARD_STEPS];
    this.move(domain, search.length - length);
    return search.length === 0;
  }

  private evaluate(linearisation?: Linearisation): void {
    const { space, free, residual } = this.equations;
    this.equations.assemble(linearisation);
    space.narrow(-1, free, residual, this.right);
  }

  private normIn(domain: number): number {
    const { right } = this;
    const { weights } = this.equations.space;
    let sum = 0;
    for (const node of rowOf(this.domains, domain))
      for (let i = 4 * node; i < 4 * node + 4; i++) sum += (weights[i] * right[i]) ** 2;
    return Math.sqrt(sum);
  }

  private move(domain: number, length: number): void {
    const { direction } = this;
    const { state, free } = this.equations;
    for (const node of rowOf(this.domains, domain))
      for (let i = 4 * node; i < 4 * node + 4; i++) state[i] += length * free[i] * direction[i];
  }
}
