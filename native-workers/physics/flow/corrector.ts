import { CoarseSpace } from '../../algebra/coarse-space.ts';
import type { NonlinearProblem } from '../../algebra/newton.ts';
import type { SolveResult, StopReason } from '../../algebra/operator.ts';
import { PetscSolver } from '../../algebra/petsc-solver.ts';
import { RecycledSolutions } from '../../algebra/recycling.ts';
import { RestrictedSchwarz } from '../../algebra/schwarz.ts';
import { gmresEngine, SequenceSolver, type KrylovEngine } from '../../algebra/sequence-solver.ts';
import { TwoLevel } from '../../algebra/two-level.ts';
import type { Reals } from '../../parallel/heap.ts';
import { coarseBasis } from './coarse/basis.ts';
import { decompose } from './decomposition.ts';
import type { SolverSettings } from './settings.ts';
import type { Linearisation } from './cell-assembly.ts';
import type { FlowSystem } from './system.ts';

const RECYCLED = 8;
/**
 * In a jet, shear can outgrow 1/Δt, and Newton's Jacobian is then indefinite. A time step's solve that takes over this many
 * iterations with it hands over to Picard's, for so many steps.
 */
const [HARD_SOLVE, PICARD_STEPS] = [50, 15];

function engineOf(
  system: FlowSystem,
  subdomains: number,
  settings: SolverSettings,
  coarse?: CoarseSpace,
): KrylovEngine {
  const { pool, space, matrix, share } = system;
  const { restart, longestRestart } = settings;
  if (share)
    return new PetscSolver(space, matrix, share, {
      ...settings,
      restart: longestRestart,
      coarse,
      revision: () => system.jacobians,
    });
  const schwarz = new RestrictedSchwarz(pool, matrix, decompose(system, subdomains, settings));
  return gmresEngine(space, matrix, coarse ? new TwoLevel(coarse, schwarz) : schwarz, longestRestart, restart);
}

/** Moves a flow system's state toward F(x) = 0 by linear solves: the Krylov-Schwarz half of Newton-Krylov-Schwarz. */
export class Corrector implements NonlinearProblem {
  readonly linear: SequenceSolver;
  readonly coarse?: CoarseSpace;
  readonly settings: SolverSettings;
  lastLinearStop: StopReason = 'converged';
  private readonly system: FlowSystem;
  private readonly recycled: RecycledSolutions;
  /** −F(x), and its norm. */
  private readonly right: Reals;
  private norm = 0;
  private readonly direction: Reals;
  /** Gives the root-mean-square velocity, relative to the typical speed. */
  readonly velocityWeights: Reals;
  /** The state at which a time step last assembled the Jacobian. */
  private readonly linearisedAt: Reals;
  private linearisedRate = NaN;
  private linearisation: Linearisation = 'newton';
  private recycles = false;
  private readonly mayHandOver: boolean;
  private isInStep = false;
  private picardSteps = 0;
  /** What serves for the present state. */
  private ready: 'nothing' | 'residual' | 'jacobian' = 'nothing';

  constructor(system: FlowSystem, subdomains: number, settings: SolverSettings) {
    const { pool, space, matrix, mesh } = system;
    this.system = system;
    this.settings = settings;
    this.mayHandOver = settings.method !== 'newton' && settings.coarseSpace !== 'none' && system.convectedDensity > 0;
    if (settings.coarseSpace !== 'none')
      this.coarse = new CoarseSpace(pool, matrix, coarseBasis(system, settings.coarseSpace, subdomains), system.share);
    this.linear = new SequenceSolver(engineOf(system, subdomains, settings, this.coarse));
    this.recycled = new RecycledSolutions(space, RECYCLED);
    this.right = space.create();
    this.direction = space.create();
    this.linearisedAt = space.create();
    this.velocityWeights = space.create();
    const weight = 1 / (system.typicalSpeed * Math.sqrt(mesh.nodeCount));
    for (let node = 0; node < mesh.nodeCount; node++) this.velocityWeights.fill(weight, 4 * node, 4 * node + 3);
  }

