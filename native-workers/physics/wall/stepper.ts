import type { TimeScheme, Viscoelasticity } from '../../../app/model/case-wall.ts';
import { ComputationError } from '../../../app/model/errors.ts';
import { solveByEnergy } from '../../algebra/energy-newton.ts';
import { createStates } from '../../fem/recent-states.ts';
import { threeStepRule, TimeDerivative, TRAPEZOID, type DifferenceRule } from '../../fem/time-derivative.ts';
import type { WallCorrector } from './corrector.ts';
import { AT_REST, greatestDifference, isOverrun, smoothnessAfter, type Smoothness } from './growth.ts';
import { stallError, WALL_TOLERANCE, type NewtonLimits } from './loading.ts';
import { isElastic, StandardSolid } from './memory/standard-solid.ts';
import type { Affine, WallSystem } from './system.ts';

const RULES: Record<TimeScheme, DifferenceRule> = {
  newmark: TRAPEZOID,
  bdf2: threeStepRule(5 / 3),
  bdf3: threeStepRule(11 / 6),
};
/** Newmark's scheme takes these first steps. Each errs by Δt³, which keeps the order of either three-step formula. */
const STARTING_STEPS = 2;
/** The old Jacobian is kept while each iteration leaves at most this share of the residual. */
const SLOWEST_CONTRACTION = 0.25;
const MOST_ITERATIONS = 25;

export interface Stepping extends NewtonLimits {
  timeStep: number;
  /** The most that will be taken. */
  steps: number;
  scheme: TimeScheme;
  viscoelastic?: Viscoelasticity;
}

export interface WallStepperState {
  step: number;
  greatestLoad: number;
  smoothness: Smoothness;
  vectors: Float64Array[];
}

/**
 * Follows a wall in time. A step is `begin`, any number of solves under that step's loads, and `finish`. The state at the
 * first `begin` must be a static balance: the wall starts from it, relaxed and at rest.
 */
export class WallStepper {
  /** The steps finished. */
  step = 0;
  smoothness = AT_REST;
  private readonly corrector: WallCorrector;
  private readonly system: WallSystem;
  private readonly settings: Stepping;
  private readonly first: TimeDerivative;
  private readonly second: TimeDerivative;
  private readonly memory?: StandardSolid;
  private readonly start: Float64Array;
  private readonly predicted: Float64Array;
  private readonly before: Float64Array;
  private readonly inertiaHistory: Float64Array;
  /** The greatest `loadNorm` so far, to which the tolerance is relative. */
  private greatestLoad: number;
  private needsJacobian = true;

  constructor(corrector: WallCorrector, settings: Stepping) {
    const { space } = corrector.system;
    const { timeStep, viscoelastic } = settings;
    this.corrector = corrector;
    this.system = corrector.system;
    this.settings = settings;
    this.greatestLoad = settings.typicalLoad ?? 0;
    [this.first, this.second] = [0, 1].map(() => new TimeDerivative(space, timeStep));
    [this.start, this.predicted, this.before, this.inertiaHistory] = createStates(space, 4);
    if (viscoelastic && !isElastic(viscoelastic))
      this.memory = new StandardSolid(space, viscoelastic, settings, this.start);
  }

  /** At the end of the last step finished, as are `velocity` and `acceleration`. These have four values a node. */
  get time(): number {
    return this.step * this.settings.timeStep;
  }

  get velocity(): Float64Array {
    return this.first.rate;
  }

  get acceleration(): Float64Array {
    return this.second.rate;
  }

  /** The velocity that any state would have at the end of the step begun. */
  get trialVelocity(): Affine {
    return this.first;
  }

