import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startBackEnd } from '../app/api/back-end.ts';
import { JobQueue } from '../app/jobs/queue.ts';
import type { CheckReport } from '../app/library/check.ts';
import { isUnderWay, tally, type BatchView } from '../app/model/batch.ts';
import type { CaseRow, Page } from '../app/model/library-query.ts';
import type { Summary } from '../app/model/summary.ts';
import { missingFromSlurm, startSlurm, stopSlurm } from '../scripts/local-slurm.ts';
import type { BenchFigure } from './figure.ts';
import { writeTinyCase } from './kills-process.ts';
import { inTemporaryFolder } from './peer-process.ts';

/** In every case's name and path, and to be found nowhere on the cluster. */
const PLANTED = 'Zebulon';
const CASES = 10;
const [PULSATILE, BROKEN, UNBEGUN] = [0, 4, 7];
const PATIENCE_MS = 900_000;

const flowOf = (at: number): number => (at + 2) / 10;

function writeCases(folder: string): string[] {
  return Array.from({ length: CASES }, (_, at) => {
    const own = join(folder, `${PLANTED} ${at}`);
    mkdirSync(own, { recursive: true });
    const inlet = { at: [0, 0, 0], flow: `${flowOf(at)} mL/s`, waveform: 'steady' };
    // Its case file is sound, so that it fails on the cluster and not before.
    const inlets = at === BROKEN ? [inlet, { ...inlet, at: [0, 0, 8] }] : [inlet];
    const keys =
      at === PULSATILE ? { time: { cycles: 2, stepsPerCycle: 600 } } : { inlets, outlets: [], time: undefined };
    return writeTinyCase(own, { name: `${PLANTED} ${at}`, ...keys });
  });
}

async function waitFor(what: string, condition: () => Promise<boolean> | boolean, pause = 500): Promise<void> {
  for (const end = Date.now() + PATIENCE_MS; !(await condition()); await sleep(pause)) {
    if (Date.now() > end) throw new Error(`Gave up waiting until ${what}.`);
  }
}

const filesUnder = (folder: string): string[] =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name));

async function runBatch(folder: string): Promise<BenchFigure[]> {
  const [library, remote] = [join(folder, 'library'), join(folder, 'remote')];
  const caseFiles = writeCases(join(folder, 'cases'));
  let app = startBackEnd({ library });
  async function call<Answer>(path: string, body?: object): Promise<Answer> {
    const init = body && {
      method: 'POST',
      body: JSON.stringify(body),
      headers: { 'Content-Type': 'application/json' },
    };
    const response = await app.handle(new Request(`app://hemodesk/api${path}`, init));
    if (!response.ok) throw new Error(await response.text());
    return response.json() as Promise<Answer>;
  }
  async function reaches(what: string, condition: (batch: BatchView) => boolean): Promise<BatchView> {
    let batch!: BatchView;
    await waitFor(what, async () => condition((batch = (await call<BatchView[]>('/batches'))[0])) || !batch.isActive);
    console.log(`When ${what}: ${tally(batch.rows)}`);
    if (batch.problem) throw new Error(batch.problem);
    return batch;
  }

  try {
    const slurm = { folder: remote, partition: 'local', time: '10', cores: 1 };
    const { id, rows } = await call<BatchView>('/batches', { of: { path: join(folder, 'cases') }, slurm });
    await reaches('all are submitted', (batch) => batch.rows.every(isUnderWay));
    const hasCheckpoint = (): boolean =>
      readdirSync(join(remote, `hemodesk-${id}`), { recursive: true }).some((name) => /\.checkpoint$/.test(`${name}`));
    await waitFor('a checkpoint is saved', hasCheckpoint, 50);
    await call(`/batches/${id}/cancel`, { cases: [rows[PULSATILE].caseId, rows[UNBEGUN].caseId] });

    await app.close();
    const ended = (): string[] =>
      readdirSync(join(remote, `hemodesk-${id}`))
        .filter((name) => name.endsWith('.log'))
        .map((name) => readFileSync(join(remote, `hemodesk-${id}`, name), 'utf8'))
        .filter((log) => log.includes('hemodesk-exit 0'));
    await waitFor('three jobs have finished with the app closed', () => ended().length >= 3);
    app = startBackEnd({ library });
    const first = await reaches('the app is open again, and no job is left', () => false);
    await call(`/batches/${id}/resume`, { slurm });
    const last = await reaches('the rest are submitted again', () => false);
    for (const { name, message } of [first.rows[PULSATILE], last.rows[BROKEN]]) console.log(`${name}: ${message}`);

    const query = { sort: { by: 'name' }, columns: ['inflow_mL_s'] };
    const cohort = (await call<Page<CaseRow>>('/library/cases', query)).rows;
    const isOwn = ({ values: [flow] }: CaseRow, at: number): boolean => Math.abs(flow! / flowOf(at) - 1) < 0.01;
    const there = await call<Summary>(`/runs/${cohort[PULSATILE].runId}/summary`);
    const here = await new JobQueue().submit('run', {
      caseFile: caseFiles[PULSATILE],
      outDir: join(folder, 'here'),
      threads: 1,
    }).result;
    const telling = [...filesUnder(remote), ...filesUnder(join(folder, 'slurm'))].filter(
      (path) => path.includes(PLANTED) || readFileSync(path).includes(PLANTED),
    );
    const count = (batch: BatchView, state: string): number => batch.rows.filter((row) => row.state === state).length;
    const none = { target: 0, atMost: true };
    return [
      { label: 'Slurm: collected after closing and reopening', value: count(first, 'done'), target: CASES - 3 },
      { label: 'Cancelled: one while it solved, one before it began', value: count(first, 'cancelled'), target: 2 },
      {
        label: 'Step at which the first resumed',
        value: Number(/at step (\d+)/.exec(ended().join())?.[1] ?? 0),
        target: 2,
      },
      {
        label: 'Its mean TAWSS against an unbroken run on this computer, relative',
        value: Math.abs(there.wall!.tawss_Pa.mean / here.wall!.tawss_Pa.mean - 1),
        target: 1e-3,
        atMost: true,
      },
      { label: 'Refused on the cluster, with its reason', value: count(last, 'refused'), target: 1 },
      {
        label: 'Rows of the cohort table with their own case’s inflow',
        value: cohort.filter(isOwn).length,
        target: CASES - 1,
      },
      { label: 'Faults in the library', value: (await call<CheckReport>('/library/check')).findings.length, ...none },
      { label: 'Files of the cluster that hold a case’s name', value: telling.length, ...none },
    ];
  } finally {
    await app.close();
  }
}

/** Ten synthetic tubes through a real one-node Slurm, by the routes that the window uses. */
export async function benchSlurm(): Promise<BenchFigure[]> {
  const missing = missingFromSlurm();
  if (missing) {
    console.log(`slurm: skipped, as ${missing} is not installed. On Debian: apt-get install slurm-wlm munge`);
    return [];
  }
  return inTemporaryFolder(async (folder) => {
    const before = process.env;
    const SLURM_CONF = await startSlurm(join(folder, 'slurm'), 1);
    process.env = { ...before, SLURM_CONF, HEMODESK_CHECKPOINT_SECONDS: '0.2' };
    try {
      return await runBatch(folder);
    } finally {
      process.env = before;
      await stopSlurm(join(folder, 'slurm'));
    }
  });
}
