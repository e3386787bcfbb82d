import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../model/errors.ts';
import { FIGURES_FILE, type RunFigures } from '../model/report-figures.ts';
import type { Summary } from '../model/summary.ts';
import { describeRun } from './report.ts';

const WAY_OUT = 'Give the --out folder of a finished "hemodesk run", or run the case again.';

async function readStored<Stored extends { format: 1 }>(folder: string, name: string): Promise<Stored> {
  const path = join(folder, name);
  const text = await readFile(path, 'utf8').catch(({ code }: NodeJS.ErrnoException) => {
    const isAbsent = code === 'ENOENT' || code === 'ENOTDIR';
    throw new InputError(`${path}: ${isAbsent ? 'there is no such file' : `it cannot be read (${code})`}. ${WAY_OUT}`);
  });
  let stored: Stored | null;
  try {
    stored = JSON.parse(text.trimStart());
  } catch {
    throw new InputError(`${path}: the file is damaged. ${WAY_OUT}`);
  }
  if (stored?.format !== 1) throw new InputError(`${path}: this version of Hemodesk reads only format 1. ${WAY_OUT}`);
  return stored;
}

/** What a solved run left in its folder, from which its report can be written again. */
export async function readStoredResults(folder: string): Promise<{ summary: Summary; figures: RunFigures }> {
  const summary = await readStored<Summary>(folder, 'summary.json');
  if (summary.until) {
    throw new InputError(
      `${folder}: this run stopped at "${summary.until}", so it has no report. Run it without --until.`,
    );
  }
  const figures = await readStored<RunFigures>(folder, FIGURES_FILE);
  try {
    describeRun(summary, figures);
  } catch (cause) {
    throw new InputError(`${folder}: part of summary.json or ${FIGURES_FILE} is missing. ${WAY_OUT}`, { cause });
  }
  return { summary, figures };
}
