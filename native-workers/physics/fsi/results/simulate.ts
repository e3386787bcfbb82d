import type { FsiSolution } from '../../../../app/model/fsi-solution.ts';
import type { TetMesh } from '../../../../app/model/mesh.ts';
import type { Checkpoints, ReportProgress } from '../../../../app/model/progress.ts';
import type { FlowSolution } from '../../../../app/model/solution.ts';
import type { WallMesh } from '../../../../app/model/wall-mesh.ts';
import { Pool } from '../../../parallel/pool.ts';
import { MonolithicRun, type MonolithicRunState, type RunSetup } from './run.ts';

const LEAST_NODES_PER_THREAD = 4000;
/** Of the whole time, about. */
const RIGID_SHARE = 0.25;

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

/** Solves blood and solid as one system, after the same flow in a rigid wall. Throws `StoppedCoupling` if it cannot go on. */
export async function simulateMonolithic(setup: MonolithicSimulation): Promise<MonolithicResult> {
  const { problem, checkpoints, progress = (): void => undefined } = setup;
  progress(0, 'preparing the solver');
  const threads = Math.max(
    1,
    Math.min(setup.threads, Math.floor(setup.mesh.points.length / 3 / LEAST_NODES_PER_THREAD)),
  );
  const saved = checkpoints?.load();

  const rigid =
    saved?.rigid ??
    (await Pool.with(threads, 'double', (pool) => {
      const run = new MonolithicRun(pool, { ...setup, problem: { ...problem, rigid: true } }, saved?.run);
      run.solve(
        (done, detail) => progress(RIGID_SHARE * done, `rigid wall: ${detail}`),
        () => checkpoints?.offer(() => ({ run: run.save() })),
      );
      const { frames, ...flow } = run.flowSolution;
      return { ...flow, frames: frames.map(({ time, velocity, pressure }) => ({ time, velocity, pressure })) };
    }));
  const solution = await Pool.with(threads, 'double', (pool): FsiSolution => {
    const run = new MonolithicRun(pool, setup, saved?.rigid && saved.run);
    run.solve(
      (done, detail) => progress(RIGID_SHARE + (1 - RIGID_SHARE) * done, detail),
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
