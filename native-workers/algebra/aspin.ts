import type { Reals } from '../parallel/heap.ts';
import { Gmres } from './gmres.ts';
import { graphOfRows, multiplyGraphs, rowCount, rowOf, transposeGraph, type Graph } from './graph.ts';
import { LocalProblems, type LocalLimits, type SparseEquations } from './local-problems.ts';
import type { NonlinearProblem } from './newton.ts';
import type { Operator, SolveResult } from './operator.ts';
import { VectorSpace } from './vector-space.ts';

export interface AspinSettings {
  local: LocalLimits;
  /** s_max: a longer direction is cut to this norm. */
  longestStep: number;
  /** Those of that norm, if not the space's own. */
  stepWeights?: Reals;
  restart: number;
  maxLinearIterations: number;
}

/** Sorts subdomains into groups within which none touches another, by greedy colouring. */
export function groupApart(pattern: Graph, domains: Graph): Graph[] {
  const count = rowCount(domains);
  const nearNode = multiplyGraphs(pattern, transposeGraph(domains, rowCount(pattern)), count);
  const touching = multiplyGraphs(domains, nearNode, count);
  const groupOf = new Int32Array(count).fill(-1);
  const groups: Int32Array[][] = [];
  for (let domain = 0; domain < count; domain++) {
    const taken = new Set(rowOf(touching, domain).map((other) => groupOf[other]));
    do groupOf[domain]++;
    while (taken.has(groupOf[domain]));
    (groups[groupOf[domain]] ??= []).push(rowOf(domains, domain));
  }
  return groups.map(graphOfRows);
}

/**
 * Additive Schwarz preconditioned inexact Newton (Hwang and Cai), as a problem for `solveNewton`:
 *   𝓕(x) = C F(x) + Σ Rᵢᵀ Tᵢ(x), where Rᵢ F(x − Rᵢᵀ Tᵢ) = 0,
 * with the approximate Jacobian (C + Σ Rᵢᵀ Jᵢ⁻¹ Rᵢ) J.
 */
export class Aspin implements NonlinearProblem {
  /** 𝓕 has the state's units, and this space's weights compare them. */
  readonly space: VectorSpace;
  /** C, a fixed approximate inverse of the Jacobian from a coarse problem. Without it the method has one level. */
  coarse?: Operator;
  linearIterations = 0;
  private readonly equations: SparseEquations;
  private readonly settings: AspinSettings;
  private readonly groups: LocalProblems[];
  private readonly gmres: Gmres;
  private readonly start: Float64Array;
  /** −𝓕(x) */
  private readonly right: Reals;
  private readonly direction: Reals;
  private readonly image: Reals;
  private readonly part: Reals;

  /** Row d of `domains` lists the nodes of overlapping subdomain d. */
  constructor(equations: SparseEquations, domains: Graph, settings: AspinSettings) {
    const space = (this.space = new VectorSpace(equations.pool, equations.matrix.rows));
    this.equations = equations;
    this.settings = settings;
    this.groups = groupApart(equations.matrix, domains).map((group) => new LocalProblems(equations, group));
    this.gmres = new Gmres(space, settings.restart);
    this.start = space.createState();
    this.right = space.create();
    this.direction = space.create();
    this.image = space.create();
    this.part = space.create();
  }

  residualNorm(): number {
    const { equations, space, start, right, image, part } = this;
    const { state, residual, free } = equations;
    equations.assemble();
    space.narrow(-1, free, residual, image);
    this.correctCoarsely(image, right);
    start.set(state);
    for (const group of this.groups) {
      group.solve(this.settings.local);
      space.combineStates([1, -1], [state, start], state);
      space.narrow(1, free, state, part);
      space.combine([1, 1], [right, part], right);
      state.set(start);
    }
    return space.norm(right);
  }

  /** Follows `residualNorm` at the same state. */
  findDirection(forcing: number): SolveResult {
    const { space, right, direction } = this;
    const { longestStep, maxLinearIterations: maxIterations } = this.settings;
    this.equations.assemble('newton');
    for (const { factors } of this.groups) factors.refresh();
    const jacobian: Operator = { apply: (x, y) => this.applyJacobian(x, y) };
    const identity: Operator = { apply: (x, y) => y.set(x) };
    const target = forcing * space.norm(right);
    const result = this.gmres.improve(jacobian, identity, right, direction.fill(0), { target, maxIterations });
    this.linearIterations += result.iterations;
    const length = space.norm(direction, this.settings.stepWeights);
    if (length > longestStep) space.combine([longestStep / length], [direction], direction);
    return result;
  }

  move(length: number): void {
    this.space.addToState(length, this.equations.free, this.direction, this.equations.state);
  }

  private applyJacobian(x: Reals, y: Reals): void {
    const { space, image, part } = this;
    this.equations.matrix.apply(x, image);
    this.correctCoarsely(image, y);
    for (const { factors } of this.groups) {
      factors.apply(image, part.fill(0));
      space.combine([1, 1], [y, part], y);
    }
  }

  private correctCoarsely(residual: Reals, correction: Reals): void {
    correction.fill(0);
    this.coarse?.apply(residual, correction);
  }
}
