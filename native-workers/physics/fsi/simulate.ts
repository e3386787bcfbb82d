import type { FsiSolution } from '../../../app/model/fsi-solution.ts';
import type { Checkpoints } from '../../../app/model/progress.ts';
import { withSolver } from '../flow/solver-pool.ts';
import { withWallPool } from '../wall/simulate.ts';
import { PartitionedRun, type PartitionedState } from './partitioned.ts';
import type { PartitionedProblem } from './problem.ts';

/** Solves blood flow in an elastic wall over whole cycles, or for its steady state. Throws `StoppedCoupling` if it cannot go on. */
export async function simulatePartitioned(
  problem: PartitionedProblem,
  checkpoints?: Checkpoints<PartitionedState>,
): Promise<FsiSolution> {
  const { flow, wall, threads, time, solver } = problem;
  const size = { nodes: flow.mesh.points.length / 3, tets: flow.mesh.tets.length / 4 };
  problem.progress?.(0, 'preparing the solver');
  return await withWallPool(threads, wall, (wallPool) =>
    withSolver({ problem: flow, time, solver, threads }, size, (flowPool, settings) =>
      wallPool.heap.borrow(() => {
        const run = new PartitionedRun([flowPool, wallPool], problem, settings.time, settings.solver);
        return run.solve(checkpoints?.load(), () => checkpoints?.offer(() => run.save()));
      }),
    ),
  );
}
