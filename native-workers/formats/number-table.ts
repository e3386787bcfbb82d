import { fileError } from './files.ts';
import type { Cell, Row } from './table.ts';

type Mark = '.' | ',';

const PLAIN = /^[+-]?(\d+([.,]\d+|\.)?|[.,]\d+)([ed][+-]?\d+)?$/i;
/** 1,234.5 or 1.234,5 or 1 234,5 or 1'234.5 */
const GROUPED = /^[+-]?[1-9]\d{0,2}([., '’])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?$/;
/** What a spreadsheet or a script writes for a number that it does not have. */
const MISSING = /^(#[A-Z/0]{3,}[!?]|#N\/?[AVD]|[+-]?(nan|inf|infinity)|n\/?a)$/i;

export const isNumber = (cell: Cell): boolean =>
  typeof cell === 'number' || (typeof cell === 'string' && (PLAIN.test(cell) || GROUPED.test(cell)));

export const isMissingNumber = (cell: Cell): boolean => typeof cell === 'object' || MISSING.test(String(cell));

/** 1,234 and 1.234 are each a little over one in some countries and over a thousand in others. */
const readsTwoWays = (text: string): boolean => /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(text);

/** The decimal mark that a number shows beyond doubt, if it does. */
function provenMark(text: string): Mark | undefined {
  if (readsTwoWays(text)) return undefined;
  const [, group, decimal] = GROUPED.exec(text) ?? [];
  return (group ? (decimal ?? { '.': ',', ',': '.' }[group]) : /[.,]/.exec(text)?.[0]) as Mark | undefined;
}

interface Typed {
  text: string;
  place: string;
  column: number;
}

/** Where no number settles it, a mark is decimal only if it is the usual one beside this separator. */
function assumedMark(path: string, typed: Typed[], doubtful: Typed, separator?: string): Mark {
  const usual = separator === ';' ? ',' : '.';
  // 950 beside 1.050 is how thousands are grouped, though not in countries that part cells with commas.
  const hasHundreds =
    separator !== ',' && typed.some(({ text, column }) => column === doubtful.column && /^[+-]?[1-9]\d\d$/.test(text));
  if (doubtful.text.includes(usual) && !hasHundreds) return usual;
  const { text, place } = doubtful;
  throw fileError(
    path,
    `${place} has "${text}", which could be ${text.replace(',', '.')} or ${text.replace(/[.,]/, '')}. Save the numbers with no thousands separator, and with two decimals or four.`,
  );
}

function decimalMark(path: string, typed: Typed[], separator?: string): Mark {
  const doubtful = typed.filter(({ text }) => readsTwoWays(text));
  const proof = typed.find(({ text }) => provenMark(text));
  if (!proof && doubtful.length === 0) return '.';
  const mark = proof ? provenMark(proof.text)! : assumedMark(path, typed, doubtful[0], separator);
  const other = mark === '.' ? ',' : '.';
  const isGrouped = typed.some(({ text }) => text.includes(other) && provenMark(text) === mark);
  const odd =
    typed.find(({ text }) => provenMark(text) === other) ??
    doubtful.find(({ text }) => !isGrouped && text.includes(other));
  if (!odd) return mark;
  const usual = proof ?? doubtful[0];
  throw fileError(
    path,
    `${usual.place} has "${usual.text}" and ${odd.place} has "${odd.text}". Use one decimal mark, and no thousands separator.`,
  );
}

function describe(cell: Cell): string {
  if (typeof cell === 'object') return cell.holds;
  return cell === '' ? 'an empty cell' : `"${String(cell).slice(0, 30)}"`;
}

/** The value of every cell, as people type numbers and spreadsheets save them. One decimal mark holds throughout. */
export function numbersIn(path: string, rows: Row[], separator?: string): number[][] {
  const refuse = (place: string, cell: Cell): Error =>
    fileError(path, `${place} has ${describe(cell)} where a number should be. Correct or remove it.`);
  const typed: Typed[] = [];
  for (const { place, cells } of rows) {
    cells.forEach((cell, column) => {
      if (!isNumber(cell)) throw refuse(place, cell);
      if (typeof cell === 'string') typed.push({ text: cell, place, column });
    });
  }
  const grouping = decimalMark(path, typed, separator) === '.' ? /[, '’]/g : /[. '’]/g;
  return rows.map(({ place, cells }) =>
    cells.map((cell) => {
      const value =
        typeof cell === 'string'
          ? Number(cell.replace(grouping, '').replace(',', '.').replace(/d/i, 'e'))
          : Number(cell);
      if (!Number.isFinite(value)) throw refuse(place, cell);
      return value;
    }),
  );
}

/** Folds full-width digits, no-break spaces and typographic minus signs. A superscript stays: 10³ is not 103. */
export const plainCell = (text: string): string =>
  text
    .replace(/(?<=\d)[⁺⁻]?[⁰¹²³⁴-⁹]/g, '^$&')
    .normalize('NFKC')
    .replace(/[−–‐]/g, '-')
    .replace(/\p{Cf}/gu, '');
