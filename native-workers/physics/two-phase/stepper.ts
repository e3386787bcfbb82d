import { ComputationError } from '../../../app/model/errors.ts';
import { describePoint } from '../../../app/model/vec3.ts';
import { cellCenter } from '../../meshing/tetrahedra.ts';
import type { TwoPhaseCorrector } from './corrector.ts';
import { clamp, limitSaturation, meanOvershootOf, type Bounds } from './limiter.ts';

/** Shares of the longest step: one in which only the pressure changes, the least first one, and the least of all. */
const [INSTANT, LEAST_FIRST, LEAST] = [1e-6, 1e-3, 1e-7];
/** The first step changes no cell's saturation by more than this, at its starting rate. */
const FIRST_CHANGE = 0.5;
/** The step grows or shrinks toward so many Newton iterations. */
const AIMED_ITERATIONS = 8;
/** After a failure the step may not grow, and each success lets it grow by `RECOVERY` more, up to `MOST_GROWTH`. */
const [RECOVERY, MOST_GROWTH] = [0.15, 2];

export interface StepperState {
  time: number;
  /** The length to try next. */
  planned: number;
  /** The most by which the next success may lengthen it. */
  growth: number;
  /** ∂s/∂t over the last step, laid out as the state is. */
  trend: Float64Array;
  /** The system's, after the last step. */
  stirring: Float64Array;
  /** Steps that failed and were tried again shorter. */
  shortened: number;
}

export interface TakenStep {
  length: number;
  residual: number;
  /** What the limiter moved between cells (m³). */
  moved: number;
  /** The furthest that a cell's mean lay outside its bounds before that. */
  unlimited: number;
}

/** Backward Euler steps whose length follows the ease of Newton's method. */
export class TwoPhaseStepper {
  now: StepperState;
  private readonly corrector: TwoPhaseCorrector;
  private readonly longest: number;
  private readonly bounds: Bounds;

  constructor(corrector: TwoPhaseCorrector, longest: number, bounds: Bounds) {
    const { state, count } = corrector.system;
    this.corrector = corrector;
    this.longest = longest;
    this.bounds = bounds;
    this.now = {
      time: 0,
      planned: longest,
      growth: MOST_GROWTH,
      trend: new Float64Array(state.length),
      stirring: new Float64Array(2 * count),
      shortened: 0,
    };
  }

  /** Finds the pressure for the present saturation and ports, and a step to go on with. */
  settle(): void {
    const { corrector, longest, now } = this;
    const { system } = corrector;
    const before = system.means(1);
    system.damp(now.stirring);
    system.beginStep(INSTANT * longest);
    if (corrector.solve(INSTANT).reason !== 'converged') this.fail('The pressure could not be found');
    now.stirring.set(system.stirring);
    const change = system.means(1).reduce((most, mean, cell) => Math.max(most, Math.abs(mean - before[cell])), 0);
    now.planned = longest * clamp((FIRST_CHANGE * INSTANT) / change, { low: LEAST_FIRST, high: 1 });
    now.trend.fill(0);
    corrector.linear.invalidate();
    this.forSaturations((slot) => (system.state[slot] = system.previous[slot]));
  }

  /** Takes one of the equal steps that would end at `stop`. */
  advance(stop: number): TakenStep {
    const { corrector, now, bounds } = this;
    const { system } = corrector;
    const { state, previous } = system;
    system.damp(now.stirring);
    for (;;) {
      const parts = Math.max(1, Math.ceil((stop - now.time) / now.planned - 1e-6));
      const length = (stop - now.time) / parts;
      system.beginStep(length);
      this.forSaturations((slot) => (state[slot] = clamp(state[slot] + length * now.trend[slot], bounds)));
      const { reason, iterations, finalNorm } = corrector.solve();
      if (reason === 'converged') {
        now.stirring.set(system.stirring);
        const unlimited = meanOvershootOf(system, bounds);
        const moved = limitSaturation(system, bounds);
        this.forSaturations((slot) => (now.trend[slot] = (state[slot] - previous[slot]) / length));
        now.time = parts === 1 ? stop : now.time + length;
        now.planned = Math.min(this.longest, now.planned * Math.min(now.growth, AIMED_ITERATIONS / iterations));
        now.growth = Math.min(MOST_GROWTH, now.growth + RECOVERY);
        return { length, residual: finalNorm, moved, unlimited };
      }
      if (length < LEAST * this.longest) this.fail(`Not even a step of ${length.toPrecision(2)} s converged`);
      state.set(previous);
      corrector.linear.invalidate();
      now.planned = length / 2;
      now.growth = 1;
      now.shortened++;
    }
  }

  private forSaturations(visit: (slot: number) => void): void {
    const { system } = this.corrector;
    for (let cell = 0; cell < system.count; cell++)
      for (let slot = system.slotOf(cell, 1), end = slot + system.functions; slot < end; slot++) visit(slot);
  }

  private fail(what: string): never {
    const { points, tets } = this.corrector.system.problem.mesh;
    const place = describePoint(cellCenter(points, tets, this.corrector.worstCell()));
    throw new ComputationError(
      `${what} at ${Number(this.now.time.toPrecision(4))} s. The equations are furthest from holding near ${place}. ` +
        'Look there for flat cells or extreme properties, or raise solver.fill.',
    );
  }
}
