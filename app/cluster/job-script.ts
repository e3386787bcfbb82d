import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { SlurmSettings } from '../model/slurm.ts';
import type { StopStage } from '../model/stages.ts';
import { quote } from './shell.ts';

/** Lines that Hemodesk adds to a job's log, which outlives Slurm's memory of the job. */
export const LOG_MARKS = { started: 'hemodesk-started', exit: 'hemodesk-exit', cancelled: 'hemodesk-cancelled' };

/** Jobs that ask for the same resources. The nth reads NAME-n.json, and writes NAME-n/ and NAME-n.log. */
export interface Submission {
  name: string;
  count: number;
  usesMpi: boolean;
  until?: StopStage;
}

/** Beside the sources this is a .ts file, and in dist/ a .js file. */
const THIS_PROGRAM = fileURLToPath(new URL(`../cli/main${extname(import.meta.url)}`, import.meta.url));

/** Quotes group words, and a leading ~/ is the home folder. Nothing else has a meaning. */
function commandOf({ command, ssh }: SlurmSettings): string {
  if (!command) return ssh ? 'hemodesk' : `ELECTRON_RUN_AS_NODE=1 ${quote(process.execPath)} ${quote(THIS_PROGRAM)}`;
  return (command.match(/(?:[^\s"']|"[^"]*"|'[^']*')+/g) ?? [])
    .map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'))
    .map((word) => (word.startsWith('~/') ? `"$HOME"${quote(word.slice(1))}` : quote(word)))
    .join(' ');
}

const processesOf = ({ cores = 1, ranks = cores }: SlurmSettings, { usesMpi }: Submission): number =>
  usesMpi ? ranks : cores;

/** It starts in the batch's folder. All its runs share one cache, which also holds their checkpoints. */
export function jobScript(settings: SlurmSettings, submission: Submission): string {
  const { name, count, until } = submission;
  const options = `--cache cache --threads ${processesOf(settings, submission)}${until ? ` --until ${quote(until)}` : ''}`;
  return [
    '#!/bin/sh',
    'umask 077',
    `run=${quote(name)}-${count > 1 ? '"$SLURM_ARRAY_TASK_ID"' : '0'}`,
    `echo ${LOG_MARKS.started}`,
    `${commandOf(settings)} run "$run.json" --out "$run" ${options}`,
    'code=$?',
    `echo "${LOG_MARKS.exit} $code"`,
    'exit "$code"',
    '',
  ].join('\n');
}

/** `hemodesk run` starts its MPI ranks itself, so those are tasks; threads are the cores of one task. */
export function sbatchOptions(settings: SlurmSettings, submission: Submission): string[] {
  const { name, count, usesMpi } = submission;
  const processes = processesOf(settings, submission);
  const options = {
    array: count > 1 ? `0-${count - 1}` : undefined,
    output: `${name}-${count > 1 ? '%a' : 0}.log`,
    'open-mode': 'append',
    ...(usesMpi ? { ntasks: processes } : { nodes: 1, ntasks: 1, 'cpus-per-task': processes }),
    partition: settings.partition,
    account: settings.account,
    time: settings.time,
    mem: settings.memory,
  };
  return Object.entries(options).flatMap(([key, value]) => (value === undefined ? [] : `--${key}=${value}`));
}
