import { requireWithin } from '../../app/model/limits.ts';
import { fileError } from './files.ts';
import { isMissingNumber, isNumber, plainCell } from './number-table.ts';
import { filledCells, type Row, type Table } from './table.ts';
import { countOf, readTextFile } from './text.ts';

/** In order of preference, since a comma may also be a decimal mark and a space may group thousands. */
const SEPARATORS = [';', '|', '\t', ' ', ','];
const SAMPLED_LINES = 200;
const COMMENT = /^\s*"?(#|%|\/\/|```)/;

/** Between spaces, a unit in brackets stays with its name. */
const WORD = /(?:"[^"]*"|[^\s"])+(?:\s+[([][^()[\]]{0,40}[)\]])?/g;

function splitOutsideQuotes(line: string, separator: string): string[] {
  if (!line.includes('"')) return line.split(separator);
  const cells = [''];
  line.split('"').forEach((stretch, at) => {
    const [first, ...rest] = at % 2 === 1 ? [stretch] : stretch.split(separator);
    cells[cells.length - 1] += first;
    cells.push(...rest);
  });
  return cells;
}

const cellsOf = (line: string, separator: string): string[] =>
  (separator === ' ' ? (line.match(WORD) ?? []) : splitOutsideQuotes(line, separator)).map((cell) =>
    cell.trim().replaceAll('"', '').replace(/^'|'$/g, ''),
  );

/** The separator that finds two numbers on the most lines. */
function detectSeparator(lines: string[]): string {
  const scores = SEPARATORS.map((separator) => {
    const isSpace = separator.trim() === '';
    const fits = (cells: string[]): boolean =>
      cells.filter(isNumber).length >= 2 && !(isSpace && cells.some((cell) => /^,|,$/.test(cell)));
    return lines.filter((line) => fits(cellsOf(line, separator))).length;
  });
  const best = Math.max(...scores);
  if (best > 0) return SEPARATORS[scores.indexOf(best)];
  return [';', '\t', ','].find((separator) => lines.at(-1)?.includes(separator)) ?? ' ';
}

function linesOf(path: string): string[] {
  const text = readTextFile(path).replaceAll('\x1a', '');
  // Old programs pad a file's end with zeros.
  const end = text.includes('\0') ? text.indexOf('\0') : text.length;
  if (/[^\0\s]/.test(text.slice(end))) throw fileError(path, 'this is not a text file. Save it as CSV or as .xlsx.');
  requireWithin('rows', countOf('\n', text), path);
  return text
    .slice(0, end)
    .split('\n')
    .map((content) => {
      requireWithin('lineLength', content.length, path);
      // A remark may follow the numbers.
      return plainCell(content).replace(/(\d)\s+#(?![A-Z/0]+[!?]|N\/A).*/, '$1');
    });
}

/** A CSV file, or any text in columns. */
export function readTextTable(path: string): Table {
  const lines = linesOf(path);
  const separator = detectSeparator(
    lines.filter((line) => /\d/.test(line) && !COMMENT.test(line)).slice(-SAMPLED_LINES),
  );
  let cellCount = 0;
  const rows = lines.map((line, at): Row => {
    const cells = cellsOf(line, separator);
    cellCount += cells.length;
    requireWithin('cells', cellCount, path);
    // "#N/A" and "####" are a spreadsheet's failures, and no comments.
    const isFailure =
      cells.length > 1 && (isMissingNumber(cells[0]) || (/^#{4,}$/.test(cells[0]) && isNumber(cells[1])));
    return { place: `line ${at + 1}`, cells, isComment: COMMENT.test(line) && !isFailure };
  });
  return { separator, rows: rows.filter((row, at) => filledCells(row).length > 0 && /[^\s,;|"]/.test(lines[at])) };
}
