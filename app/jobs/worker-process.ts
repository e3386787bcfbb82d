import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { extname } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { ComputationError, InputError } from '../model/errors.ts';
import { MESSAGE_DESCRIPTOR, SHARED_CACHE } from '../model/job.ts';
import type {
  JobKind,
  JobProgress,
  JobRequest,
  RunRequest,
  WorkerMessage,
  WorkerResult,
  WorkOrder,
} from '../model/job.ts';
import { STAGE_TITLES } from '../model/stages.ts';

export class JobCancelled extends Error {
  override name = 'JobCancelled';
  override message = 'Cancelled.';
}

/** Beside the sources this is a .ts file, and in dist/ a .js file. */
const WORKER = fileURLToPath(new URL(`../../native-workers/stages/worker${extname(import.meta.url)}`, import.meta.url));

const KEPT_OUTPUT = 16_000;
const OUT_OF_MEMORY = /out of memory|allocation failed|could not allocate|cannot allocate|bad_alloc|unable to grow/i;
const USE_LESS_MEMORY = 'Close other programs, crop the scan, or choose a coarser mesh.';

export const stageTitle = (stage: string): string => (STAGE_TITLES as Record<string, string>)[stage] ?? stage;

interface Ending {
  /** The worker's last word, if it had one. */
  message?: WorkerMessage;
  code: number | null;
  signal: NodeJS.Signals | null;
  output: string;
  stage?: string;
}

function explainCrash({ message, code, signal, output, stage }: Ending): ComputationError {
  const crash = message?.type === 'crashed' ? message : undefined;
  const job = stage ? `The step "${stageTitle(stage)}"` : 'The computation';
  const failure = (text: string): ComputationError => new ComputationError(text, { cause: crash?.stack ?? output });
  if (OUT_OF_MEMORY.test(crash?.message ?? output)) return failure(`${job} ran out of memory. ${USE_LESS_MEMORY}`);
  if (signal === 'SIGKILL') {
    return failure(`${job} was killed from outside, as the system does when memory runs out. ${USE_LESS_MEMORY}`);
  }
  const cause = crash?.message ?? /^\w*Error.*$/m.exec(output)?.[0] ?? signal ?? `exit code ${code}`;
  return failure(`${job} crashed (${cause}). This is a fault in Hemodesk; HEMODESK_DEBUG=1 shows where.`);
}

function parseMessage(line: string): WorkerMessage | undefined {
  try {
    return JSON.parse(line);
  } catch {
    // A process that is killed while writing leaves half a line.
    return undefined;
  }
}

/** Does one job in a process of its own. Settles only once that process has ended. */
export async function runInWorker<Kind extends JobKind>(
  kind: Kind,
  request: JobRequest<Kind>,
  onProgress: (progress: JobProgress) => void,
  cancel: AbortSignal,
): Promise<WorkerResult<Kind>> {
  if (cancel.aborted) throw new JobCancelled();
  const child = spawn(process.execPath, [WORKER], {
    stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
    env: {
      ...process.env,
      ELECTRON_RUN_AS_NODE: '1',
      [SHARED_CACHE]: (request as RunRequest).isCacheShared ? '1' : '',
    },
    windowsHide: true,
  });
  const kill = (): void => void child.kill('SIGKILL');
  cancel.addEventListener('abort', kill);
  const order: WorkOrder = { kind, request, parent: process.pid };
  // A worker that dies before reading its order is reported by how it ended.
  child.stdin.on('error', () => undefined).end(JSON.stringify(order));

  const ending: Ending = { code: null, signal: null, output: '' };
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text: string) => {
      ending.output = (ending.output + text).slice(-KEPT_OUTPUT);
      if (process.env.HEMODESK_DEBUG) process.stderr.write(text);
    });
  }
  createInterface(child.stdio[MESSAGE_DESCRIPTOR] as Readable).on('line', (line) => {
    const message = parseMessage(line);
    if (message?.type !== 'progress') return void (ending.message ??= message);
    ending.stage = message.progress.stage;
    if (!cancel.aborted) onProgress(message.progress);
  });
  [ending.code, ending.signal] = await once(child, 'close');
  cancel.removeEventListener('abort', kill);

  const { message, signal } = ending;
  if (message?.type === 'done') return message.result as WorkerResult<Kind>;
  // Ctrl-C reaches the worker directly, sometimes before it reaches this process.
  if (cancel.aborted || signal === 'SIGINT') throw new JobCancelled();
  if (message?.type === 'refused') throw new InputError(message.message);
  throw message?.type === 'failed' ? new ComputationError(message.message) : explainCrash(ending);
}
