import { InputError } from '../../../app/model/errors.ts';
import type { Precision } from '../../kernels/load.ts';
import { Pool } from '../../parallel/pool.ts';
import type { Ranks } from '../../parallel/ranks.ts';
import { StalledError } from './divergence.ts';
import { fitsInMemory, refuseIfTooLarge, type SolveSize } from './memory.ts';
import { periodOf, type Circulation } from './problem.ts';
import type { TimeSettings } from './recorder.ts';
import { defaultSolverSettings, type SolverSettings } from './settings.ts';

/** Fewer nodes than this a thread cost more in waiting than they save. */
const LEAST_NODES_PER_THREAD = 500;
const LEAST_NODES_PER_RANK = 50;

interface Request {
  problem: Circulation;
  time?: Partial<TimeSettings>;
  solver?: Partial<SolverSettings>;
  threads: number;
  ranks?: Ranks;
}

/** Fills in the defaults, and runs `solve` on threads. With automatic precision, one that stalls runs again in double. */
export async function withSolver<Solution>(
  request: Request,
  { nodes, tets }: Pick<SolveSize, 'nodes' | 'tets'>,
  solve: (pool: Pool, settings: { time: TimeSettings; solver: SolverSettings }) => Solution,
): Promise<Solution> {
  const { ranks } = request;
  const solver = { ...defaultSolverSettings, ...request.solver, ...(ranks && { subdomains: ranks.size }) };
  if (ranks && nodes < LEAST_NODES_PER_RANK * ranks.size)
    throw new InputError(
      `This mesh is too small for ${ranks.size} ranks. Use at most ${Math.max(1, Math.floor(nodes / LEAST_NODES_PER_RANK))}.`,
    );
  const time = periodOf(request.problem)
    ? { cycles: 2, stepsPerCycle: 200, frames: 20, ...request.time }
    : { cycles: 1, stepsPerCycle: 1, frames: 1 };
  const threads = Math.max(1, Math.min(request.threads, Math.floor(nodes / LEAST_NODES_PER_THREAD)));
  const frames = Math.min(time.frames, time.stepsPerCycle);
  const sizeIn = (precision: Precision): SolveSize => ({
    nodes,
    tets,
    fill: solver.fill,
    precision,
    frames,
    ranks: ranks?.size,
  });
  const solveIn = (precision: Precision): Promise<Solution> => {
    refuseIfTooLarge(sizeIn(precision));
    return Pool.with(threads, precision, (pool) => solve(Object.assign(pool, { ranks }), { time, solver }));
  };
  if (solver.precision !== 'auto') return solveIn(solver.precision);
  try {
    return await solveIn('single');
  } catch (error) {
    if (error instanceof StalledError && fitsInMemory(sizeIn('double'))) return solveIn('double');
    throw error;
  }
}
