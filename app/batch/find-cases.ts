import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isLibrary, namesIn } from '../library/paths.ts';
import { InputError } from '../model/errors.ts';
import { LIMITS } from '../model/limits.ts';
import { FIGURES_FILE } from '../model/report-figures.ts';
import { recordFile } from './batch.ts';

const DEEPEST = 3;
const RESULTS = ['summary.json', FIGURES_FILE];

/** Sound JSON of another kind, such as the sidecar of a NIfTI file. Anything else is for the case's reader to judge. */
function isOtherJson(path: string): boolean {
  try {
    if (statSync(path).size > LIMITS.jsonBytes.most) return false;
    const json = JSON.parse(readFileSync(path, 'utf8').trim());
    return json?.source === undefined && json?.format === undefined;
  } catch {
    return false;
  }
}

function jsonFiles(folder: string, depth: number): string[] {
  return namesIn(folder)
    .sort(new Intl.Collator('en', { numeric: true }).compare)
    .flatMap((name) => {
      const path = join(folder, name);
      if (/\.json$/i.test(name)) return RESULTS.includes(name) ? [] : path;
      if (depth === DEEPEST || !existsSync(path) || !statSync(path).isDirectory()) return [];
      return isLibrary(path) || existsSync(recordFile(path)) ? [] : jsonFiles(path, depth + 1);
    });
}

/** The case files in a folder and below it, but not in a library or in the results of a batch. */
export function findCases(given: string): { cases: string[]; passedOver: string[] } {
  const path = resolve(given);
  if (!existsSync(path)) throw new InputError(`${given} does not exist. Give a folder of case files.`);
  if (!statSync(path).isDirectory()) return { cases: [path], passedOver: [] };
  const { cases = [], passedOver = [] } = Object.groupBy(jsonFiles(path, 0), (file) =>
    isOtherJson(file) ? 'passedOver' : 'cases',
  );
  if (cases.length > 0) return { cases, passedOver };
  const cause = readdirSync(path).length === 0 ? 'is empty' : 'holds no case file (.json)';
  throw new InputError(`${given} ${cause}. Give a folder with case files in it, or in its subfolders.`);
}
