import type { Checkpoints, ReportProgress } from '../../../app/model/progress.ts';
import type { GivenPort, PortChange, TwoPhaseSolution } from '../../../app/model/two-phase.ts';
import { Pool } from '../../parallel/pool.ts';
import { boundsCheck, massCheck, wideWellCheck } from './checks.ts';
import { TwoPhaseCorrector } from './corrector.ts';
import type { Bounds } from './limiter.ts';
import type { TwoPhaseProblem } from './problem.ts';
import { TwoPhaseRecorder, type Audit, type TwoPhaseHistory, type TwoPhaseRecord } from './recorder.ts';
import { refineProblem, type RefinedProblem } from './refine.ts';
import { schedule } from './schedule.ts';
import { withDefaults, type TwoPhaseSolverSettings } from './settings.ts';
import { TwoPhaseStepper, type StepperState } from './stepper.ts';
import { TwoPhaseSystem } from './system.ts';

const LEAST_CELLS_PER_THREAD = 500;
/** Of a saturation that a file holds in single precision. */
const ROUNDING = 1e-6;

export interface TwoPhaseCheckpoint {
  state: Float64Array;
  now: StepperState;
  record: TwoPhaseRecord;
  effort: { solves: number; iterations: number };
}

/** SI, but for the geometry. */
export interface TwoPhaseSimulation {
  /** On the mesh before refinement. Solved cell c lies in its cell ⌊c / 8^refinements⌋. */
  problem: TwoPhaseProblem<GivenPort>;
  refinements?: number;
  /** The injected fluid's: everywhere, or by cell of the problem. */
  initialSaturation: number | Float64Array;
  duration: number;
  /** The longest. */
  timeStep: number;
  /** Evenly spaced, after that of time 0. */
  frames: number;
  /** The saturation above which a cell counts as reached. */
  reachedLevel: number;
  changes?: PortChange[];
  /** Ends the run early, with a last frame. */
  isOver?: (history: TwoPhaseHistory) => boolean;
  solver?: Partial<TwoPhaseSolverSettings>;
  threads: number;
  progress?: ReportProgress;
  checkpoints?: Checkpoints<TwoPhaseCheckpoint>;
}

export type AuditedSolution = TwoPhaseSolution & { audit: Audit };

/** Neither fluid drains below its residual saturation, though it may start there. */
function boundsOf(system: TwoPhaseSystem): Bounds {
  const { injected, resident } = system.problem.fluids;
  const means = system.means(1);
  return {
    low: means.reduce((a, b) => Math.min(a, b), injected.residual),
    high: means.reduce((a, b) => Math.max(a, b), 1 - resident.residual),
  };
}

function solveIn(
  pool: Pool,
  simulation: TwoPhaseSimulation,
  { problem, parent, wideWells }: RefinedProblem,
): AuditedSolution {
  const { initialSaturation: initial, refinements = 0, duration, progress, checkpoints } = simulation;
  const system = new TwoPhaseSystem(pool, problem);
  const periods = schedule(system, duration, simulation.frames, simulation.changes ?? []);
  const [pressure] = periods[0].conditions.flatMap((condition) => ('pressure' in condition ? condition.pressure : []));
  system.fill(0, () => pressure);
  system.fill(1, (cell) => (typeof initial === 'number' ? initial : initial[cell >> (3 * refinements)]));
  const bounds = boundsOf(system);
  if (bounds.low < problem.fluids.injected.residual - ROUNDING) system.levelOff('resident');
  if (bounds.high > 1 - problem.fluids.resident.residual + ROUNDING) system.levelOff('injected');
  const corrector = new TwoPhaseCorrector(system, withDefaults(simulation.solver), parent);
  const stepper = new TwoPhaseStepper(corrector, Math.min(simulation.timeStep, duration / simulation.frames), bounds);
  const recorder = new TwoPhaseRecorder(system, simulation.reachedLevel, bounds);
  const { linear } = corrector;
  const saved = checkpoints?.load();
  if (saved) {
    system.state.set(saved.state);
    stepper.now = saved.now;
    recorder.record = saved.record;
    Object.assign(linear, saved.effort);
  }
  const [{ now }, { record }] = [stepper, recorder];
  const { history } = record;

  for (let isOver = false; now.time < duration && !isOver;) {
    const { start, end, conditions, beginsWithChange, endsInFrame } = periods.find((period) => period.end > now.time)!;
    conditions.forEach((condition, port) => system.setCondition(port, condition));
    if (beginsWithChange && now.time === start) stepper.settle();
    if (now.time === 0) recorder.addFrame(0);
    const step = stepper.advance(end);
    recorder.addStep(now.time, step);
    isOver = simulation.isOver?.(history) ?? false;
    if (isOver || (endsInFrame && now.time === end)) recorder.addFrame(now.time);
    checkpoints?.offer(() => ({
      state: system.state.slice(),
      now,
      record,
      effort: { solves: linear.solves, iterations: linear.iterations },
    }));
    const sample = { step: history.times.length, time_s: now.time, residual: step.residual };
    progress?.(now.time / duration, `step ${sample.step}`, sample);
  }

  const audit = recorder.audit();
  const isEverHeld = (well: string): boolean =>
    periods.some(({ conditions }) => 'pressure' in conditions[problem.ports.findIndex(({ name }) => name === well)]);
  return {
    mesh: problem.mesh,
    ...history,
    statistics: {
      steps: history.times.length,
      threads: pool.threads,
      linearIterationsPerSolve: linear.iterations / Math.max(1, linear.solves),
      solvesPerStep: linear.solves / history.times.length,
      unknowns: 2 * system.functions * system.count,
      shortenedSteps: now.shortened,
    },
    checks: [massCheck(audit), boundsCheck(audit), ...wideWells.filter(isEverHeld).map(wideWellCheck)],
    audit,
  };
}

export async function simulateTwoPhase(simulation: TwoPhaseSimulation): Promise<AuditedSolution> {
  simulation.progress?.(0, 'preparing the solver');
  const refined = refineProblem(simulation.problem, simulation.refinements);
  const threads = Math.min(simulation.threads, Math.ceil(refined.problem.porosity.length / LEAST_CELLS_PER_THREAD));
  return Pool.with(threads, 'double', (pool) => solveIn(pool, simulation, refined));
}
