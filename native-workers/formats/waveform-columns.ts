import { fileError } from './files.ts';
import { isMissingNumber, isNumber } from './number-table.ts';
import { filledCells, type Cell, type Row, type Table } from './table.ts';
import { readTextTable } from './text-table.ts';
import { roleOfColumn, unitsIn, type WaveformUnits } from './waveform-units.ts';
import { isWorkbook, readSheets } from './xlsx.ts';

export const TWO_COLUMNS =
  'A waveform has two columns, time and flow (or, for a wall, pressure); beside other columns, they need those names.';

export type WaveformQuantity = 'flow' | 'pressure';

/** Column names are looked for among this many rows. */
const LONGEST_HEADING = 500;

const textOf = (cell: Cell | undefined): string => (typeof cell === 'string' ? cell : '');
const lineOf = (row: Row): string => row.cells.map(textOf).join(' | ');
/** A title's figures, as in "mean 4 mL/s, 800 ms", say nothing of the columns. */
const hasFigures = (text: string): boolean => /\d[\s|]+[a-zμ]/i.test(text.replace(/m\^?3/g, 'm'));
const numberCount = ({ cells, isComment }: Row): number => (isComment ? 0 : cells.filter(isNumber).length);

/** The last row above the numbers that names both a time and a flow, or -1. */
function findNames(rows: Row[]): number {
  const top = rows.slice(0, LONGEST_HEADING);
  const numbers = top.findIndex((row) => numberCount(row) >= 2 && filledCells(row).every(isNumber));
  return top.slice(0, numbers < 0 ? undefined : numbers).findLastIndex((row) => {
    const roles = row.cells.some(isNumber)
      ? []
      : filledCells(row)
          .slice(0, 100)
          .map((cell) => roleOfColumn(textOf(cell)));
    return roles.includes('time') && (roles.includes('flow') || roles.includes('velocity'));
  });
}

/** A first row with a bad or missing number must not pass for part of the heading. */
function isSpoiltRow(row: Row): boolean {
  const cells = filledCells(row);
  if (row.isComment || cells.some((cell) => /[:=]/.test(textOf(cell)))) return false;
  return isNumber(cells.at(-1)!) || (cells.length === 2 && isNumber(cells[0])) || cells.some(isMissingNumber);
}

function firstSample(rows: Row[]): number {
  const names = findNames(rows);
  // Below the names, only units and rules can come before the samples.
  const isSample = (row: Row): boolean =>
    names < 0
      ? numberCount(row) >= 2 && filledCells(row).every(isNumber)
      : !row.isComment && row.cells.some((cell) => isNumber(cell) || isMissingNumber(cell) || /^\d/.test(textOf(cell)));
  const found = rows.findIndex((row, at) => at > names && isSample(row));
  let first = found < 0 ? rows.findIndex((row, at) => at > names && numberCount(row) > 0) : found;
  if (first < 0) return rows.length;
  while (first > names + 1 && isSpoiltRow(rows[first - 1])) first--;
  return first;
}

/** Of a workbook's sheets, the one that holds a waveform, be it a faulty one. */
function chooseSheet(path: string): Table {
  const sheets = readSheets(path).filter(({ rows }) => rows.length > 0);
  const tables = sheets.filter(({ rows }) => rows.filter((row) => numberCount(row) > 0).length >= 3);
  const named = tables.filter(({ rows }) => findNames(rows) >= 0);
  const paired = tables.filter(({ rows }) => rows.filter((row) => numberCount(row) >= 2).length >= 3);
  const candidates = [named, paired].find((found) => found.length > 0) ?? [tables[0] ?? sheets[0] ?? { rows: [] }];
  if (candidates.length === 1) return candidates[0];
  const names = candidates.slice(0, 6).map(({ name }) => `"${name}"`);
  throw fileError(path, `sheets ${names.join(', ')} could each be the waveform. Hide or delete all but one.`);
}

/** Each column's name, which may take up the last two rows of the heading, as where units have their own. */
function columnNames(heading: Row[], cellsOf: (row: Row) => Cell[]): string[] {
  const named = heading.filter((row) => /\p{L}/u.test(lineOf(row)));
  const end = findNames(named) + 1 || named.length;
  const [own = [], above = [], below = []] = [end - 1, end - 2, end].map((at) => named[at] && cellsOf(named[at]));
  const isAligned = (cells: Cell[]): boolean =>
    cells.filter(Boolean).length > 1 &&
    cells.length >= own.length &&
    !cells.some((cell) => isNumber(cell) || hasFigures(textOf(cell)));
  const mayNameToo = findNames(named) < 0 || findNames(named.slice(end - 2, end - 1)) === 0;
  const lines = isAligned(below) ? [own, below] : isAligned(above) && mayNameToo ? [own, above] : [own];
  return lines.at(-1)!.map((_, column) =>
    lines
      .map((cells) => textOf(cells[column]))
      .join(' ')
      .trim(),
  );
}

