import type { TimeScheme, Viscoelasticity } from '../../../app/model/case-wall.ts';
import type { Check } from '../../../app/model/check.ts';
import type { Checkpoints, ReportProgress } from '../../../app/model/progress.ts';
import { stabilityChecks } from './checks.ts';
import type { WallCorrector } from './corrector.ts';
import { applyLoad, Displacing, type NewtonLimits } from './loading.ts';
import { notePeaks, recordPeaks, type Peaks } from './peak-frames.ts';
import type { WallRecord, WallRecorder } from './recorder.ts';
import { noRepetition, noteRepetition, repetitionCheck, type Repetition } from './repetition.ts';
import { WallStepper, type WallStepperState } from './stepper.ts';

/** The share of the progress that the start takes. */
const START_SHARE = 0.1;

/** A pulsing load. The results cover the last cycle, with times from the start of the first. */
export interface WallCycle {
  period: number;
  cycles: number;
  stepsPerCycle: number;
  /** Evenly spread. The steps of the highest pressure and of the widest wall are frames too. */
  frames: number;
  scheme: TimeScheme;
  viscoelastic?: Viscoelasticity;
  /** By node of the mesh, at a time from 0 up to the period. */
  pressureAt(time: number, into: Float64Array): void;
}

/** A pulsing wall between two steps. */
export interface WallCycleState {
  prestress: number;
  prestretches?: Float64Array;
  stepper: WallStepperState;
  record: WallRecord;
  peaks: Peaks;
  repetition: Repetition;
  /** Jacobians, linear solves and their iterations. */
  work: number[];
}

export interface CycleRun {
  cycle: WallCycle;
  solver?: NewtonLimits;
  checkpoints?: Checkpoints<WallCycleState>;
  progress?: ReportProgress;
}

/** What a solution needs beyond the record. */
export interface WallOutcome {
  period: number;
  steps: number;
  peakFrame: number;
  prestress: number;
  checks: Check[];
}

function resume(corrector: WallCorrector, recorder: WallRecorder, stepper: WallStepper, saved: WallCycleState): void {
  const { system, linear } = corrector;
  if (saved.prestretches) system.cells.allowPrestretch().set(saved.prestretches);
  stepper.restore(saved.stepper);
  recorder.restore(saved.record);
  [corrector.iterations, linear.solves, linear.iterations] = saved.work;
}

/** Mass hides a buckling that is faster than a step, so the present stress is judged as a static one. */
function restingStability(corrector: WallCorrector): Check[] {
  const { system } = corrector;
  const { memory, state } = system;
  if (memory) system.space.combineStates([memory.factor, 1], [state, memory.history], state);
  system.inertia = system.memory = undefined;
  return stabilityChecks(corrector);
}

/** `prestress` prestresses an unloaded wall and returns the mean pressure borne. A resumed run does not call it. */
export function followCycles(
  corrector: WallCorrector,
  recorder: WallRecorder,
  { cycle, solver, checkpoints, progress }: CycleRun,
  prestress: () => number,
): WallOutcome {
  const { system, linear } = corrector;
  const { period, cycles, stepsPerCycle, frames, scheme, viscoelastic } = cycle;
  const [timeStep, steps] = [period / stepsPerCycle, cycles * stepsPerCycle];
  const stepper = new WallStepper(corrector, { ...solver, timeStep, steps, scheme, viscoelastic });
  const saved = checkpoints?.load();
  const { prestress: borne = prestress(), peaks = {}, repetition = noRepetition() } = saved ?? {};
  if (saved) resume(corrector, recorder, stepper, saved);
  else {
    const first = new Float64Array(system.pressure.length);
    cycle.pressureAt(0, first);
    applyLoad(corrector, new Displacing(corrector, solver), first, { when: 'on loading for the first cycle' });
  }
  while (stepper.step < steps) {
    const [phase, cyclesLeft] = [
      (stepper.step % stepsPerCycle) + 1,
      cycles - 1 - Math.floor(stepper.step / stepsPerCycle),
    ];
    stepper.begin();
    cycle.pressureAt((phase % stepsPerCycle) * timeStep, system.pressure);
    stepper.solve();
    stepper.finish();
    if (cyclesLeft < 2) noteRepetition(repetition, system.state, { phase, stepsPerCycle, isLast: !cyclesLeft });
    if (!cyclesLeft) {
      recorder.record(stepper.time, (phase * frames) / stepsPerCycle >= recorder.frames.length + 1);
      notePeaks(peaks, system, recorder.loop.at(-1)!);
    }
    progress?.(START_SHARE + ((1 - START_SHARE) * stepper.step) / steps, `step ${stepper.step} of ${steps}`);
    if (stepper.step === steps) break;
    checkpoints?.offer(() => ({
      prestress: borne,
      prestretches: system.cells.prestretches,
      stepper: stepper.save(),
      record: recorder.save(),
      peaks,
      repetition,
      work: [corrector.iterations, linear.solves, linear.iterations],
    }));
  }
  const peakFrame = recordPeaks(peaks, system, recorder);
  const checks = [repetitionCheck(repetition, stepper.smoothness.motion, cycle), ...restingStability(corrector)];
  return { period, steps, peakFrame, prestress: borne, checks };
}
