import type { Reals } from '../parallel/heap.ts';
import type { SparseEquations } from './local-problems.ts';
import type { NonlinearProblem } from './newton.ts';
import type { SolveResult } from './operator.ts';
import type { SparseLu } from './sparse-lu.ts';

/** R F(x) = 0 for the unknowns in `slots`, with all others held. It takes room in the heap. */
export class Subproblem implements NonlinearProblem {
  private readonly equations: SparseEquations;
  private readonly slots: Int32Array;
  private readonly factors: SparseLu;
  private readonly right: Reals;
  private readonly direction: Reals;

  constructor(equations: SparseEquations, slots: Int32Array, factors: SparseLu) {
    this.equations = equations;
    this.slots = slots;
    this.factors = factors;
    this.right = equations.space.create();
    this.direction = equations.space.create();
  }

  residualNorm(linearisation?: 'newton'): number {
    const { residual, space } = this.equations;
    this.equations.assemble(linearisation);
    let sum = 0;
    for (const slot of this.slots) sum += (space.weights[slot] * (this.right[slot] = -residual[slot])) ** 2;
    return Math.sqrt(sum);
  }

  findDirection(): SolveResult {
    const initialNorm = this.residualNorm('newton');
    this.factors.refresh();
    this.factors.apply(this.right, this.direction);
    return { reason: 'converged', iterations: 1, initialNorm, finalNorm: 0 };
  }

  move(length: number): void {
    for (const slot of this.slots) this.equations.state[slot] += length * this.direction[slot];
  }
}
