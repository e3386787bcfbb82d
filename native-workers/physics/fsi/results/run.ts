import { ComputationError } from '../../../../app/model/errors.ts';
import { StoppedCoupling } from '../../../../app/model/fsi-solution.ts';
import type { TetMesh } from '../../../../app/model/mesh.ts';
import type { ReportProgress, StepSample } from '../../../../app/model/progress.ts';
import type { FlowSolution, SolverStatistics } from '../../../../app/model/solution.ts';
import type { WallMesh } from '../../../../app/model/wall-mesh.ts';
import type { WallSolution } from '../../../../app/model/wall-solution.ts';
import type { Pool } from '../../../parallel/pool.ts';
import { turn } from '../../complex.ts';
import type { TimeSettings } from '../../flow/recorder.ts';
import { responseTo, type Harmonics } from '../../harmonics.ts';
import { deformationCheck } from '../../wall/checks.ts';
import { WallRecorder, type WallRecord } from '../../wall/recorder.ts';
import {
  startingPressure,
  type MonolithicProblem,
  type MonolithicSettings,
  type MonolithicState,
  type OpeningCondition,
} from '../monolithic/problem.ts';
import { MonolithicSolver } from '../monolithic/solver.ts';
import { farthestMove, mostStressed } from '../peak-frames.ts';
import { monolithicChecks } from './checks.ts';
import { FlowRecord, type CoupledOpening, type FlowRecordState } from './flow-record.ts';
import { SlabRecorder } from './slab-recorder.ts';

/** The usual share of a cycle, before time 0, in which the openings' values rise from rest. */
const LEAD_IN = 0.25;
const STEADY: TimeSettings = { cycles: 1, stepsPerCycle: 1, frames: 1 };

export interface RunSetup {
  /** Its `ramp` lies before time 0. */
  problem: MonolithicProblem;
  settings?: MonolithicSettings;
  /** In the order that results have them. */
  ends: CoupledOpening[];
  /** Ignored if every opening is steady. */
  time: TimeSettings;
  mesh: TetMesh;
  wall: { mesh: WallMesh; samples?: number[] };
}

/** Sums over the steps from time 0 on. */
interface Tally {
  /** The steps taken since time 0; negative before it. */
  step: number;
  shortenedSteps: number;
  partedSteps: number[];
  newtonIterations: number;
  linearIterations: number;
  volumesBefore: number[];
}

export interface MonolithicRunState {
  solver: MonolithicState;
  flow: FlowRecordState;
  wall: WallRecord;
  tally: Tally;
}

const signalOf = (condition: OpeningCondition): Harmonics =>
  'pressure' in condition ? condition.pressure : condition.flow;

/** A steady flow has a period of 0, and no lead-in. */
export function scheduleOf({ problem, time }: RunSetup): { period: number; time: TimeSettings; leadSteps: number } {
  const period = Math.max(...Object.values(problem.openings).map((condition) => signalOf(condition).period));
  if (!period) return { period, time: STEADY, leadSteps: 0 };
  const share = (problem.ramp ?? LEAD_IN * period) / period;
  return { period, time, leadSteps: Math.max(2, Math.round(share * time.stepsPerCycle)) };
}

function delayed(condition: OpeningCondition, delay: number): OpeningCondition {
  const signal = responseTo(signalOf(condition), (frequency) => turn(-frequency * delay));
  return 'pressure' in condition ? { pressure: signal } : { ...condition, flow: signal };
}

/** One monolithic solve over whole cycles, or for the steady state, with its records. */
export class MonolithicRun {
  readonly solver: MonolithicSolver;
  private readonly setup: RunSetup;
  private readonly period: number;
  private readonly time: TimeSettings;
  private readonly leadSteps: number;
  private readonly flow: FlowRecord;
  private readonly wall: WallRecorder;
  private readonly tally: Tally;

  constructor(pool: Pool, setup: RunSetup, saved?: MonolithicRunState) {
    const { problem, wall } = (this.setup = setup);
    const { period, time, leadSteps } = scheduleOf(setup);
    [this.period, this.time, this.leadSteps] = [period, time, leadSteps];
    const ramp = leadSteps * this.timeStep;
    const openings = Object.fromEntries(
      Object.entries(problem.openings).map(([name, given]) => [name, delayed(given, ramp)]),
    );
    // Taken before the delay, so that it does not depend on the ramp.
    const prestress = problem.prestress === true ? startingPressure(problem) : problem.prestress;
    const solver = (this.solver = new MonolithicSolver(
      pool,
      { ...problem, openings, ramp, prestress },
      setup.settings,
      saved?.solver,
    ));
    this.flow = new FlowRecord(solver.system, setup.mesh, setup.ends, time);
    this.wall = wall.samples
      ? new SlabRecorder(solver.wall, wall.mesh, wall.samples)
      : new WallRecorder(solver.wall, wall.mesh.sacOf);
    const start = {
      step: -this.leadSteps,
      shortenedSteps: 0,
      partedSteps: [],
      newtonIterations: 0,
      linearIterations: 0,
      volumesBefore: [],
    };
    this.tally = saved?.tally ?? start;
    if (!saved) return;
    this.flow.restore(saved.flow);
    this.wall.restore(saved.wall);
  }

