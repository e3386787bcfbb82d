import { csvOf, settingCell, textCell } from '../library/cohort-csv.ts';
import { readSummary } from '../library/indices.ts';
import type { BatchRow } from '../model/batch.ts';
import { LIBRARY_INDICES, partOfIndex, PARTS } from '../model/library-indices.ts';
import type { Summary } from '../model/summary.ts';
import { settingColumns } from '../model/sweep.ts';
import type { Batch } from './batch.ts';

type Numbers = Record<string, number>;

/** One set for the run or, if it has aneurysms or kidneys, one for each of those. */
function numbersOf(summary: Summary): Numbers[] {
  const part = PARTS.find((each) => summary[`${each}s`]?.length);
  const read = LIBRARY_INDICES.map((index) => ({ key: index.key, values: index.read(summary) }));
  return Array.from({ length: part ? summary[`${part}s`]!.length : 1 }, (_, at) => {
    const entries = read.map(({ key, values }) => [key, values[partOfIndex(key) ? at : 0]]);
    return { ...(part && { [part]: at + 1 }), ...Object.fromEntries(entries.filter(([, x]) => Number.isFinite(x))) };
  });
}

/** Every run with its swept values, how it ended, the checks that it did not pass, and each index that any run has. */
export async function resultsCsv({ record, runs, home }: Batch): Promise<string> {
  const rows: (BatchRow & { key?: string; doubts?: string; numbers?: Numbers })[] = [];
  for (const run of runs) {
    const summary = run.state === 'done' && (await readSummary(home.resultsOf(run)).catch(() => undefined));
    if (!summary) {
      rows.push(summary === false ? run : { ...run, message: 'Its results have been removed.' });
      continue;
    }
    const doubts = summary.checks.flatMap(({ name, level }) => (level === 'ok' ? [] : `${name} (${level})`)).join(', ');
    rows.push(...numbersOf(summary).map((numbers) => ({ ...run, doubts, numbers })));
  }
  rows.push(...(record.refused ?? []));
  const fields = settingColumns(rows);
  const keys = [...PARTS, ...LIBRARY_INDICES.map(({ key }) => key)].filter((key) =>
    rows.some(({ numbers }) => numbers?.[key] !== undefined),
  );
  return csvOf([
    ['run', 'case', ...fields, 'state', 'message', 'doubts', ...keys],
    ...rows.map(({ key = '', name, settings, state, message = '', doubts = '', numbers }) => [
      ...[key, name].map(textCell),
      ...fields.map((field) => settingCell(settings?.[field])),
      state,
      ...[message, doubts].map(textCell),
      ...keys.map((index) => numbers?.[index]),
    ]),
  ]);
}
