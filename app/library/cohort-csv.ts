import { partOfIndex, PARTS } from '../model/library-indices.ts';
import { doubtsOf, readableName, type CaseQuery, type CaseRow } from '../model/library-query.ts';
import { settingColumns } from '../model/sweep.ts';

/** Users' text as one cell that no spreadsheet takes for a formula, whichever separator it expects. */
export const textCell = (text: string): string =>
  `"${text.replace(/(^|[;\t\r\n])(?=\s*[=+\-@＝＋－＠])/g, "$1'").replaceAll('"', '""')}"`;

/** A swept value, which stays a number if it is one. */
export const settingCell = (text = ''): string =>
  /^(-?\d[\d.e+-]*)?$/.test(text) && Number.isFinite(Number(text)) ? text : textCell(text);

/** The byte-order mark makes Excel read it as UTF-8. */
export const csvOf = (lines: unknown[][]): string => `\uFEFF${lines.map((cells) => `${cells.join(',')}\r\n`).join('')}`;

export function cohortCsv({ columns = [] }: CaseQuery, rows: CaseRow[]): string {
  const parts = PARTS.filter(
    (part) => columns.some((key) => partOfIndex(key) === part) || rows.some((row) => row[part]),
  );
  const fields = settingColumns(rows);
  const header = ['case', 'patient', 'tags', 'doubts', ...fields, ...parts, ...columns];
  const lines = rows.map((row) => [
    ...[row.name, readableName(row.patientName ?? ''), row.tags.join(', '), doubtsOf(row).join(', ')].map(textCell),
    ...fields.map((field) => settingCell(row.settings?.[field])),
    ...parts.map((part) => row[part]),
    ...row.values,
  ]);
  return csvOf([header, ...lines]);
}
