import { ComputationError } from '../../../app/model/errors.ts';
import { describePoint, pointAt } from '../../../app/model/vec3.ts';
import { Anderson } from '../../algebra/anderson.ts';
import { VectorSpace } from '../../algebra/vector-space.ts';
import type { Reals } from '../../parallel/heap.ts';
import type { WallShearRecovery } from '../flow/wall-shear.ts';
import type { WallCorrector } from '../wall/corrector.ts';
import { balance, stallError } from '../wall/loading.ts';
import type { Contact } from './contact.ts';
import type { MovingFlow } from './moving-flow.ts';

/** Secants kept: as many as make about this many nodes, within these bounds. */
const [SECANT_NODES, FEWEST_SECANTS, MOST_SECANTS] = [1.2e6, 24, 160];
/** Sub-iterations spent beyond the fewest that a step has needed, after which the wall's Jacobian is factored again. */
const MOST_WASTED = 60;
/** It is also factored again after so many within one step. */
const SLOW_STEP = 20;
const MOST_RETREATS = 4;
/** Past the load that a wall can bear, Newton's method only wanders. So many such solves within a step end the run. */
const MOST_STALLS = 5;
/** A step is long if it moves the wall by this many times the reach. So many sub-iterations are tried on it as on any other. */
const [LONG_STEP, PATIENCE] = [3, 6];
/** An imbalance below this share of the load is the solvers' own noise. */
const NEGLIGIBLE_IMBALANCE = 1e-6;

export interface SubIterationSettings {
  /** Of the wall's last correction, relative to its greatest movement in a step. */
  tolerance: number;
  maxIterations: number;
  /** Over the wall's own mass. */
  fictitiousMass: number;
  /** The furthest that one correction may move the wall, on average, unless a step has moved it further (m). */
  reach: number;
}

/**
 * Brings blood and wall into balance within a step: the flow is solved for the wall's motion, and the wall is corrected by
 * δ = −(K + (1 + f) M/Δt²)⁻¹ r under the flow's load. The fictitious mass f M stands for the blood that the wall must move,
 * and drops out as r vanishes. Anderson's method learns the few long waves, whose added mass is far greater.
 */
export class SubIteration {
  /** In all. */
  iterations = 0;
  greatestMove = 0;
  private readonly flow: MovingFlow;
  private readonly corrector: WallCorrector;
  private readonly contact: Contact;
  private readonly shear: WallShearRecovery;
  private readonly settings: SubIterationSettings;
  /** Its norm is the inner surface's root-mean-square displacement. */
  private readonly space: VectorSpace;
  private readonly anderson: Anderson;
  private readonly move: Reals;
  private readonly before: Reals;
  /** The last state of the wall that could be evaluated. */
  private readonly sound: Float64Array;
  private readonly balanced: Float64Array;
  private solvesWallFully = false;
  private stalls = 0;
  private fewest = Infinity;
  private wasted = Infinity;

  constructor(
    flow: MovingFlow,
    corrector: WallCorrector,
    contact: Contact,
    shear: WallShearRecovery,
    settings: SubIterationSettings,
  ) {
    const { pool, matrix, inner } = corrector.system;
    this.flow = flow;
    this.corrector = corrector;
    this.contact = contact;
    this.shear = shear;
    this.settings = settings;
    const space = (this.space = new VectorSpace(pool, matrix.rows));
    space.weights.fill(0);
    for (const node of inner.nodes) space.weights.fill(1 / Math.sqrt(inner.nodes.length), 4 * node, 4 * node + 3);
    this.anderson = new Anderson(
      space,
      Math.min(MOST_SECANTS, Math.max(FEWEST_SECANTS, Math.round(SECANT_NODES / matrix.rows))),
    );
    [this.sound, this.balanced] = [space.createState(), space.createState()];
    [this.move, this.before] = [space.create(), space.create()];
  }

  /** Notes the wall's state as that from which its movement in the next step is measured. */
  markStart(): void {
    const { state, free } = this.corrector.system;
    this.space.narrow(1, free, state, this.before);
    this.sound.set(state);
    this.balanced.set(state);
  }

