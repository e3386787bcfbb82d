import { partOfIndex, PARTS } from '../model/library-indices.ts';
import { doubtsOf, readableName, type CaseQuery, type CaseRow } from '../model/library-query.ts';

/** Users' text as one cell that no spreadsheet takes for a formula, whichever separator it expects. */
const textCell = (text: string): string =>
  `"${text.replace(/(^|[;\t\r\n])(?=\s*[=+\-@＝＋－＠])/g, "$1'").replaceAll('"', '""')}"`;

/** The byte-order mark makes Excel read it as UTF-8. */
export function cohortCsv({ columns = [] }: CaseQuery, rows: CaseRow[]): string {
  const parts = PARTS.filter(
    (part) => columns.some((key) => partOfIndex(key) === part) || rows.some((row) => row[part]),
  );
  const header = ['case', 'patient', 'tags', 'doubts', ...parts, ...columns];
  const lines = rows.map((row) => [
    ...[row.name, readableName(row.patientName ?? ''), row.tags.join(', '), doubtsOf(row).join(', ')].map(textCell),
    ...parts.map((part) => row[part]),
    ...row.values,
  ]);
  return `\uFEFF${[header, ...lines].map((cells) => `${cells.join(',')}\r\n`).join('')}`;
}
