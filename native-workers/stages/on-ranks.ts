import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { extname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { ownPartialPath } from '../../app/model/abandoned.ts';
import { ComputationError, InputError } from '../../app/model/errors.ts';
import { petscBindingPath } from '../../app/model/petsc.ts';
import type { ReportProgress } from '../../app/model/progress.ts';
import type { SolverStatistics } from '../../app/model/solution.ts';
import { pack, unpack } from './container.ts';
import { writeDurably } from './durable-file.ts';
import { PROGRESS_MARK, type RankOrder, type RankOutcome } from './rank-order.ts';
import type { StageContext } from './stage.ts';

const RANK = fileURLToPath(new URL(`./rank${extname(import.meta.url)}`, import.meta.url));
const KEPT_OUTPUT = 8000;
const OR_EMBEDDED = 'Or choose the engine "embedded".';

/** Refuses before a run's first stage, and not after its mesh. */
export function requirePetsc(): void {
  if (existsSync(petscBindingPath())) return;
  throw new InputError(
    `solver.engine: "petsc" needs a binding that has not been built here. Install PETSc and MPI, and run \`hemodesk build-petsc\`. ${OR_EMBEDDED}`,
  );
}

/** Open MPI's settings, under any that the user has made. Outside a job of several nodes it stays on this computer. */
function environment(): NodeJS.ProcessEnv {
  const isLocal = !process.env.HEMODESK_MPI_LAUNCHER && !(Number(process.env.SLURM_JOB_NUM_NODES) > 1);
  return {
    ...(isLocal && {
      OMPI_MCA_btl: 'self,vader',
      OMPI_MCA_pml: 'ob1',
      // A rank that waits must not hold a core that another program, or another rank, could use.
      OMPI_MCA_mpi_yield_when_idle: '1',
      OMPI_MCA_oob_tcp_if_include: 'lo',
      OMPI_MCA_rmaps_base_oversubscribe: '1',
      OMPI_MCA_hwloc_base_binding_policy: 'none',
    }),
    ...(process.getuid?.() === 0 && { OMPI_ALLOW_RUN_AS_ROOT: '1', OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1' }),
    OPENBLAS_NUM_THREADS: '1',
    ...process.env,
  };
}

/** Returns what the launcher and the ranks printed, other than progress. */
async function launch(orderFile: string, ranks: number, progress: ReportProgress): Promise<string> {
  const [launcher, ...options] = (process.env.HEMODESK_MPI_LAUNCHER || 'mpirun').trim().split(/\s+/);
  const child = spawn(launcher, [...options, '-n', String(ranks), process.execPath, RANK, orderFile], {
    env: environment(),
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    createInterface(stream).on('line', (line) => {
      if (!line.startsWith(PROGRESS_MARK) || !line.endsWith(']')) output = `${output}${line}\n`.slice(-KEPT_OUTPUT);
      else {
        const [fraction, detail, sample] = JSON.parse(line.slice(PROGRESS_MARK.length));
        progress(fraction, detail ?? undefined, sample ?? undefined);
      }
    });
  }
  await once(child, 'close').catch(() => {
    throw new InputError(
      `solver.engine: "petsc" starts its ranks with ${launcher}, which was not found. Install MPI, or set HEMODESK_MPI_LAUNCHER. ${OR_EMBEDDED}`,
    );
  });
  return output;
}

function deathOf(output: string, hasCheckpoint: boolean): Error {
  const unloaded = /^Error: (.*(?:shared object|undefined symbol|invalid ELF|too short).*)$/m.exec(output)?.[1];
  if (unloaded)
    return new InputError(
      `solver.engine: PETSc could not be loaded (${unloaded}). Run \`hemodesk build-petsc\` again. ${OR_EMBEDDED}`,
    );
  const [, rank, signal] = /process rank (\d+).* on signal \d+ \((.*)\)/.exec(output) ?? [];
  const said =
    /^\w*Error: .*$/m.exec(output)?.[0] ?? (rank ? undefined : output.split('\n').find((line) => /\w/.test(line)));
  const cause = said ?? (signal && `${signal.toLowerCase()}; the system does that when memory runs out`);
  const wayOut = hasCheckpoint
    ? 'Run the same command, with as many ranks, to go on from the last checkpoint.'
    : 'It had not reached a checkpoint.';
  return new ComputationError(
    `${rank ? `MPI rank ${rank}` : 'An MPI rank'} died during the solve${cause ? ` (${cause})` : ''}. ${wayOut}`,
  );
}

/** Solves on as many MPI ranks as the run has threads. `simulation` is plain data. The ranks share the cache's folder. */
export async function solveOnRanks<Solution>(
  kind: RankOrder['kind'],
  simulation: object,
  { threads: ranks, progress, checkpoints }: StageContext,
  statisticsOf: (solution: Solution) => SolverStatistics,
): Promise<Solution> {
  requirePetsc();
  const { place } = checkpoints;
  // Jobs on different nodes share a cache and can have the same process ID.
  const [orderFile, resultFile] = ['order', 'result'].map((name) =>
    ownPartialPath(join(place.folder, `ranks-${name}-${randomUUID()}`)),
  );
  const order: RankOrder = { kind, simulation, checkpoints: place, resultFile };
  try {
    writeDurably(orderFile, pack({ ...order, checkpoint: checkpoints.load() }), orderFile);
    const output = await launch(orderFile, ranks, progress);
    if (process.env.HEMODESK_DEBUG) process.stderr.write(output);
    const outcome = existsSync(resultFile) ? (unpack(readFileSync(resultFile)) as RankOutcome | undefined) : undefined;
    if (!outcome) throw deathOf(output, checkpoints.load() !== undefined);
    if ('refusal' in outcome) throw new InputError(outcome.refusal);
    if ('failure' in outcome) throw new ComputationError(outcome.failure);
    const solution = outcome.solution as Solution;
    Object.assign(statisticsOf(solution), { ranks, memoryPerRank_MB: Math.max(...outcome.memories_MB) });
    return solution;
  } finally {
    for (const file of [orderFile, resultFile]) rmSync(file, { force: true });
  }
}
