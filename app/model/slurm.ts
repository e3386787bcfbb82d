import { z } from 'zod';
import { InputError } from './errors.ts';

/** As many as `hemodesk run --threads` takes. */
export const MOST_THREADS = 256;

const matching = (pattern: RegExp, advice: string): z.ZodString => z.string().trim().max(1000).regex(pattern, advice);
const COUNT_ADVICE = `give a whole number from 1 to ${MOST_THREADS}`;
const count = z.int(COUNT_ADVICE).min(1, COUNT_ADVICE).max(MOST_THREADS, COUNT_ADVICE);
const slurmName = matching(/^\w[\w.,@+-]*$/, 'give its name as Slurm lists it, with no spaces');

/** What is absent is left to the cluster's own defaults. */
export const slurmSettingsSchema = z
  .strictObject({
    /** Absent if this computer has `sbatch`. */
    ssh: matching(/^\w[\w.@-]*$/, 'give HOST or USER@HOST. A port or a key belongs in ~/.ssh/config'),
    partition: slurmName,
    account: slurmName,
    time: matching(/^(\d+-)?\d+(:\d\d){0,2}$/, 'give minutes, such as 90, or 1:30:00, or 2-00:00:00 for two days'),
    cores: count,
    /** Of a case that PETSc solves. */
    ranks: count,
    memory: matching(/^\d+[MGT]$/i, 'give a whole number and M, G or T, such as 16G'),
    // Slurm reads % and \ in the path of a job's log as a pattern.
    folder: matching(/^[^%\\\p{Cc}]+$/u, 'give a path without %, \\ or a line break'),
    command: matching(
      /^(?:[^"'\p{Cc}]|"[^"\p{Cc}]*"|'[^'\p{Cc}]*')+$/u,
      'give a program and its arguments on one line, and close each quote',
    ),
  })
  .partial();

export type SlurmSettings = z.output<typeof slurmSettingsSchema>;

export const DEFAULT_REMOTE_FOLDER = 'hemodesk-jobs';

/** `nameOf` gives a setting's name as the user knows it. */
export function parseSlurmSettings(given: object, nameOf: (key: keyof SlurmSettings) => string): SlurmSettings {
  const { data, error } = slurmSettingsSchema.safeParse(given);
  if (data) return data;
  const lines = error.issues.map(({ path, message }) => `${nameOf(path[0] as keyof SlurmSettings)}: ${message}.`);
  throw new InputError([...new Set(lines)].join('\n'));
}
