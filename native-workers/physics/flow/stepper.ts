import { solveNewton, type NewtonSettings } from '../../algebra/newton.ts';
import type { SolveResult } from '../../algebra/operator.ts';
import { TimeLevels } from '../../fem/time-levels.ts';
import type { Corrector } from './corrector.ts';
import { divergenceError } from './divergence.ts';
import { ONE_SOLVE_TOLERANCES, type SolverSettings } from './settings.ts';
import type { FlowSystem } from './system.ts';

/** Linear extrapolation: a higher order amplifies what loose solves leave, and takes more iterations. */
const PREDICTOR_LEVELS = 2;
const MOST_DIVISIONS = 32;
/** Steps that must pass without trouble before a shortened step is doubled again. */
const CALM_STEPS = 3;
/**
 * Tolerances are relative to a step's first residual, held within this range. A good prediction is then not solved to
 * needless digits, and what one loose solve leaves cannot excuse a looser one after it.
 */
const RESIDUAL_SCALE = { least: 2e-4, most: 2e-3 };

/** One solve a step is Newton's method with a tolerance that one good linear solve normally meets. */
function newtonSettings(settings: SolverSettings): NewtonSettings {
  const full = settings.method === 'newton';
  const forcing = settings.linearTolerance ?? (full ? undefined : ONE_SOLVE_TOLERANCES.linear);
  const relativeTolerance = settings.nonlinearTolerance ?? (full ? 1e-4 : ONE_SOLVE_TOLERANCES.nonlinear);
  return {
    forcing,
    relativeTolerance,
    scale: full ? { ...RESIDUAL_SCALE, most: Infinity } : RESIDUAL_SCALE,
    leastIterations: 1,
    maxIterations: settings.maxNewtonIterations,
  };
}

export interface StepperState {
  levels: [number, Float64Array][];
  shortenedSteps: number;
}

/** Advances a flow by BDF2. Every step's residual is checked; a step that does not converge is taken in shorter pieces. */
export class Stepper {
  /** Steps that had to be taken in pieces. */
  shortenedSteps = 0;
  /** The latest solve. */
  result?: SolveResult;
  private readonly system: FlowSystem;
  private readonly corrector: Corrector;
  private readonly settings: NewtonSettings;
  private readonly levels: TimeLevels;
  private divisions = 1;
  private calmSteps = 0;
  private correctsGuess: boolean;

  /** Starts from the system's state. With `correctsGuess`, the first step's guess gets the coarse correction. */
  constructor(
    system: FlowSystem,
    corrector: Corrector,
    settings: SolverSettings,
    time: number,
    correctsGuess: boolean,
  ) {
    this.system = system;
    this.corrector = corrector;
    this.settings = newtonSettings(settings);
    this.correctsGuess = correctsGuess;
    this.levels = new TimeLevels(system.space, PREDICTOR_LEVELS);
    this.levels.restart(time, system.state);
    system.capacitors = 'charging';
    corrector.linear.invalidate();
  }

  save(): StepperState {
    return { levels: this.levels.levels, shortenedSteps: this.shortenedSteps };
  }

  restore({ levels, shortenedSteps }: StepperState): void {
    this.levels.restore(levels, this.system.state);
    this.shortenedSteps = shortenedSteps;
  }

  /** Afterwards the system holds the state at `end`, and its residual. */
  advanceTo(end: number): void {
    const start = this.levels.latestTime;
    for (let done = 0; done < this.divisions;) {
      const time = start + ((end - start) * (done + 1)) / this.divisions;
      if (this.solveAt(time)) done++;
      else {
        if (this.divisions === MOST_DIVISIONS) this.fail(time);
        this.divisions *= 2;
        done *= 2;
        this.calmSteps = 0;
        this.corrector.linear.invalidate();
      }
    }
    if (this.divisions === 1) return;
    this.shortenedSteps++;
    if (++this.calmSteps < CALM_STEPS) return;
    this.divisions /= 2;
    this.calmSteps = 0;
    this.corrector.linear.invalidate();
  }

  private solveAt(time: number): boolean {
    const { system, corrector, levels } = this;
    system.rateFactor = levels.differentiate(time, system.history);
    levels.extrapolate(time, PREDICTOR_LEVELS, system.state);
    system.imposeInflow(time);
    if (this.correctsGuess) corrector.correctCoarsely();
    // A Jacobian need be no more exact than the solve that uses it.
    corrector.beginStep(this.settings.forcing ?? 0);
    this.result = solveNewton(corrector, this.settings);
    if (this.result.reason !== 'converged') return false;
    for (const outlet of system.outlets) outlet.finishStep();
    levels.push(time, system.state);
    this.correctsGuess = false;
    return true;
  }

  private fail(time: number): never {
    this.levels.extrapolate(time, 1, this.system.state);
    this.system.imposeInflow(time);
    const stops = { newton: this.result?.reason ?? 'stalled', linear: this.corrector.lastLinearStop };
    const when = `at t = ${Math.max(0, time).toFixed(4)} s, even with the step cut ${MOST_DIVISIONS}-fold`;
    throw divergenceError(
      this.system,
      when,
      stops,
      'If they are right, use a finer mesh, longer flow extensions or more steps a cycle.',
    );
  }
}
