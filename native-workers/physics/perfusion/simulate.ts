import type { PerfusionSolution } from '../../../app/model/perfusion-solution.ts';
import type { Checkpoints, ReportProgress } from '../../../app/model/progress.ts';
import type { Pool } from '../../parallel/pool.ts';
import type { Ranks } from '../../parallel/ranks.ts';
import { periodOf } from '../flow/problem.ts';
import type { TimeSettings } from '../flow/recorder.ts';
import { FlowRun, type RunSettings, type RunState } from '../flow/run.ts';
import type { SolverSettings } from '../flow/settings.ts';
import { withSolver } from '../flow/solver-pool.ts';
import type { Factors, Fit } from './fit.ts';
import { Fitting, REFIT_MISS } from './fitting.ts';
import type { PerfusionProblem } from './problem.ts';
import { TissueRecorder, type TissueRecord } from './recorder.ts';
import { solutionOf } from './results.ts';
import { buildPerfusionSystem } from './system.ts';

const MOST_REFITS = 2;

export interface PerfusionState {
  /** Threads and subdomains, on which the numbering of the nodes depends. */
  layout: string;
  refits: number;
  factors: Factors;
  run: RunState;
  tissue: TissueRecord;
}

export interface PerfusionSimulation {
  problem: PerfusionProblem;
  fit?: Fit;
  time?: Partial<TimeSettings>;
  solver?: Partial<SolverSettings>;
  threads: number;
  /** Present on an MPI rank. */
  ranks?: Ranks;
  progress?: ReportProgress;
  checkpoints?: Checkpoints<PerfusionState>;
}

function solveIn(pool: Pool, simulation: PerfusionSimulation, settings: RunSettings): PerfusionSolution {
  const { problem, checkpoints } = simulation;
  const { time, solver, progress } = settings;
  const period = periodOf(problem);
  progress(0, 'preparing the solver');
  const built = buildPerfusionSystem(pool, problem, period / time.stepsPerCycle || Infinity, solver);
  const { system, corrector } = built;
  const fitting = new Fitting(built, problem, simulation.fit);
  const layout = `${pool.threads} ${solver.subdomains}`;
  const stored = checkpoints?.load();
  let saved = stored?.layout === layout ? stored : undefined;
  if (saved) fitting.factors = saved.factors;
  else {
    progress(0, simulation.fit ? 'fitting to the blood pressure' : 'finding the mean flow');
    fitting.start();
  }
  for (let refits = saved?.refits ?? 0; ; refits++, saved = undefined) {
    fitting.apply('pulsing');
    const tissue = new TissueRecorder(built, fitting.patches, time, saved?.tissue);
    const observe = (_: unknown, now: number): void => tissue.record(now, run.recorder.frames.length);
    const run: FlowRun = new FlowRun(system, corrector, { ...settings, observe }, undefined, saved?.run);
    const afterStep = (): void =>
      checkpoints?.offer(() => ({ layout, refits, factors: fitting.factors, run: run.save(), tissue: tissue.save() }));
    run.solveUntil(1, afterStep);
    if (refits < MOST_REFITS && tissue.step === time.stepsPerCycle && fitting.improve(tissue.meanState, REFIT_MISS)) {
      fitting.solveMeanFlow();
      continue;
    }
    if (period) run.solveUntil(time.cycles, afterStep);
    return solutionOf({ ...simulation, ...built, run, tissue, fitting, time });
  }
}

/** Solves artery, tissue and vein as one: over whole cycles, or for the steady state if every inlet is steady. */
export function simulatePerfusion(simulation: PerfusionSimulation): Promise<PerfusionSolution> {
  const { problem, progress = (): void => undefined } = simulation;
  const { vessels, tissue, openings } = problem.mesh;
  // The tissue's share of a row takes about half of what a vessel's node does.
  const size = {
    nodes: (vessels.points.length + tissue.points.length / 2) / 3,
    tets: (vessels.tets.length + tissue.tets.length / 2) / 4,
  };
  return withSolver(simulation, size, (pool, settings) =>
    solveIn(pool, simulation, { ...settings, progress, anatomy: openings, keepsState: true }),
  );
}