  save(): MonolithicRunState {
    return { solver: this.solver.save(), flow: this.flow.save(), wall: this.wall.save(), tally: this.tally };
  }

  /** Throws `StoppedCoupling` if it cannot go on. */
  solve(progress: ReportProgress, afterStep: () => void): void {
    const { tally, flow, leadSteps } = this;
    const steps = flow.times.length;
    while (tally.step < steps) {
      this.advance();
      const { step } = tally;
      const done = (step + leadSteps) / (steps + leadSteps);
      if (step <= 0) progress(done, 'starting the flow');
      else progress(done, `step ${step} of ${steps}`, this.sample);
      if (this.period) afterStep();
    }
  }

  get flowSolution(): FlowSolution {
    const { flow: record, setup, time, timeStep, period, statistics } = this;
    const checks = monolithicChecks({ ...setup, ...this.tally, system: this.solver.system, record, time, timeStep });
    return { ...record.solution, period, statistics, checks, assumptions: [] };
  }

  get wallSolution(): WallSolution {
    const { solver, wall, period, tally } = this;
    const { newtonIterations } = tally;
    return {
      ...this.wallRecord,
      period,
      peakFrame: mostStressed(wall.frames),
      prestress: solver.system.flow.restPressure,
      statistics: {
        ...this.statistics,
        unknowns: solver.statistics.unknowns,
        subdomains: 1,
        newtonIterations,
        eliminations: 0,
      },
      checks: [deformationCheck(solver.wall, farthestMove(wall.frames))],
      assumptions: [],
    };
  }

  private get timeStep(): number {
    return this.period / this.time.stepsPerCycle;
  }

  private get sample(): StepSample {
    const { step } = this.tally;
    const pressures = this.flow.openings.map(({ pressure }, opening) => [opening, pressure[step - 1]]);
    return {
      step,
      time_s: step * this.timeStep || undefined,
      residual: this.solver.errorLeft,
      pressures_Pa: Object.fromEntries(pressures),
    };
  }

  private get wallRecord(): WallRecord {
    return this.wall instanceof SlabRecorder ? this.wall.inSlab : this.wall.save();
  }

  private get statistics(): SolverStatistics {
    const { step: steps, newtonIterations, linearIterations } = this.tally;
    const linearIterationsPerSolve = linearIterations / Math.max(1, newtonIterations);
    return {
      steps,
      threads: this.solver.system.pool.threads,
      linearIterationsPerSolve,
      solvesPerStep: newtonIterations / steps,
    };
  }

  private advance(): void {
    const { solver, tally, timeStep, leadSteps } = this;
    const before = solver.statistics;
    try {
      if (timeStep) solver.stepTo((tally.step + 1 + leadSteps) * timeStep);
      else solver.solveSteady();
    } catch (error) {
      if (!(error instanceof ComputationError)) throw error;
      throw this.stopped(error.message);
    }
    const after = solver.statistics;
    if (timeStep && after.steps > before.steps + 1) tally.partedSteps.push(tally.step);
    if (++tally.step <= 0) {
      tally.volumesBefore = [tally.volumesBefore.at(-1)!, this.flow.volume];
      return;
    }
    tally.shortenedSteps += Number(after.retries > before.retries);
    tally.newtonIterations += after.newtonIterations - before.newtonIterations;
    tally.linearIterations += after.linearIterations - before.linearIterations;
    this.record(tally.step - 1);
  }

  /** The solver's clock starts with the lead-in, and that of results after it. */
  private stopped(message: string): ComputationError {
    const lead = this.leadSteps * this.timeStep;
    const timed = message.replace(/at t = (\S+) s/, (_, time) => `at t = ${Number((time - lead).toFixed(4))} s`);
    const start = this.tally.step < 0 ? ' Before t = 0 the flow rises from rest.' : '';
    if (this.setup.problem.rigid) return new ComputationError(`With the wall held rigid: ${timed}${start}`);
    return new StoppedCoupling(timed + start, { flow: this.flow.frames, wall: this.wallRecord.frames });
  }

  private record(step: number): void {
    const { wall } = this;
    const { cycles, stepsPerCycle, frames } = this.time;
    const framesBy = (steps: number): number => Math.floor((steps * frames) / stepsPerCycle);
    const [time, isFrame] = [(step + 1) * this.timeStep, framesBy(step + 1) > framesBy(step)];
    this.flow.record(step, time, isFrame);
    if (this.setup.problem.rigid) return;
    if (step === (cycles - 1) * stepsPerCycle) wall.forgetPeaks();
    wall.record(time, isFrame);
    if (wall.loop.length > stepsPerCycle) wall.loop.shift();
    if (wall.frames.length > frames) wall.frames.shift();
  }
}
