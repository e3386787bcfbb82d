import type { Opening } from '../../../app/model/anatomy.ts';
import type { Check } from '../../../app/model/check.ts';
import type { ReportProgress } from '../../../app/model/progress.ts';
import type { FlowSolution, SolverStatistics } from '../../../app/model/solution.ts';
import { valueAt } from '../harmonics.ts';
import { capacitorPressure, type NetworkFlow } from '../network/network.ts';
import { cycleCheck, steadyCheck, steppingCheck } from './checks/solve.ts';
import type { Corrector } from './corrector.ts';
import { CAPACITOR, PRESSURE } from './outlet.ts';
import { periodOf } from './problem.ts';
import { Recorder, type RecorderState, type TimeSettings } from './recorder.ts';
import type { SolverSettings } from './settings.ts';
import { findSteadyFlow, settle } from './steady.ts';
import { Stepper, type StepperState } from './stepper.ts';
import type { FlowSystem } from './system.ts';

/** Steps before time 0, in which the settled flow takes up the inflow's acceleration. */
const LEAD_IN_STEPS = 4;
const STEADY_TOLERANCE = 1e-6;

export interface RunSettings {
  time: TimeSettings;
  solver: SolverSettings;
  /** The lumen's openings, where the mesh runs on past them in flow extensions. */
  anatomy?: Opening[];
  progress: ReportProgress;
  /** The system's state is where a pulsatile run starts, or the steady search does. */
  keepsState?: boolean;
  /** Sees the solved state and its residual after each step, or once for a steady flow. */
  observe?: (system: FlowSystem, time: number) => void;
}

/** A pulsatile run between two steps. */
export interface RunState {
  stepper: StepperState;
  recorder: RecorderState;
  solves: number;
  iterations: number;
}

/** One run of a flow from its start, a cycle at a time. A steady flow is one cycle of one step. */
export class FlowRun {
  readonly recorder: Recorder;
  private readonly system: FlowSystem;
  private readonly corrector: Corrector;
  private readonly settings: RunSettings;
  private readonly stepper?: Stepper;
  private readonly workBefore: { solves: number; iterations: number };
  private steps = 0;
  private steadyCheck?: Check;

  /** `reduced` is the periodic state near which to start, unless the run goes on from `saved`. */
  constructor(
    system: FlowSystem,
    corrector: Corrector,
    settings: RunSettings,
    reduced?: NetworkFlow,
    saved?: RunState,
  ) {
    this.system = system;
    this.corrector = corrector;
    this.settings = settings;
    this.recorder = new Recorder(system, settings.time, settings.anatomy);
    if (reduced) system.expectOutflows((opening) => reduced.openings[opening].flow);
    if (!periodOf(system.problem)) {
      if (!settings.keepsState) this.startStill(reduced, 0);
    } else if (saved) {
      this.stepper = new Stepper(system, corrector, settings.solver, 0, false);
      this.stepper.restore(saved.stepper);
      this.recorder.restore(saved.recorder);
      this.steps = saved.recorder.step;
    } else if (settings.solver.initialGuess === 'rest' && !settings.keepsState) {
      this.startStill(undefined, 0);
      this.stepper = new Stepper(system, corrector, settings.solver, 0, true);
    } else {
      const start = -LEAD_IN_STEPS * system.timeStep;
      if (!settings.keepsState) {
        this.startStill(reduced, start);
        settle(system, corrector, start);
      }
      this.stepper = new Stepper(system, corrector, settings.solver, start, false);
      for (let step = 1 - LEAD_IN_STEPS; step <= 0; step++) this.stepper.advanceTo(step * system.timeStep);
    }
    const { solves, iterations } = corrector.linear;
    this.workBefore = { solves: solves - (saved?.solves ?? 0), iterations: iterations - (saved?.iterations ?? 0) };
  }

  save(): RunState {
    const { solves, iterations } = this.corrector.linear;
    return {
      stepper: this.stepper!.save(),
      recorder: this.recorder.save(),
      solves: solves - this.workBefore.solves,
      iterations: iterations - this.workBefore.iterations,
    };
  }

  /** Once the last cycle is solved. Its checks are those of convergence alone. */
  get solution(): FlowSolution {
    return { ...this.recorder.solution, statistics: this.statistics, checks: this.checks, assumptions: [] };
  }

  private get statistics(): SolverStatistics {
    const { linear } = this.corrector;
    const solves = linear.solves - this.workBefore.solves;
    return {
      steps: this.steps,
      threads: this.system.pool.threads,
      linearIterationsPerSolve: (linear.iterations - this.workBefore.iterations) / Math.max(1, solves),
      solvesPerStep: solves / this.steps,
    };
  }

  private get checks(): Check[] {
    if (!this.stepper) return this.steadyCheck ? [this.steadyCheck] : [];
    return [steppingCheck(this.stepper.shortenedSteps, this.steps), cycleCheck(this.recorder, this.settings.time)];
  }

  /** Goes on to the end of a cycle, counted from 1. */
  solveUntil(cycle: number, afterStep: () => void): void {
    const { system, stepper } = this;
    const { time, solver, progress } = this.settings;
    if (!stepper) {
      const result = findSteadyFlow(system, this.corrector, solver.nonlinearTolerance ?? STEADY_TOLERANCE, progress);
      this.steps = Math.max(1, result.steps);
      this.steadyCheck = steadyCheck(result);
      return this.record(0);
    }
    const total = time.cycles * time.stepsPerCycle;
    while (this.steps < cycle * time.stepsPerCycle) {
      const end = ++this.steps * system.timeStep;
      stepper.advanceTo(end);
      this.record(end);
      const pressures_Pa = Object.fromEntries(
        this.recorder.openings.map(({ pressure }, opening) => [opening, pressure[this.steps - 1]]),
      );
      const sample = { step: this.steps, time_s: end, residual: stepper.result!.finalNorm, pressures_Pa };
      progress(this.steps / total, `step ${this.steps} of ${total}`, sample);
      afterStep();
    }
  }

  private record(time: number): void {
    this.recorder.record(time);
    this.settings.observe?.(this.system, time);
  }

  /** Gives the capacitors their periodic pressures at `time`, and still blood the pressure level that goes with them. */
  private startStill(reduced: NetworkFlow | undefined, time: number): void {
    const { outlets, state, matrix } = this.system;
    state.fill(0);
    let level = 0;
    for (const { outlet, node } of outlets) {
      const { condition, opening } = outlet;
      if ('fraction' in condition) continue;
      const flow = reduced?.openings[opening].flow;
      level = flow ? valueAt(capacitorPressure(condition, flow), time) : condition.distalPressure;
      state[4 * node + CAPACITOR] = level;
    }
    for (let node = 0; node < matrix.rows; node++) state[4 * node + PRESSURE] = level;
  }
}
