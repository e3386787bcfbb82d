import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { QueuedRun } from '../app/api/messages.ts';
import { namesIn } from '../app/library/paths.ts';
import { launch, POLL_MS, type Launched } from './kills-process.ts';

/** `filing` is the end of saving: the results are complete, and are being synced, moved and recorded. */
export const PHASES = ['import', 'meshing', 'solving', 'saving', 'filing'] as const;
export type Phase = (typeof PHASES)[number];

/** Says what the server is doing now. */
export type Watch = () => Promise<Phase | 'other' | 'over'>;

const PHASE_OF_STAGE: Record<string, Phase> = { mesh: 'meshing', solution: 'solving', report: 'saving' };

/** A real `hemodesk serve` on a library, and a client of it. */
export class Server {
  private readonly library: string;
  private readonly process: Launched;

  constructor(library: string) {
    this.library = library;
    this.process = launch(['serve', '--library', library]);
  }

  kill(): Promise<unknown> {
    return this.process.kill();
  }

  async send(method: string, path: string, body?: unknown): Promise<Response> {
    const { reaches, output } = this.process;
    if (!(await reaches(() => output.stdout.endsWith('\n')))) throw new Error(`The server ended.\n${output.stderr}`);
    const { origin, searchParams } = new URL(output.stdout);
    const headers = { Authorization: `Bearer ${searchParams.get('token')}`, 'Content-Type': 'application/json' };
    const response = await fetch(`${origin}/api${path}`, { method, headers, body: JSON.stringify(body) });
    if (!response.ok) throw new Error(`${method} ${path}: ${await response.text()}`);
    return response;
  }

  async call<Answer>(method: string, path: string, body?: unknown): Promise<Answer> {
    return (await this.send(method, path, body)).json() as Promise<Answer>;
  }

  beginImport(archive: string): Watch {
    let isOver = false;
    const end = (): unknown => (isOver = true);
    this.call('POST', '/cases', { kind: 'archive', origin: { path: archive } }).then(end, end);
    return async () => (isOver ? 'over' : 'import');
  }

  async beginRun(caseId: string): Promise<Watch> {
    await this.call('POST', `/cases/${caseId}/runs`, {});
    const staging = join(this.library, 'staging');
    let isWritten = false;
    return async () => {
      const [run] = await this.call<QueuedRun[]>('GET', '/queue');
      if (!run) return 'over';
      isWritten ||= namesIn(staging).some((name) => existsSync(join(staging, name, 'results', 'report.pdf')));
      return isWritten ? 'filing' : (PHASE_OF_STAGE[run.progress?.stage ?? ''] ?? 'other');
    };
  }
}

/** Follows work to its end, and gives the milliseconds that it spent in each phase. */
export async function timePhases(watch: Watch): Promise<Partial<Record<string, number>>> {
  const spent: Record<string, number> = {};
  for (let phase = await watch(); phase !== 'over';) {
    const [started, before] = [performance.now(), phase];
    await sleep(POLL_MS);
    phase = await watch();
    spent[before] = (spent[before] ?? 0) + performance.now() - started;
  }
  return spent;
}
