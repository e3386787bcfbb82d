// The entry point of an MPI rank: rank.ts ORDER_FILE. All ranks run the same solve; only the first reports and saves.
import { readFileSync, writeFileSync, writeSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { ComputationError, InputError } from '../../app/model/errors.ts';
import type { Checkpoints, ReportProgress } from '../../app/model/progress.ts';
import { joinRanks } from '../parallel/ranks.ts';
import { ArtifactStore } from './artifact-store.ts';
import { checkpointsOf } from './checkpoints.ts';
import { pack, unpack } from './container.ts';
import { PROGRESS_MARK, type RankOrder, type RankOutcome } from './rank-order.ts';

const SOLVERS = {
  flow: async () => (await import('../physics/flow/simulate.ts')).simulateFlow,
  perfusion: async () => (await import('../physics/perfusion/simulate.ts')).simulatePerfusion,
};

const ranks = joinRanks();
const isFirst = ranks.rank === 0;
// The launcher hands the job's pipe to the first rank. When the job is killed that closes, and the ranks must not go on.
if (isFirst)
  new Worker("require('node:fs').readFileSync(0); process.kill(process.pid, 'SIGKILL')", { eval: true }).unref();

const order = unpack(readFileSync(process.argv[2])) as RankOrder;
const { folder, stage, key } = order.checkpoints;
const stored = checkpointsOf(new ArtifactStore(folder, 'checkpoint'), stage, key);
const checkpoints: Checkpoints = { load: () => order.checkpoint, offer: (state) => isFirst && stored.offer(state) };
const progress: ReportProgress = (...report) => isFirst && writeSync(1, `${PROGRESS_MARK}${JSON.stringify(report)}\n`);

async function solve(): Promise<RankOutcome> {
  const simulate = (await SOLVERS[order.kind]()) as (simulation: object) => Promise<unknown>;
  try {
    const solution = await simulate({ ...order.simulation, threads: 1, ranks, progress, checkpoints });
    const memories = new Float64Array(ranks.size);
    memories[ranks.rank] = Math.round((process.resourceUsage().maxRSS * 1024) / 1e6);
    ranks.binding.sum(memories);
    return { solution, memories_MB: [...memories] };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    if (error instanceof ComputationError) return { failure: error.message };
    throw error;
  }
}

try {
  const outcome = await solve();
  if (isFirst) writeFileSync(order.resultFile, Buffer.concat(pack(outcome)));
  // A rank may have failed alone, and the others would wait for it for ever. The launcher ends them once one has died.
  if ('solution' in outcome) ranks.binding.finish();
  if (!isFirst) {
    writeSync(2, `Error: ${Object.values(outcome)[0]}\n`);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5000);
  }
} catch (error) {
  writeSync(2, `${error instanceof Error ? error.stack : error}\n`);
}
process.kill(process.pid, 'SIGKILL');
