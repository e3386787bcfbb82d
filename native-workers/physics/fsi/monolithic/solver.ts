import { ComputationError } from '../../../../app/model/errors.ts';
import { describePoint } from '../../../../app/model/vec3.ts';
import { TimeLevels } from '../../../fem/time-levels.ts';
import type { Pool } from '../../../parallel/pool.ts';
import type { WallSystem } from '../../wall/system.ts';
import { CoupledCorrector, type Failure } from './corrector.ts';
import type { CoupledMesh } from './mesh.ts';
import type { MonolithicProblem, MonolithicSettings, MonolithicState, MonolithicStatistics } from './problem.ts';
import { bringToRest } from './rest.ts';
import { CoupledSystem } from './system.ts';

/** Of the step asked for, or of the whole steady load. */
const SHORTEST_STEP = 1 / 128;
/** τ's Δt spans no more steps than this, since a τ far longer than the step makes the linear systems hard. */
const MOST_STEPS_IN_TAU = 4;

function failureError({ part, place }: Failure, when: string): ComputationError {
  const where = `${describePoint(place)}, ${when}`;
  const messages = {
    blood: `The blood's mesh tangled at ${where}: the wall moved farther than the mesh can follow.`,
    wall: `A cell of the wall turned inside out at ${where}.`,
    newton: `The coupled solve did not converge, changing most at ${where}.`,
    linear: `The coupled linear solver did not converge, changing most at ${where}.`,
  };
  return new ComputationError(`${messages[part]} Check the inflow, the pressures and the wall's stiffness.`);
}

/** Blood and solid solved together on a moving mesh, by BDF2 in time. Between calls the system holds a solved state. */
export class MonolithicSolver {
  readonly system: CoupledSystem;
  readonly mesh: CoupledMesh;
  /** Its `pressure` is the blood's. */
  readonly wall: WallSystem;
  private readonly settings: MonolithicSettings;
  private readonly corrector: CoupledCorrector;
  private readonly states: TimeLevels;
  private readonly rates: TimeLevels;
  private readonly rate: Float64Array;
  /** The Δt in τ of the latest state. */
  private timeScale = Infinity;
  private readonly counts = { steps: 0, retries: 0 };

  /** The pool must have double precision. */
  constructor(pool: Pool, problem: MonolithicProblem, settings: MonolithicSettings = {}, saved?: MonolithicState) {
    const system = (this.system = new CoupledSystem(pool, problem));
    this.mesh = system.mesh;
    this.wall = system.wall;
    this.settings = settings;
    [this.states, this.rates] = [0, 1].map(() => new TimeLevels(system.space, 2));
    this.rate = system.space.createState();
    if (saved) this.restore(saved);
    else {
      bringToRest(system);
      this.restart(0);
    }
    this.corrector = new CoupledCorrector(system, settings);
    this.settle(saved ? this.rampAt(this.time) : 0);
  }

  get time(): number {
    return this.states.latestTime;
  }

  get errorLeft(): number {
    return this.corrector.left;
  }

  get statistics(): MonolithicStatistics {
    const unknowns = this.system.rows.free.reduce((sum, isFree) => sum + isFree);
    return { ...this.counts, ...this.corrector.statistics, unknowns };
  }

  /** Takes one step, or shorter ones where that fails. If those fail too it throws, and keeps the last solved state. */
  stepTo(end: number): void {
    const whole = end - this.time;
    const [[before], latest] = this.states.levels;
    // BDF2 is stable while each step is at most about twice the last.
    let longest = latest ? 2 * (this.time - before) : whole;
    while (this.time < end) {
      const count = Math.ceil((end - this.time) / longest - 1e-6);
      const time = count > 1 ? this.time + (end - this.time) / count : end;
      const step = time - this.time;
      this.system.motion.adapt(step / whole);
      const failure = this.attempt(
        time,
        Math.min(this.settings.stabilisationTime ?? whole, step < whole / 1.5 ? MOST_STEPS_IN_TAU * step : Infinity),
      );
      this.counts[failure ? 'retries' : 'steps']++;
      longest = failure ? step / 2 : 2 * step;
      if (!failure) continue;
      this.settle(this.rampAt(this.time));
      this.system.motion.follows ||= failure.part === 'blood';
      if (longest < SHORTEST_STEP * whole) throw failureError(failure, `at t = ${time.toPrecision(4)} s`);
    }
    this.system.publishPressure();
  }

