import type { Check } from '../../../app/model/check.ts';
import { ComputationError, InputError } from '../../../app/model/errors.ts';
import type { Checkpoints, ReportProgress } from '../../../app/model/progress.ts';
import type { WallSolution } from '../../../app/model/wall-solution.ts';
import { Pool } from '../../parallel/pool.ts';
import { deformationCheck, stabilityChecks } from './checks.ts';
import { coarseGuess, type CoarseSolution } from './coarse-guess.ts';
import { WallCorrector, type WallLinearSettings } from './corrector.ts';
import { followCycles, type WallCycle, type WallCycleState, type WallOutcome } from './cycle.ts';
import { applyLoad, Displacing, meanPressure, type NewtonLimits } from './loading.ts';
import { prestress } from './prestress.ts';
import { WallRecorder } from './recorder.ts';
import { WallSystem, type WallProblem } from './system.ts';

/** A static load is recorded after each of so many equal parts. */
const LOAD_STAGES = 4;
const LEAST_NODES_PER_THREAD = 1000;

export type WallSolverSettings = WallLinearSettings & NewtonLimits;

/** Pressures are given by node of the mesh. */
export interface WallSimulation {
  problem: WallProblem;
  /** As in `WallMesh`. */
  sacOf?: Uint8Array;
  /** What the wall bears in the mesh's own shape. */
  prestress?: Float64Array;
  /** The static load. */
  pressure: Float64Array;
  /** Takes the place of the static load. */
  cycle?: WallCycle;
  checkpoints?: Checkpoints<WallCycleState>;
  /** The same wall on a coarser mesh, which need not be nested. Its solution is the first guess. */
  coarse?: Pick<WallSimulation, 'problem' | 'prestress' | 'pressure'>;
  solver?: WallSolverSettings;
  threads: number;
  progress?: ReportProgress;
}

export const withWallPool = <Result>(
  threads: number,
  { mesh }: Pick<WallProblem, 'mesh'>,
  work: (pool: Pool) => Result,
): Promise<Result> =>
  Pool.with(
    Math.max(1, Math.min(threads, Math.floor(mesh.points.length / 3 / LEAST_NODES_PER_THREAD))),
    'double',
    work,
  );

function loadStatically(
  corrector: WallCorrector,
  recorder: WallRecorder,
  { pressure, solver, progress }: WallSimulation,
  coarse?: CoarseSolution,
): Check[] {
  recorder.record(0, true);
  if (pressure.every((value, node) => value === corrector.system.pressure[node])) return [];
  applyLoad(corrector, new Displacing(corrector, solver), pressure, {
    stages: LOAD_STAGES,
    guess: coarse && coarseGuess(corrector.system, coarse),
    afterStage(stage) {
      // The peaks are those of the full load, which may be below the prestress.
      recorder.forgetPeaks();
      recorder.record(stage, true);
    },
    trying: (share) => progress?.(0.15 + 0.7 * share, `${(100 * share).toPrecision(3)} % of the load`),
  });
  return stabilityChecks(corrector);
}

function solveIn(pool: Pool, simulation: WallSimulation, coarse?: CoarseSolution): WallSolution {
  const { problem, cycle, solver, progress } = simulation;
  progress?.(0, 'preparing the solver');
  const system = new WallSystem(pool, problem);
  const corrector = new WallCorrector(system, solver);
  const recorder = new WallRecorder(system, simulation.sacOf);
  const start = (): number => {
    if (simulation.prestress) {
      progress?.(0.05, 'finding the prestress');
      prestress(corrector, simulation.prestress, solver);
    }
    return meanPressure(system);
  };
  const hold = (): WallOutcome => {
    const borne = start();
    const checks = loadStatically(corrector, recorder, simulation, coarse);
    return { period: 0, steps: recorder.loop.length, peakFrame: recorder.peakFrame, prestress: borne, checks };
  };
  const { steps, checks, ...outcome } = cycle
    ? followCycles(corrector, recorder, { ...simulation, cycle }, start)
    : hold();
  const { solves, iterations } = corrector.linear;
  return {
    ...recorder.save(),
    ...outcome,
    statistics: {
      steps,
      threads: pool.threads,
      linearIterationsPerSolve: iterations / Math.max(1, solves),
      solvesPerStep: solves / steps,
      unknowns: system.unknowns,
      subdomains: corrector.subdomains,
      newtonIterations: corrector.iterations,
      eliminations: corrector.elimination.accepted,
    },
    checks: [...checks, deformationCheck(system, recorder.frames[recorder.peakFrame].displacement)],
    assumptions: [],
  };
}

/** A coarse wall that cannot be solved gives no guess: the fine one may yet be, and else reports its own failure. */
async function solveCoarse({
  coarse,
  cycle,
  solver,
  threads,
  progress,
}: WallSimulation): Promise<CoarseSolution | undefined> {
  if (!coarse || cycle) return undefined;
  try {
    const { frames } = await simulateWall({
      ...coarse,
      solver,
      threads,
      progress: progress && (() => progress(0, 'solving on a coarser mesh')),
    });
    return frames.length > LOAD_STAGES ? { mesh: coarse.problem.mesh, frames } : undefined;
  } catch (error) {
    if (error instanceof ComputationError || error instanceof InputError) return undefined;
    throw error;
  }
}

export async function simulateWall(simulation: WallSimulation): Promise<WallSolution> {
  const coarse = await solveCoarse(simulation);
  return withWallPool(simulation.threads, simulation.problem, (pool) => solveIn(pool, simulation, coarse));
}