  /** Call after changing the state or the equations. */
  begin(linearisation: Linearisation): void {
    this.linearisation = linearisation;
    this.linearisedRate = NaN;
    this.recycles = this.isInStep = false;
    this.evaluate(linearisation);
  }

  /**
   * As `begin`, for a time step. Its first solve starts from those of the steps before, and keeps their Jacobian while
   * the velocity has changed by less than `drift` of itself since that was assembled.
   */
  beginStep(drift: number): void {
    const { space, state, free, rateFactor, isLinear } = this.system;
    const { direction: change, linearisedAt, velocityWeights } = this;
    space.narrow(1, free, state, change);
    const speed = space.norm(change, velocityWeights);
    space.combine([1, -1], [change, linearisedAt], change);
    if (this.picardSteps > 0 && --this.picardSteps === 0) this.linearisedRate = NaN;
    const sameStep = Math.abs(rateFactor / this.linearisedRate - 1) < 1e-6;
    if (sameStep && (isLinear || space.norm(change, velocityWeights) < drift * speed)) this.evaluate(undefined);
    else {
      this.begin(this.picardSteps > 0 ? 'picard' : 'newton');
      space.narrow(1, free, state, linearisedAt);
      this.linearisedRate = rateFactor;
    }
    this.ready = 'jacobian';
    this.recycles = this.isInStep = true;
  }

  residualNorm(): number {
    if (this.ready === 'nothing') this.evaluate(undefined);
    return this.norm;
  }

  findDirection(forcing: number, mostIterations = Infinity): SolveResult {
    const { right, direction, recycled } = this;
    if (this.ready !== 'jacobian') this.evaluate(this.linearisation);
    if (this.recycles) recycled.guess(right, direction);
    else direction.fill(0);
    const mayHandOver = this.mayHandOver && this.isInStep && this.linearisation === 'newton';
    const maxIterations = Math.min(this.settings.maxLinearIterations, mayHandOver ? HARD_SOLVE : mostIterations);
    const result = this.linear.improve(right, direction, { target: forcing * this.norm, maxIterations });
    if (mayHandOver && result.reason !== 'converged') {
      this.picardSteps = PICARD_STEPS;
      this.begin('picard');
      return this.findDirection(forcing);
    }
    if (this.recycles && result.reason === 'converged') recycled.remember(direction, this.system);
    this.recycles = false;
    this.ready = 'nothing';
    this.lastLinearStop = result.reason;
    return { ...result, initialNorm: this.norm };
  }

  move(length: number): void {
    const { space, free, state } = this.system;
    space.addToState(length, free, this.direction, state);
    this.ready = 'nothing';
  }

  /** The root-mean-square velocity of the last direction, relative to the typical speed. */
  directionSize(): number {
    return this.system.space.norm(this.direction, this.velocityWeights);
  }

  /** The same measure of the state. It overwrites the direction. */
  velocitySize(): number {
    const { space, free, state } = this.system;
    space.narrow(1, free, state, this.direction);
    return this.directionSize();
  }

  /** x ← x − P (PᵀJP)⁻¹ Pᵀ F(x): gives a state at rest the through-flow and pressure that its boundaries ask for. */
  correctCoarsely(): void {
    if (!this.coarse) return;
    this.begin('picard');
    this.coarse.refresh();
    this.coarse.correct(this.right, this.direction.fill(0));
    this.move(1);
    this.linear.invalidate();
  }

  private evaluate(linearisation: Linearisation | undefined): void {
    const { system } = this;
    system.assemble(linearisation);
    system.space.narrow(-1, system.free, system.residual, this.right);
    this.norm = system.space.norm(this.right);
    this.ready = linearisation ? 'jacobian' : 'residual';
  }
}
