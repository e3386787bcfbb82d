import type { EnergyProblem } from '../../algebra/energy-newton.ts';
import { Elimination } from '../../algebra/nepin-elimination.ts';
import type { SolveResult } from '../../algebra/operator.ts';
import { gmresEngine, SequenceSolver } from '../../algebra/sequence-solver.ts';
import type { SparseLu } from '../../algebra/sparse-lu.ts';
import type { Reals } from '../../parallel/heap.ts';
import { wallPreconditioner, type WallDecomposition } from './preconditioner.ts';
import type { WallSystem } from './system.ts';

const [RESTART, LONGEST_RESTART] = [50, 200];
/** A direct solver that needs more than this has met a singular matrix. */
const MOST_DIRECT_ITERATIONS = 40;

export interface WallLinearSettings extends WallDecomposition {
  maxLinearIterations?: number;
}

/** Moves a wall's state toward F(x) = 0 by linear solves. It keeps old factors for as long as that is cheaper. */
export class WallCorrector implements EnergyProblem {
  readonly system: WallSystem;
  readonly linear: SequenceSolver;
  readonly subdomains: number;
  readonly elimination: Elimination;
  /** −F(x) as last evaluated, and the last direction. */
  readonly right: Reals;
  readonly direction: Reals;
  /** The Jacobians assembled. */
  iterations = 0;
  readonly factors: SparseLu;
  private readonly unweighted: Reals;
  private readonly staleIterations: number;
  private readonly mostIterations: number;

  constructor(system: WallSystem, settings: WallLinearSettings = {}) {
    const { space, matrix } = system;
    const { preconditioner, schwarz, subdomains, refreshCost } = wallPreconditioner(system, settings);
    this.system = system;
    this.factors = schwarz;
    this.elimination = new Elimination(system, schwarz);
    this.unweighted = space.create().fill(1);
    this.subdomains = subdomains;
    this.mostIterations = settings.maxLinearIterations ?? (subdomains === 1 ? MOST_DIRECT_ITERATIONS : 2000);
    this.staleIterations = subdomains === 1 ? Math.ceil(refreshCost / 2) : this.mostIterations;
    this.linear = new SequenceSolver(gmresEngine(space, matrix, preconditioner, LONGEST_RESTART, RESTART), refreshCost);
    this.right = space.create();
    this.direction = space.create();
  }

  residualNorm(linearisation?: 'newton' | 'strain'): number {
    const { space, free, residual } = this.system;
    this.system.assemble(linearisation);
    space.narrow(-1, free, residual, this.right);
    return space.norm(this.right);
  }

  findDirection(forcing: number, linearisation: 'newton' | 'strain' = 'newton'): SolveResult {
    this.residualNorm(linearisation);
    this.iterations++;
    return this.solveLinear(forcing);
  }

  /** A direction from the last residual and the last Jacobian, whichever states they are of. */
  solveLinear(forcing: number): SolveResult {
    const { linear, right, direction } = this;
    const { space, free, residual } = this.system;
    const initialNorm = space.norm(right);
    const target = forcing * initialNorm;
    direction.fill(0);
    for (;;) {
      const isFresh = linear.isDue;
      const result = linear.improve(right, direction, {
        target,
        maxIterations: isFresh ? this.mostIterations : this.staleIterations,
      });
      space.narrow(-1, free, residual, right);
      if (isFresh || result.reason === 'converged') return { ...result, initialNorm };
      if (result.reason === 'not-finite') direction.fill(0);
    }
  }

  descent(): number {
    return this.system.space.dots(this.direction, [this.right], this.unweighted)[0];
  }

  /** The ways in which the present balance is unstable. Undefined where that cannot be told, or cannot happen. */
  unstableModes(): number | undefined {
    const { system, factors } = this;
    if (this.subdomains > 1 || system.isLinear) return undefined;
    system.assemble('newton');
    factors.refresh();
    // Each pressure unknown brings a negative pivot of its own.
    return Math.max(0, factors.negativePivots - system.shifts.filter(Boolean).length);
  }

  move(length: number): void {
    const { space, free, state } = this.system;
    space.addToState(length, free, this.direction, state);
  }
}