function onlyColumn(path: string, names: string[], role: 'time' | WaveformQuantity): number {
  const roles = names.map(roleOfColumn);
  // A velocity stands in for a flow's shape.
  const wanted = role === 'flow' && !roles.includes(role) ? 'velocity' : role;
  const found = names.filter((_, column) => roles[column] === wanted);
  if (found.length === 1) return roles.indexOf(wanted);
  const quoted = found.slice(0, 6).map((name) => `"${name.slice(0, 40)}"`);
  throw fileError(
    path,
    found.length === 0
      ? `no column is named as the ${role}. ${TWO_COLUMNS}`
      : `columns ${quoted.join(', ')} could each be the ${role}. Keep one of them.`,
  );
}

function misshapen(path: string, row: Row, expected: string): Error {
  const cells = filledCells(row)
    .slice(0, 6)
    .map((cell) => (typeof cell === 'object' ? '?' : String(cell).slice(0, 30)));
  return fileError(path, `${row.place} does not hold ${expected} (it reads as ${cells.join(' | ')}). ${TWO_COLUMNS}`);
}

interface Columns {
  /** Each has a time, then a flow. */
  rows: Row[];
  units: WaveformUnits;
}

function fromNamedColumns(
  path: string,
  names: string[],
  samples: Row[],
  of: WaveformQuantity,
  separator?: string,
): Columns {
  const [time, flow] = [onlyColumn(path, names, 'time'), onlyColumn(path, names, of)];
  // In a text file, a number that is split at its comma, or a gap between spaces, shifts the cells after it.
  const isShifted = ({ cells }: Row): boolean =>
    cells.some((cell, column) => column > 0 && cell !== '' && !names[column]) ||
    (separator === ' ' && cells.length < names.length);
  const shifted = separator && samples.find(isShifted);
  if (shifted) throw misshapen(path, shifted, 'one cell under each name');
  const rows = samples.map((row) => ({ ...row, cells: [row.cells[time] ?? '', row.cells[flow] ?? ''] }));
  return {
    rows: rows.filter((row) => filledCells(row).length > 0),
    units: unitsIn(path, [names[time]], [names[flow]]),
  };
}

function fromTwoColumns(path: string, heading: Row[], samples: Row[], of: WaveformQuantity): Columns {
  const odd = samples.find((row) => filledCells(row).length !== 2);
  if (odd) throw misshapen(path, odd, 'two numbers');
  const names = columnNames(heading, filledCells);
  const [first, second] = names.length === 2 ? names.map(roleOfColumn) : [];
  if (second === 'pressure' && of === 'flow')
    throw fileError(path, `its column "${names[1].slice(0, 40)}" is a pressure. Give a flow or a velocity.`);
  const isReversed = second === 'time' && first !== 'time';
  const rows = samples.map((row) => ({ ...row, cells: isReversed ? filledCells(row).reverse() : filledCells(row) }));
  // The line above the last is more often a title.
  const lines = heading
    .map(lineOf)
    .filter((line) => /\p{L}/u.test(line))
    .slice(-2)
    .reverse()
    .filter((line, at) => at === 0 || !hasFigures(line))
    .map((line) => line.replaceAll(' | ', ' '));
  const [time = '', flow = ''] = names.length !== 2 ? [] : isReversed ? names.toReversed() : names;
  // A column with a unit of its own, such as cm/s, does not take a title's.
  return { rows, units: unitsIn(path, [time, ...lines], flow.includes('/') ? [flow] : [flow, ...lines]) };
}

/** The cells of time and flow in a text file or a workbook, and the units that its heading gives them. */
export function readWaveformColumns(path: string, of: WaveformQuantity): Columns & Pick<Table, 'separator'> {
  const { rows, separator } = isWorkbook(path) ? chooseSheet(path) : readTextTable(path);
  const first = firstSample(rows);
  const [heading, samples] = [
    rows.slice(0, first).slice(-LONGEST_HEADING),
    rows.slice(first).filter((row) => !row.isComment),
  ];
  const names = columnNames(heading, ({ cells }) =>
    separator === ' ' ? cells.filter((cell) => !/^[#%]$/.test(textOf(cell))) : cells,
  );
  // Spaces may also part the words of one name, and a comment's commas its clauses.
  const isLoose = separator === ' ' || heading.at(-1)?.isComment;
  const roles = names.map(roleOfColumn);
  const hasNames = findNames(heading) >= 0 || (of === 'pressure' && roles.includes('time') && roles.includes(of));
  const isNamed = hasNames && samples.length > 0 && (!isLoose || samples[0].cells.length === names.length);
  const hasRoom = names.length > 2 || separator === undefined;
  const isWide = names.filter(Boolean).length > 2 || (hasRoom && samples.some((row) => filledCells(row).length > 2));
  const columns =
    isNamed && isWide
      ? fromNamedColumns(path, names, samples, of, separator)
      : fromTwoColumns(path, heading, samples, of);
  return { ...columns, separator };
}
