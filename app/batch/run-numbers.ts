import { createHash } from 'node:crypto';
import { readSummary } from '../library/indices.ts';
import { LIBRARY_INDICES, partOfIndex, PARTS, type Part } from '../model/library-indices.ts';
import type { Summary } from '../model/summary.ts';

export type Numbers = Record<string, number>;

/** Every key that a run's numbers can have, with each index followed by the ends of its error bar. */
export const NUMBER_KEYS = [...PARTS, ...LIBRARY_INDICES.flatMap(({ key }) => [key, `${key}.low`, `${key}.high`])];

/** Error bars number the parts, and the stenoses from the tightest. */
const rangeKeyOf = (key: string, part: Part | undefined, at: number): string =>
  part ? key.replace('.', `[${at}].`) : key.replace(/^stenosis\./, 'stenoses[0].');

/** One set for the run or, if it has aneurysms or kidneys, one for each of those. */
export function numbersOf(summary: Summary): Numbers[] {
  const part = PARTS.find((each) => summary[`${each}s`]?.length);
  const read = LIBRARY_INDICES.map((index) => ({ key: index.key, values: index.read(summary) }));
  const ranges = new Map(summary.errorBars?.indices.map((range) => [range.key, range]));
  return Array.from({ length: part ? summary[`${part}s`]!.length : 1 }, (_, at) => {
    const entries = read.flatMap(({ key, values }) => {
      const { low, high } = ranges.get(rangeKeyOf(key, partOfIndex(key), at)) ?? {};
      return Object.entries({ [key]: values[partOfIndex(key) ? at : 0], [`${key}.low`]: low, [`${key}.high`]: high });
    });
    return { ...(part && { [part]: at + 1 }), ...Object.fromEntries(entries.filter(([, x]) => Number.isFinite(x))) };
  }) as Numbers[];
}

/** The same for two folders of results only if all their numbers are. Undefined if the folder holds none. */
export async function hashNumbers(results: string): Promise<string | undefined> {
  try {
    return createHash('sha256')
      .update(JSON.stringify(numbersOf(await readSummary(results))))
      .digest('hex');
  } catch {
    return undefined;
  }
}
