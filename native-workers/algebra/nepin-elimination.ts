import { allNodes } from './breadth-first.ts';
import { rowOf } from './graph.ts';
import type { SparseEquations } from './local-problems.ts';
import { backtrackingStep, solveNepin } from './nepin.ts';
import { Subproblem } from './nepin-subproblem.ts';
import type { SparseLu } from './sparse-lu.ts';

export interface RestrictableEquations extends SparseEquations {
  /** Until it is called with none, assembly need get only these nodes' rows right. */
  restrictTo?(nodes?: Int32Array): void;
}

/** With the symbols of Gong and Cai (2019). */
export interface EliminationSettings {
  /** ρ_res: a node is bad if one of its equations has more than this share of the largest residual. */
  badShare: number;
  /** δ: the layers of neighbours that are eliminated with the bad nodes. */
  overlap: number;
  /** ρ_size: fewer than this share of the nodes are eliminated at once. */
  largestShare: number;
  /** γ_r: the reduction asked of their residual. */
  relativeTolerance: number;
  /**
   * The most eliminations before one global iteration. The paper takes 1. With more, a set that is too large keeps only its
   * worst nodes, and one that fails is followed by a wider one.
   */
  rounds: number;
}

export const ELIMINATION: EliminationSettings = {
  badShare: 0.5,
  overlap: 1,
  largestShare: 0.1,
  relativeTolerance: 0.1,
  rounds: 20,
};

const MOST_LOCAL_ITERATIONS = 20;
const MOST_WIDENINGS = 2;
/** Of the bad nodes, each time that their set proves too large. */
const KEPT_SHARE = 0.7;

/** Steps 1.2 to 2 of Gong and Cai's Algorithm 2: solves the equations with the largest residuals for their own unknowns. */
export class Elimination {
  /** The eliminations that lowered the residual, and so were kept. */
  accepted = 0;
  private readonly equations: RestrictableEquations;
  private readonly factors: SparseLu;
  private readonly settings: EliminationSettings;

  /** `factors` is any solver of the equations' matrix. It lends its settings to the local ones. */
  constructor(equations: RestrictableEquations, factors: SparseLu, settings = ELIMINATION) {
    this.equations = equations;
    this.factors = factors;
    this.settings = settings;
  }

  /** The equations' residual must be that of their state, and is so again afterwards; their matrix is spoilt. Returns its norm. */
  eliminate(): number {
    const { equations, settings } = this;
    let residual: Float64Array = equations.residual.slice();
    let norm = this.normOf(residual);
    for (let round = 0, widenings = 0; round < settings.rounds && widenings <= MOST_WIDENINGS; round++) {
      const nodes = this.choose(residual, settings.overlap + widenings);
      if (!nodes) break;
      const before = equations.state.slice();
      this.solveFor(nodes);
      const trial = this.updated(residual, nodes);
      const reached = this.normOf(trial);
      if (reached < norm) {
        [residual, norm] = [trial, reached];
        this.accepted++;
      } else {
        equations.state.set(before);
        widenings++;
      }
    }
    equations.restrictTo?.();
    equations.residual.set(residual);
    return norm;
  }

  private solveFor(nodes: Int32Array): void {
    const { equations } = this;
    const slots = new Int32Array(4 * nodes.length)
      .map((_, i) => 4 * nodes[i >> 2] + (i & 3))
      .filter((slot) => equations.free[slot]);
    equations.restrictTo?.(nodes);
    equations.pool.heap.borrow(() => {
      const problem = new Subproblem(equations, slots, this.factors.within(nodes));
      const target = this.settings.relativeTolerance * problem.residualNorm();
      solveNepin(problem, backtrackingStep(problem, 0), { target, maxIterations: MOST_LOCAL_ITERATIONS });
    });
  }

  /** The whole residual, after only `moved` have moved. */
  private updated(residual: Float64Array, moved: Int32Array): Float64Array {
    const { equations } = this;
    const touched = this.grow(moved, 1);
    equations.restrictTo?.(touched);
    equations.assemble();
    const result = residual.slice();
    for (const node of touched) result.set(equations.residual.subarray(4 * node, 4 * node + 4), 4 * node);
    return result;
  }

  private normOf(residual: Float64Array): number {
    const { free, space } = this.equations;
    let sum = 0;
    for (let slot = 0; slot < residual.length; slot++)
      if (free[slot]) sum += (space.weights[slot] * residual[slot]) ** 2;
    return Math.sqrt(sum);
  }

  /** All unknowns of a node go together, so that a constraint is never parted from what it constrains. */
  private choose(residual: Float64Array, overlap: number): Int32Array | undefined {
    const { free, space } = this.equations;
    const { badShare, largestShare, rounds } = this.settings;
    const sizes = new Float64Array(space.nodes);
    for (let slot = 0; slot < residual.length; slot++)
      if (free[slot]) sizes[slot >> 2] = Math.max(sizes[slot >> 2], Math.abs(space.weights[slot] * residual[slot]));
    const threshold = badShare * sizes.reduce((largest, size) => Math.max(largest, size));
    const bad = allNodes(space.nodes)
      .filter((node) => sizes[node] > threshold)
      .sort((a, b) => sizes[b] - sizes[a]);
    for (let count = bad.length; count > 0; count = rounds > 1 ? Math.floor(KEPT_SHARE * count) : 0) {
      const nodes = this.grow(bad.subarray(0, count), overlap);
      if (nodes.length < largestShare * space.nodes) return nodes;
    }
    return undefined;
  }

  private grow(seeds: Int32Array, layers: number): Int32Array {
    const { matrix } = this.equations;
    const found = new Set(seeds);
    for (let layer = 0, from = 0; layer < layers; layer++) {
      const front = [...found].slice(from);
      from = found.size;
      for (const node of front) for (const other of rowOf(matrix, node)) found.add(other);
    }
    return Int32Array.from(found).sort();
  }
}
