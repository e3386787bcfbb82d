import type { Checkpoints } from '../../../app/model/progress.ts';
import type { FlowSolution } from '../../../app/model/solution.ts';
import type { Pool } from '../../parallel/pool.ts';
import type { Ranks } from '../../parallel/ranks.ts';
import { Network } from '../network/network.ts';
import type { Tuning } from '../network/tuning.ts';
import { resolutionCheck } from './checks/resolution.ts';
import { reynoldsCheck, throatsOf } from './checks/reynolds.ts';
import { balanceCheck } from './checks/solve.ts';
import { Corrector } from './corrector.ts';
import { cuffCheck, retune } from './cuff.ts';
import { periodOf, type FlowProblem, type Outlet } from './problem.ts';
import type { TimeSettings } from './recorder.ts';
import { FlowRun, type RunSettings, type RunState } from './run.ts';
import type { SolverSettings } from './settings.ts';
import { withSolver } from './solver-pool.ts';
import { FlowSystem } from './system.ts';

const MOST_RETUNINGS = 2;

export interface SimulationState {
  /** Threads and subdomains, on which the numbering of the nodes depends. */
  layout: string;
  retunings: number;
  outlets: Outlet[];
  run: RunState;
}

export interface Simulation extends Partial<Omit<RunSettings, 'time' | 'solver'>> {
  problem: FlowProblem;
  /** How some of the problem's outlets were tuned, so that they can be corrected after a first cycle. */
  tuning?: Tuning;
  /** Ignored if every inlet is steady. */
  time?: Partial<TimeSettings>;
  solver?: Partial<SolverSettings>;
  threads: number;
  /** Present on an MPI rank. */
  ranks?: Ranks;
  checkpoints?: Checkpoints<SimulationState>;
}

function solveIn(pool: Pool, { problem: given, tuning, checkpoints }: Simulation, settings: RunSettings): FlowSolution {
  const { time, solver } = settings;
  const period = periodOf(given);
  const subdomains = Math.min(solver.subdomains ?? pool.threads, given.mesh.points.length / 3);
  settings.progress(0, 'preparing the solver');
  const system = new FlowSystem(
    pool,
    { ...given, projection: solver.stabilisation === 'projection' },
    period / time.stepsPerCycle || Infinity,
    subdomains,
  );
  const corrector = new Corrector(system, subdomains, solver);
  const network = given.centerlines && new Network(given.centerlines);
  const inletPressures = ({ recorder }: FlowRun, from: number): number[] => [
    ...recorder.openings[given.inlets[0].opening].pressure.subarray(from, from + time.stepsPerCycle),
  ];

  let run: FlowRun;
  const layout = `${pool.threads} ${subdomains}`;
  const stored = checkpoints?.load();
  const saved = stored?.layout === layout ? stored : undefined;
  if (saved) system.replaceOutlets(saved.outlets);
  let retunings = saved?.retunings ?? 0;
  const afterStep = (): void =>
    checkpoints?.offer(() => ({ layout, retunings, outlets: system.problem.outlets, run: run.save() }));
  for (let from = saved?.run; ; from = undefined, retunings++) {
    run = new FlowRun(system, corrector, settings, network?.solve(system.problem), from);
    run.solveUntil(1, afterStep);
    const mayRetune = network && tuning && solver.initialGuess === 'auto' && retunings < MOST_RETUNINGS;
    const outlets = mayRetune && retune(network, system.problem, tuning, inletPressures(run, 0));
    if (!outlets) break;
    system.replaceOutlets(outlets);
  }
  if (period) run.solveUntil(time.cycles, afterStep);

  const { problem } = system;
  const solution = run.solution;
  const { openings, lastCycleStart } = solution;
  const { wallFlow } = run.recorder;
  const checks = [
    balanceCheck(problem, openings, lastCycleStart, wallFlow?.leak),
    ...solution.checks,
    reynoldsCheck(system, openings, network && throatsOf(network, problem)),
    resolutionCheck(system, run.recorder, time),
    ...(tuning ? [cuffCheck(problem, tuning, inletPressures(run, lastCycleStart))] : []),
  ];
  return { ...solution, wallFlow, checks };
}

/** Solves a flow problem: over whole cycles, or for its steady state if every inlet is steady. */
export function simulateFlow(simulation: Simulation): Promise<FlowSolution> {
  const { problem, anatomy, observe, progress = (): void => undefined } = simulation;
  const size = { nodes: problem.mesh.points.length / 3, tets: problem.mesh.tets.length / 4 };
  return withSolver(simulation, size, (pool, settings) =>
    solveIn(pool, simulation, { ...settings, anatomy, observe, progress }),
  );
}