  /** Afterwards the flow is solved for the wall's state, and the wall bears its load. */
  balance(): void {
    const { corrector, anderson, space, settings } = this;
    const { system } = corrector;
    anderson.beginProblem();
    this.stalls = 0;
    for (let iteration = 1; ; iteration++) {
      const imbalance = this.evaluateOrRetreat(iteration);
      anderson.observe(corrector.direction);
      this.iterations++;
      space.narrow(1, system.free, system.state, this.move);
      space.combine([1, -1], [this.move, this.before], this.move);
      const move = space.norm(this.move);
      const moved = Math.max(this.greatestMove, move);
      const isLong = move > LONG_STEP * settings.reach;
      if (
        space.norm(corrector.direction) <= settings.tolerance * moved ||
        (iteration > 5 && imbalance <= NEGLIGIBLE_IMBALANCE * system.loadNorm())
      ) {
        this.greatestMove = moved;
        this.fewest = Math.min(this.fewest, Math.max(3, iteration));
        this.wasted += Math.max(0, iteration - 1.5 * this.fewest);
        if (!isLong) this.solveWallFully(false);
        return;
      }
      if (iteration === settings.maxIterations) throw this.failure();
      if (isLong && iteration >= PATIENCE && !this.solvesWallFully) this.solveWallFully(true);
      else
        space.addToState(
          1,
          system.free,
          anderson.step(this.solvesWallFully ? Infinity : Math.max(settings.reach, moved)),
          system.state,
        );
    }
  }

  /** A prediction or a correction can overshoot so far that a cell turns over. It is then halved, back toward the last sound state. */
  private evaluateOrRetreat(iteration: number): number {
    const { space, state } = this.corrector.system;
    for (let retreats = 0; ; retreats++) {
      try {
        const imbalance = this.evaluate(iteration);
        this.sound.set(state);
        return imbalance;
      } catch (error) {
        if (!(error instanceof ComputationError) || retreats === MOST_RETREATS || this.stalls === MOST_STALLS)
          throw error;
        space.combineStates([0.5, 0.5], [state, this.sound], state);
        this.anderson.beginProblem();
        this.wasted += MOST_WASTED / 2;
      }
    }
  }

  /** Solves the flow for the wall's state. Leaves δ as the corrector's direction, and returns ‖r‖. */
  private evaluate(iteration: number): number {
    const { flow, contact, corrector } = this;
    contact.displace(flow.displacement);
    flow.solve();
    contact.press(corrector.system.pressure);
    // Shear is a thousandth of the load, and that of the predicted flow serves the whole step.
    if (iteration === 1) contact.drag(this.shear.recover());
    if (this.solvesWallFully) return this.solveWall();
    const imbalance = corrector.residualNorm();
    if (!Number.isFinite(imbalance)) throw stallError(corrector, flow.when);
    if (iteration % SLOW_STEP === 0 || this.wasted > MOST_WASTED) this.linearise();
    if (corrector.subdomains === 1) corrector.factors.apply(corrector.right, corrector.direction);
    else corrector.solveLinear(1e-3);
    return imbalance;
  }

  /** Over a long step the wall is too far from linear for one Jacobian, and δ is then all that Newton's method would move it. */
  private solveWallFully(fully: boolean): void {
    if (fully === this.solvesWallFully) return;
    this.solvesWallFully = fully;
    this.wasted = Infinity;
    this.anderson.forget();
  }

  /** From its last such solution, or the step's start: a state that Anderson's method has mixed is a poor guess. */
  private solveWall(): number {
    const { corrector, balanced } = this;
    const { system, direction } = corrector;
    const { state } = system;
    const imbalance = corrector.residualNorm();
    const trial = state.slice();
    state.set(balanced);
    const { reason } = balance(system, corrector, {});
    if (reason !== 'converged') {
      this.stalls++;
      throw stallError(corrector, this.flow.when);
    }
    balanced.set(state);
    trial.forEach((value, slot) => (direction[slot] = state[slot] - value));
    state.set(trial);
    return imbalance;
  }

  private linearise(): void {
    const { system, factors, linear } = this.corrector;
    const { inertia } = system;
    system.inertia = inertia && { ...inertia, factor: (1 + this.settings.fictitiousMass) * inertia.factor };
    system.assemble('newton');
    system.inertia = inertia;
    system.assemble();
    this.anderson.beginProblem();
    if (this.corrector.subdomains === 1) factors.refresh();
    else linear.invalidate();
    this.corrector.iterations++;
    [this.wasted, this.fewest] = [0, Infinity];
  }

  private failure(): ComputationError {
    const { direction, system } = this.corrector;
    const sizeAt = (node: number): number => Math.hypot(...direction.subarray(4 * node, 4 * node + 3));
    const worst = system.inner.nodes.reduce((best, node) => (sizeAt(node) > sizeAt(best) ? node : best));
    return new ComputationError(
      `Blood and wall found no balance ${this.flow.when} in ${this.settings.maxIterations} sub-iterations, least at ` +
        `${describePoint(pointAt(system.problem.mesh.points, worst))}. The wall may balloon or buckle there. ` +
        'Check its thickness and material, or raise fsi.maxIterations or fsi.fictitiousMass.',
    );
  }
}
