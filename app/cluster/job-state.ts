import type { Outcome } from '../model/batch.ts';
import { STAGE_TITLES } from '../model/stages.ts';
import { LOG_MARKS } from './job-script.ts';

/** A job as `squeue` lists it. */
export interface Listed {
  state: string;
  reason: string;
}

const RESUMES = 'Submit it again, and it goes on from its last checkpoint.';

/** Slurm's own endings, by its name for the state and by what it writes in the log. */
const ENDINGS: [state: RegExp, log: RegExp, Outcome][] = [
  [
    /^(TIMEOUT|DEADLINE)$/,
    /DUE TO TIME LIMIT/,
    { state: 'failed', message: `Slurm stopped the job at its time limit. ${RESUMES}` },
  ],
  [
    /^OUT_OF_MEMORY$/,
    /oom[-_]kill|Exceeded job memory limit/i,
    { state: 'failed', message: `The job ran out of memory. Ask for more. ${RESUMES}` },
  ],
  [/^(NODE_FAIL|BOOT_FAIL)$/, /DUE TO NODE FAILURE/, { state: 'failed', message: `The job’s node failed. ${RESUMES}` }],
  [
    /^PREEMPTED$/,
    /DUE TO PREEMPTION/,
    { state: 'failed', message: `Slurm gave the job’s node to another job. ${RESUMES}` },
  ],
  [
    /^(CANCELLED|REVOKED)$/,
    new RegExp(`\\*\\*\\* JOB .* CANCELLED AT|^${LOG_MARKS.cancelled}$`, 'm'),
    { state: 'cancelled', message: `The job was cancelled. ${RESUMES}` },
  ],
];

/** A state that is not known here counts as alive, so that no job is ever given up while it runs. */
export const isAlive = ({ state }: Listed): boolean =>
  !/^(COMPLETED|FAILED)$/.test(state) && !ENDINGS.some(([ended]) => ended.test(state));

const isProgress = (line: string): boolean =>
  line.startsWith('Resumed from') ||
  Object.values(STAGE_TITLES).some((title) => line === title || line.startsWith(`${title}: `));

/** What a job's entry in the queue and the end of its log say. `done` means that its results are there to collect. */
export function outcomeOfJob(listed: Listed | undefined, wholeLog: string): Outcome {
  // A job that Slurm queued again has the log of its earlier try too.
  const log = wholeLog.split(`${LOG_MARKS.started}\n`).at(-1)!;
  const code = new RegExp(`${LOG_MARKS.exit} (\\d+)$`, 'm').exec(log)?.[1];
  const lines = log.split('\n').filter((line) => line.trim() && !line.startsWith('hemodesk-'));
  if (code === '0' || listed?.state === 'COMPLETED') return { state: 'done' };
  if (listed && isAlive(listed)) {
    if (/^(RUNNING|COMPLETING)$/.test(listed.state)) return { state: 'running', message: lines.findLast(isProgress) };
    return { state: 'queued', message: listed.reason === 'None' ? undefined : `Slurm’s reason: ${listed.reason}` };
  }
  const ending =
    ENDINGS.find(([state]) => state.test(listed?.state ?? '')) ?? ENDINGS.find(([, says]) => says.test(log));
  if (ending) return ending[2];
  const said = lines
    .filter((line) => !isProgress(line))
    .slice(-8)
    .map((line) => line.replace(/^[\da-f]+-\d+\.json: /, ''))
    .join('\n');
  const failed = (...sentences: string[]): Outcome => ({ state: 'failed', message: sentences.join('\n').trim() });
  if (code === '126' || code === '127') {
    return failed('Hemodesk could not be started on the node. Give its full path as the remote command.', said);
  }
  if (said && code === '2') return { state: 'refused', message: said };
  if (said && code === '1') return failed(said);
  if (code) return failed(`The job died with exit code ${code}. ${RESUMES}`, said);
  if (wholeLog.trim()) return failed(`The job died before it finished. ${RESUMES}`, said);
  return failed(
    'The job left the queue and wrote no log. Either it was cancelled before it began, or its node cannot write to the remote folder.',
  );
}