  /** The steady state under the openings' full values at the present time. The load rises in stages where it must. */
  solveSteady(): void {
    const { system, time } = this;
    this.timeScale = Infinity;
    this.settle(0);
    this.restart(time);
    for (let done = 0, step = 1; done < 1;) {
      const strength = Math.min(1, done + step);
      this.settle(strength);
      system.motion.adapt(0);
      const failure = this.corrector.solve();
      this.counts[failure ? 'retries' : 'steps']++;
      step = (strength - done) * (failure ? 0.5 : 2);
      if (!failure) {
        done = strength;
        this.restart(time);
      } else if (step < SHORTEST_STEP) {
        this.settle(done);
        throw failureError(failure, `at ${(100 * strength).toFixed(0)} % of the steady load`);
      }
    }
    system.publishPressure();
  }

  save(): MonolithicState {
    const [states, rates] = [this.states, this.rates].map(({ levels }) =>
      levels.map(([time, values]): [number, Float64Array] => [time, values.slice()]),
    );
    return {
      states,
      rates,
      timeScale: this.timeScale,
      meshFollows: this.system.motion.follows,
      prestretches: this.wall.cells.prestretches?.slice(),
    };
  }

  private restore({ states, rates, timeScale, meshFollows, prestretches }: MonolithicState): void {
    const { rate } = this;
    if (states[0][1].length !== rate.length) throw new ComputationError('The saved state is of another mesh.');
    for (const [levels, saved] of [
      [this.states, states],
      [this.rates, rates],
    ] as const)
      for (const [time, values] of saved) {
        rate.set(values);
        levels.push(time, rate);
      }
    this.timeScale = timeScale;
    this.system.motion.follows = meshFollows;
    if (prestretches) this.wall.cells.allowPrestretch().set(prestretches);
  }

  private rampAt(time: number): number {
    const { ramp = 0 } = this.system.problem;
    return time < ramp ? (1 - Math.cos((Math.PI * time) / ramp)) / 2 : 1;
  }

  /** The present state becomes the only one, and is still. */
  private restart(time: number): void {
    this.states.restart(time, this.system.state);
    this.rates.restart(time, this.rate.fill(0));
  }

  /** Goes back to the latest state and its rates, under a share of the openings' values. */
  private settle(strength: number): void {
    const { system, time } = this;
    this.states.extrapolate(time, 1, system.state);
    this.rates.extrapolate(time, 1, system.history);
    system.rateFactor = 0;
    system.flow.timeScale = this.timeScale;
    system.flow.drive(system.flowPart(system.state), time, strength);
    system.assemble();
    system.publishPressure();
  }

  private attempt(time: number, timeScale: number): Failure | undefined {
    const { system, states, rates, rate } = this;
    const { space, state, history, inertialHistory, flow } = system;
    const factor = (system.rateFactor = states.differentiate(time, history));
    rates.differentiate(time, inertialHistory);
    space.combineStates([1, factor], [inertialHistory, history], inertialHistory);
    states.extrapolate(time, 2, state);
    flow.timeScale = timeScale;
    flow.drive(system.flowPart(state), time, this.rampAt(time));
    const failure = this.corrector.solve();
    if (failure) return failure;
    space.combineStates([factor, 1], [state, history], rate);
    states.push(time, state);
    rates.push(time, rate);
    this.timeScale = timeScale;
    return undefined;
  }
}
