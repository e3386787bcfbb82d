import { csvOf, settingCell, textCell } from '../library/cohort-csv.ts';
import { readSummary } from '../library/indices.ts';
import type { BatchRow } from '../model/batch.ts';
import { settingColumns } from '../model/sweep.ts';
import type { Batch } from './batch.ts';
import { NUMBER_KEYS, numbersOf, type Numbers } from './run-numbers.ts';

/** Every run with its swept values, how it ended, the checks that it did not pass, and each index that any run has. */
export async function resultsCsv(batch: Batch): Promise<string> {
  const { record, runs, home } = batch;
  const rows: (BatchRow & { key?: string; doubts?: string; numbers?: Numbers })[] = [];
  for (const run of runs) {
    const summary = run.state === 'done' && (await readSummary(home.resultsOf(run)).catch(() => undefined));
    if (!summary) {
      rows.push(summary === false ? run : { ...run, message: 'Its results have been removed.' });
      continue;
    }
    const doubts = summary.checks.flatMap(({ name, level }) => (level === 'ok' ? [] : `${name} (${level})`)).join(', ');
    const message = batch.messageOf(run);
    rows.push(...numbersOf(summary).map((numbers) => ({ ...run, message, doubts, numbers })));
  }
  rows.push(...(record.refused ?? []));
  const fields = settingColumns(rows);
  const keys = NUMBER_KEYS.filter((key) => rows.some(({ numbers }) => numbers?.[key] !== undefined));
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
