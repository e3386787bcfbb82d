import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { CaseRecord } from '../app/library/cases.ts';
import type { CheckReport } from '../app/library/check.ts';
import { namesIn } from '../app/library/paths.ts';
import type { RunRecord } from '../app/library/runs.ts';
import { POLL_MS, writeTinyCase } from './kills-process.ts';
import { Server, timePhases, type Phase, type Watch } from './kills-server.ts';
import { seededDraws } from './tree-plan.ts';

export interface KillOutcome {
  /** By the phase in which the server was last seen. */
  landed: Record<string, number>;
  /** All that was wrong after any of the kills. */
  faults: string[];
  finishedRuns: number;
}

function digestOfFolder(folder: string): string | undefined {
  if (!existsSync(folder)) return undefined;
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name));
  const files = paths.filter((path) => statSync(path).isFile()).sort();
  return files.reduce((hash, path) => hash.update(readFileSync(path)), createHash('sha256')).digest('hex');
}

/** `finished` holds the digest of every run that was ever seen done, by its folder, and gains the new ones. */
async function audit(server: Server, library: string, finished: Map<string, string | undefined>): Promise<string[]> {
  const runs = (await server.call<{ runs: RunRecord[] }[]>('GET', '/cases')).flatMap((record) => record.runs);
  const done = runs.filter(({ state }) => state === 'done').map(({ id, caseId }) => join('cases', caseId, 'runs', id));
  const lost = [...finished].filter(
    ([at, digest]) => !done.includes(at) || digestOfFolder(join(library, at)) !== digest,
  );
  for (const at of done) if (!finished.has(at)) finished.set(at, digestOfFolder(join(library, at)));
  const partial = readdirSync(library, { recursive: true, encoding: 'utf8' }).filter((name) => /\.partial$/.test(name));
  const leftOver = [...partial, ...['staging', 'pending'].flatMap((name) => namesIn(join(library, name)))];
  const unexpected = runs.filter(({ state }) => state !== 'done' && state !== 'interrupted');
  return [
    ...(await server.call<CheckReport>('GET', '/library/check')).findings.map(({ message }) => message),
    ...lost.map(([at]) => `${at} was lost or changed.`),
    ...leftOver.map((name) => `${name} was left over.`),
    ...unexpected.map(({ id, state, message }) => `Run ${id} is ${state}: ${message}`),
  ];
}

/** Waits for a phase, and then for `delayMs`. Returns what is going on by then. */
async function waitInto(watch: Watch, wanted: Phase, delayMs: number): ReturnType<Watch> {
  for (let phase = await watch(); phase !== wanted && phase !== 'over'; phase = await watch()) await sleep(POLL_MS);
  await sleep(delayMs);
  return watch();
}

/**
 * Kills a server at seeded moments until each phase has had its number of kills, and audits the library after each.
 * A moment is drawn evenly over the time that the phase took in an unbroken run. One that falls beyond it is drawn again.
 */
export async function killServers(
  folder: string,
  wanted: Partial<Record<Phase, number>>,
  seed: number,
): Promise<KillOutcome> {
  const [library, archive, draw] = [join(folder, 'library'), join(folder, 'tube.hemodesk'), seededDraws(seed)];
  const finished = new Map<string, string | undefined>();
  const [landed, faults]: [KillOutcome['landed'], string[]] = [{}, []];
  let server = new Server(library);
  try {
    const origin = { path: writeTinyCase(folder) };
    const { id, document } = await server.call<CaseRecord>('POST', '/cases', { kind: 'case', origin });
    const spans = await timePhases(await server.beginRun(id));
    const prepared = await server.call<{ id: string }>('POST', `/cases/${id}/export`, { identified: true });
    const download = await server.send('GET', `/exports/${encodeURIComponent(prepared.id)}`);
    writeFileSync(archive, Buffer.from(await download.arrayBuffer()));
    Object.assign(spans, await timePhases(server.beginImport(archive)));
    await audit(server, library, finished);

    // A setting that is new each time makes its stage run again, and the cache supplies those before it.
    const begin = async (phase: Phase): Promise<Watch> => {
      if (phase === 'import') return server.beginImport(archive);
      const mesh = { size: `${draw(0.98, 1)} mm`, layers: 0, extensions: 0 };
      const changes = {
        meshing: { mesh },
        solving: { blood: { viscosity: `${draw(3, 4)} cP` } },
        saving: {},
        filing: {},
      };
      await server.call('PUT', `/cases/${id}`, { ...document, ...changes[phase] });
      return server.beginRun(id);
    };
    const phases = Object.keys(wanted) as Phase[];
    const share = (phase: Phase): number => (landed[phase] ?? 0) / wanted[phase]!;
    while (phases.some((phase) => share(phase) < 1)) {
      const [phase] = phases.toSorted((a, b) => share(a) - share(b));
      const [watch, span] = [await begin(phase), spans[phase] ?? POLL_MS];
      const reached = await waitInto(watch, phase, draw(0, span));
      if (reached !== phase) spans[phase] = 0.8 * span;
      if (reached === 'over') {
        // Whatever the server has called done must outlast every later kill.
        await audit(server, library, finished);
        continue;
      }
      await server.kill();
      landed[reached] = (landed[reached] ?? 0) + 1;
      server = new Server(library);
      faults.push(...(await audit(server, library, finished)).map((fault) => `After a kill in ${reached}: ${fault}`));
    }
    return { landed, faults, finishedRuns: finished.size };
  } finally {
    await server.kill();
  }
}