  /**
   * Sets the system's `inertia` and `memory` for the next step, and extrapolates its state. A body force may then be taken
   * from `inertia.history`. Returns whether their factors have changed, so that a Jacobian from before is out of date.
   */
  begin(): boolean {
    const { system, first, second, memory, inertiaHistory, settings } = this;
    const { space, state } = system;
    if (this.step >= settings.steps) throw new RangeError(`The wall was prepared for only ${settings.steps} steps.`);
    if (this.step === 0) for (const vector of [this.start, ...first.levels]) vector.set(state);
    const rule = RULES[this.step < STARTING_STEPS ? 'newmark' : settings.scheme];
    first.begin(rule);
    second.begin(rule);
    memory?.begin();
    space.combineStates([second.factor, 1], [first.history, second.history], inertiaHistory);
    const factor = first.factor * second.factor;
    const hasChanged = factor !== system.inertia?.factor;
    this.needsJacobian ||= hasChanged;
    system.inertia = { factor, history: inertiaHistory };
    system.memory = memory;
    space.combineStates([3, -3, 1], first.levels, this.predicted);
    state.set(this.predicted);
    return hasChanged;
  }

  /** Balances the system's present loads, from its present state. */
  solve(): void {
    const { corrector, system } = this;
    const { tolerance = WALL_TOLERANCE, maxIterations = MOST_ITERATIONS } = this.settings;
    this.greatestLoad = Math.max(this.greatestLoad, system.loadNorm());
    const limits = { target: tolerance * this.greatestLoad, maxIterations };
    if (this.solveOnOldJacobian(limits.target) || solveByEnergy(corrector, limits).reason === 'converged') return;
    system.state.set(this.first.levels[0]);
    corrector.linear.invalidate();
    if (solveByEnergy(corrector, limits).reason === 'converged') return;
    const doubt = this.settings.scheme === 'bdf3' ? ' of "bdf3", which is less stable than wall.scheme "bdf2"' : '';
    throw stallError(corrector, `at ${this.describeTime(this.step + 1)}, in step ${this.step + 1}${doubt}`);
  }

  /** Accepts the system's state. Its `inertia` and `memory` stay those of this step, so its stress can still be taken. */
  finish(): void {
    const { state } = this.system;
    this.step++;
    this.first.finish(state);
    this.second.finish(this.velocity);
    this.memory?.finish(state, this.step);
    const [moved, missed] = [this.start, this.predicted].map((other) =>
      greatestDifference(state, other, 'displacement'),
    );
    this.smoothness = smoothnessAfter(this.smoothness, moved, missed);
    if (this.settings.scheme === 'bdf3' && isOverrun(this.smoothness))
      throw new ComputationError(
        `By ${this.describeTime(this.step)} a vibration of a few steps a period had overrun the wall's motion. ` +
          '"bdf3" makes such a vibration grow. Set wall.scheme to "bdf2".',
      );
  }

  /** Between two steps. The system's loads and prestretches are not part of it. */
  save(): WallStepperState {
    const { step, greatestLoad, smoothness } = this;
    return { step, greatestLoad, smoothness, vectors: this.vectors.map((vector) => vector.slice()) };
  }

  restore({ vectors, ...numbers }: WallStepperState): void {
    Object.assign(this, numbers);
    this.vectors.forEach((vector, i) => vector.set(vectors[i]));
  }

  private get vectors(): Float64Array[] {
    const { system, start, first, second, memory } = this;
    return [system.state, start, ...first.levels, first.rate, ...second.levels, second.rate].concat(
      memory?.vectors ?? [],
    );
  }

  private describeTime(step: number): string {
    return `${Number((step * this.settings.timeStep).toPrecision(4))} s`;
  }

  /** Returns whether that reached the target. If not, the state is the best that it found. */
  private solveOnOldJacobian(target: number): boolean {
    const { corrector, system, before } = this;
    let norm = corrector.residualNorm(this.needsJacobian ? 'newton' : undefined);
    corrector.iterations += Number(this.needsJacobian);
    this.needsJacobian = false;
    while (norm > target) {
      before.set(system.state);
      corrector.solveLinear(Math.min(0.1, Math.max(system.isLinear ? 1e-8 : 1e-2, (0.3 * target) / norm)));
      corrector.move(1);
      const trial = corrector.residualNorm();
      if (!(trial < norm)) system.state.set(before);
      if (!(trial <= Math.max(target, SLOWEST_CONTRACTION * norm))) return false;
      norm = trial;
    }
    return norm <= target;
  }
}
