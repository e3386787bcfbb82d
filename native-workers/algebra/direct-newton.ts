import type { Reals } from '../parallel/heap.ts';
import { allNodes } from './breadth-first.ts';
import { graphOfRows } from './graph.ts';
import type { SparseEquations } from './local-problems.ts';
import type { NonlinearProblem } from './newton.ts';
import type { SolveResult } from './operator.ts';
import type { SubdomainFactors } from './subdomain-factors.ts';
import { subdomainLu } from './subdomain-lu.ts';

/** Equations as a problem for `solveNewton` whose directions are exact. It suits small or two-dimensional meshes. */
export class DirectNewton implements NonlinearProblem {
  /** J⁻¹, at the state of the last direction. */
  readonly inverse: SubdomainFactors;
  private readonly equations: SparseEquations;
  private readonly right: Reals;
  private readonly direction: Reals;

  constructor(equations: SparseEquations) {
    const { pool, matrix, space, firstConstraint } = equations;
    this.equations = equations;
    this.inverse = subdomainLu(pool, matrix, graphOfRows([allNodes(matrix.rows)]), firstConstraint);
    this.right = space.create();
    this.direction = space.create();
  }

  residualNorm(linearisation?: 'newton'): number {
    const { space, free, residual } = this.equations;
    this.equations.assemble(linearisation);
    space.narrow(-1, free, residual, this.right);
    return space.norm(this.right);
  }

  findDirection(): SolveResult {
    const initialNorm = this.residualNorm('newton');
    this.inverse.refresh();
    this.inverse.apply(this.right, this.direction);
    return { reason: 'converged', iterations: 1, initialNorm, finalNorm: 0 };
  }

  move(length: number): void {
    const { space, free, state } = this.equations;
    space.addToState(length, free, this.direction, state);
  }
}
