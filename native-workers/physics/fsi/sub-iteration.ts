import { ComputationError } from '../../../app/model/errors.ts';
import { describePoint, pointAt } from '../../../app/model/vec3.ts';
import { Anderson } from '../../algebra/anderson.ts';
import { VectorSpace } from '../../algebra/vector-space.ts';
import type { Reals } from '../../parallel/heap.ts';
import type { WallShearRecovery } from '../flow/wall-shear.ts';
import type { WallCorrector } from '../wall/corrector.ts';
import { stallError } from '../wall/loading.ts';
import type { Contact } from './contact.ts';
import type { MovingFlow } from './moving-flow.ts';

/** Secants kept: as many as make about this many nodes, within these bounds. */
const [SECANT_NODES, FEWEST_SECANTS, MOST_SECANTS] = [1.2e6, 24, 160];
/** Sub-iterations spent beyond the fewest that a step has needed, after which the wall's Jacobian is factored again. */
const MOST_WASTED = 60;
/** An imbalance below this share of the load is the solvers' own noise. */
const NEGLIGIBLE_IMBALANCE = 1e-6;

export interface SubIterationSettings {
  /** Of the wall's last correction, relative to its greatest movement in a step. */
  tolerance: number;
  maxIterations: number;
  /** Over the wall's own mass. */
  fictitiousMass: number;
  /** The furthest that one correction may move the wall, on average (m). */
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
    [this.move, this.before] = [space.create(), space.create()];
  }

  /** Notes the wall's state as that from which its movement in the next step is measured. */
  markStart(): void {
    const { state, free } = this.corrector.system;
    this.space.narrow(1, free, state, this.before);
  }

  /** Afterwards the flow is solved for the wall's state, and the wall bears its load. */
  balance(): void {
    const { flow, corrector, contact, anderson, space, settings } = this;
    const { system } = corrector;
    anderson.beginProblem();
    for (let iteration = 1; ; iteration++) {
      contact.displace(flow.displacement);
      flow.solve();
      contact.press(system.pressure);
      // Shear is a thousandth of the load, and that of the predicted flow serves the whole step.
      if (iteration === 1) contact.drag(this.shear.recover());
      if (iteration % MOST_WASTED === 0 || this.wasted > MOST_WASTED) this.linearise();
      const imbalance = this.findCorrection();
      anderson.observe(corrector.direction);
      this.iterations++;
      space.narrow(1, system.free, system.state, this.move);
      space.combine([1, -1], [this.move, this.before], this.move);
      const moved = Math.max(this.greatestMove, space.norm(this.move));
      if (
        space.norm(corrector.direction) <= settings.tolerance * moved ||
        (iteration > 5 && imbalance <= NEGLIGIBLE_IMBALANCE * system.loadNorm())
      ) {
        this.greatestMove = moved;
        this.fewest = Math.min(this.fewest, Math.max(3, iteration));
        this.wasted += Math.max(0, iteration - 1.5 * this.fewest);
        return;
      }
      if (iteration === settings.maxIterations) throw this.failure();
      space.addToState(1, system.free, anderson.step(settings.reach), system.state);
    }
  }

  private linearise(): void {
    const { system, factors, linear } = this.corrector;
    const { inertia } = system;
    system.inertia = inertia && { ...inertia, factor: (1 + this.settings.fictitiousMass) * inertia.factor };
    system.assemble('newton');
    system.inertia = inertia;
    if (this.corrector.subdomains === 1) factors.refresh();
    else linear.invalidate();
    this.corrector.iterations++;
    [this.wasted, this.fewest] = [0, Infinity];
  }

  /** Leaves δ as the corrector's direction, and returns ‖r‖. */
  private findCorrection(): number {
    const { corrector } = this;
    const imbalance = corrector.residualNorm();
    if (!Number.isFinite(imbalance)) throw stallError(corrector, this.flow.when);
    if (corrector.subdomains === 1) corrector.factors.apply(corrector.right, corrector.direction);
    else corrector.solveLinear(1e-3);
    return imbalance;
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
