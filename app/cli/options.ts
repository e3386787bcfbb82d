import { InvalidArgumentError, Option, type Command } from 'commander';
import { MOST_THREADS } from '../model/slurm.ts';
import { STOP_STAGES } from '../model/stages.ts';

export const wholeNumber =
  (least: number, most: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };

/** An unset shell variable must not come to mean the current folder. */
export function folder(text: string): string {
  if (text === '') throw new InvalidArgumentError('Give the path of a folder.');
  return text;
}

export const threadsOption = (): Option =>
  new Option('--threads <n>', 'threads of the solver, or its ranks with PETSc (default: all cores)').argParser(
    wholeNumber(1, MOST_THREADS),
  );

export const withRunOptions = (command: Command): Command =>
  command
    .addOption(new Option('--until <stage>', 'stop after this stage').choices(STOP_STAGES))
    .addOption(new Option('--error-bars', 'give each index a range, from about six more runs').conflicts('until'))
    .addOption(threadsOption())
    .option('--library <dir>', 'also file the run in this library', folder);
