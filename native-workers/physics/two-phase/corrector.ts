import type { TetMesh } from '../../../app/model/mesh.ts';
import { solveNewton, type NonlinearProblem } from '../../algebra/newton.ts';
import type { SolveResult } from '../../algebra/operator.ts';
import { gmresEngine, SequenceSolver } from '../../algebra/sequence-solver.ts';
import type { Reals } from '../../parallel/heap.ts';
import { twoPhasePreconditioner } from './preconditioner.ts';
import type { TwoPhaseSolverSettings } from './settings.ts';
import type { TwoPhaseSystem } from './system.ts';

const MOST_NEWTON_ITERATIONS = 16;
const MOST_LINEAR_ITERATIONS = 400;
const RESTART = 100;
/** In linear iterations. */
const REFRESH_COST = 3;
/** The fractional flow is S-shaped, so its tangent holds over no larger change of saturation. */
const LARGEST_CHANGE = 0.2;
/** About what the last iteration of a step divides the residual by. */
const LAST_GAIN = 50;
/** The tolerance is relative to a step's first residual, held within these root-mean-square changes of saturation. */
const SCALE = { least: 1e-3, most: 1 };

/** Newton's method for one time step, with flexible GMRES. */
export class TwoPhaseCorrector implements NonlinearProblem {
  readonly system: TwoPhaseSystem;
  readonly linear: SequenceSolver;
  private readonly settings: TwoPhaseSolverSettings;
  private readonly right: Reals;
  private readonly direction: Reals;
  /** Until then, each residual is assembled along with the Jacobian that will be needed next. */
  private isNearlyDone = false;
  private firstNorm?: number;
  /** Along the present direction. */
  private travelled = 0;

  constructor(system: TwoPhaseSystem, settings: TwoPhaseSolverSettings, parent?: TetMesh) {
    const { space, matrix } = (this.system = system);
    const preconditioner = twoPhasePreconditioner(system, settings, parent);
    this.settings = settings;
    this.linear = new SequenceSolver(gmresEngine(space, matrix, preconditioner, RESTART, RESTART), REFRESH_COST);
    [this.right, this.direction] = [space.create(), space.create()];
  }

  /** `share` is the step's length over that of an ordinary one, where it is too short to change the saturation. */
  solve(share = 1): SolveResult {
    [this.isNearlyDone, this.firstNorm] = [false, undefined];
    return solveNewton(this, {
      relativeTolerance: this.settings.nonlinearTolerance,
      scale: { least: share * SCALE.least, most: SCALE.most },
      leastIterations: 1,
      maxIterations: MOST_NEWTON_ITERATIONS,
      forcing: this.settings.linearTolerance,
    });
  }

  residualNorm(): number {
    const { system, right } = this;
    system.assemble(this.isNearlyDone ? undefined : 'newton');
    system.space.narrow(-1, system.free, system.residual, right);
    return system.space.norm(right);
  }

  findDirection(forcing: number): SolveResult {
    const { system, right, direction } = this;
    if (this.isNearlyDone) system.assemble('newton');
    const norm = system.space.norm(right);
    this.firstNorm ??= norm;
    this.isNearlyDone = norm < LAST_GAIN * this.settings.nonlinearTolerance * this.firstNorm;
    const limits = { target: forcing * norm, maxIterations: MOST_LINEAR_ITERATIONS };
    this.travelled = 0;
    return this.linear.improve(right, direction.fill(0), limits);
  }

  /** A cell's saturation follows the direction only until it has changed by `LARGEST_CHANGE`. */
  move(length: number): void {
    const { system, direction, travelled } = this;
    const { state, functions } = system;
    for (let cell = 0; cell < system.count; cell++) {
      const [pressures, saturations] = [system.slotOf(cell, 0), system.slotOf(cell, 1)];
      let largest = 0;
      for (let i = 0; i < functions; i++) largest = Math.max(largest, Math.abs(direction[saturations + i]));
      const end = LARGEST_CHANGE / largest;
      const allowed = Math.min(travelled + length, end) - Math.min(travelled, end);
      for (let i = 0; i < functions; i++) {
        state[pressures + i] += length * direction[pressures + i];
        state[saturations + i] += allowed * direction[saturations + i];
      }
    }
    this.travelled += length;
  }

  /** The cell whose equations were furthest from holding at the last assembly. */
  worstCell(): number {
    const { residual, space, quads } = this.system;
    const sizes = residual.map((value, slot) =>
      Number.isFinite(value) ? Math.abs(value) * space.weights[slot] : Infinity,
    );
    return Math.floor(sizes.indexOf(sizes.reduce((a, b) => Math.max(a, b))) / (8 * quads));
  }
}
