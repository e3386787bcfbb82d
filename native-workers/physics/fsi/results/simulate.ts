import { InputError } from '../../../../app/model/errors.ts';
import type { FsiSolution } from '../../../../app/model/fsi-solution.ts';
import type { TetMesh } from '../../../../app/model/mesh.ts';
import type { Checkpoints, ReportProgress } from '../../../../app/model/progress.ts';
import type { FlowSolution } from '../../../../app/model/solution.ts';
import type { WallMesh } from '../../../../app/model/wall-mesh.ts';
import { Pool } from '../../../parallel/pool.ts';
import { monolithicCost } from './cost.ts';
import { MonolithicRun, type MonolithicRunState, type RunSetup } from './run.ts';

const LEAST_NODES_PER_THREAD = 4000;
/** Of the whole time, about, by the number of nodes of a cell. */
const RIGID_SHARES = { 6: 0.25, 10: 0.1 };
/** The blood's and the wall's together. A mesh with fewer always fits. */
const SAFE_NODES = 15_000;

export interface MonolithicCheckpoint {
  /** Present once the rigid wall's run has ended. */
  rigid?: FlowSolution;
  run: MonolithicRunState;
}

/** Its meshes are those of `bloodMeshOf` and `wallMeshOf`. */
export interface MonolithicSimulation extends RunSetup {
  threads: number;
  progress?: ReportProgress;
  checkpoints?: Checkpoints<MonolithicCheckpoint>;
}

export interface MonolithicResult {
  mesh: TetMesh;
  wallMesh: WallMesh;
  solution: FsiSolution;
  /** The same flow, with the solid held still. */
  rigid: FlowSolution;
}

export const threadsFor = ({ points }: TetMesh, available: number): number =>
  Math.max(1, Math.min(available, Math.floor(points.length / 3 / LEAST_NODES_PER_THREAD)));

/** The rigid wall's run needs far less, so it would be solved in vain. */
async function refuseIfTooLarge(setup: RunSetup): Promise<void> {
  const nodes = (setup.mesh.points.length + setup.wall.mesh.points.length) / 3;
  if (nodes < SAFE_NODES || (await monolithicCost(setup))) return;
  const wayOut = setup.problem.refinements
    ? 'Use fewer fsi.refinements, or a coarser mesh.'
    : 'Crop the anatomy or coarsen its mesh. For a lumen, set fsi.coupling to "partitioned", which needs far less.';
  throw new InputError(`Monolithic coupling on this mesh needs more than the 4 GiB that it can address. ${wayOut}`);
}

/** Solves blood and solid as one system, after the same flow in a rigid wall. Throws `StoppedCoupling` if it cannot go on. */
export async function simulateMonolithic(setup: MonolithicSimulation): Promise<MonolithicResult> {
  const { problem, checkpoints, progress = (): void => undefined } = setup;
  progress(0, 'preparing the solver');
  const threads = threadsFor(setup.mesh, setup.threads);
  const saved = checkpoints?.load();
  if (!saved) await refuseIfTooLarge(setup);
  const rigidShare = RIGID_SHARES[problem.mesh.size];

  const rigid =
    saved?.rigid ??
    (await Pool.with(threads, 'double', (pool) => {
      const run = new MonolithicRun(pool, { ...setup, problem: { ...problem, rigid: true } }, saved?.run);
      run.solve(
        (done, detail, sample) => progress(rigidShare * done, `rigid wall: ${detail}`, sample),
        () => checkpoints?.offer(() => ({ run: run.save() })),
      );
      const { frames, ...flow } = run.flowSolution;
      return { ...flow, frames: frames.map(({ time, velocity, pressure }) => ({ time, velocity, pressure })) };
    }));
  const solution = await Pool.with(threads, 'double', (pool): FsiSolution => {
    progress(rigidShare, 'loading the wall');
    const run = new MonolithicRun(pool, setup, saved?.rigid && saved.run);
    run.solve(
      (done, detail, sample) => progress(rigidShare + (1 - rigidShare) * done, detail, sample),
      () => checkpoints?.offer(() => ({ rigid, run: run.save() })),
    );
    const flow = run.flowSolution;
    const { levels } = run.solver.statistics;
    return {
      flow,
      wall: run.wallSolution,
      statistics: { coupling: 'monolithic', iterationsPerStep: flow.statistics.solvesPerStep, levels },
    };
  });
  return { mesh: setup.mesh, wallMesh: setup.wall.mesh, solution, rigid };
}
