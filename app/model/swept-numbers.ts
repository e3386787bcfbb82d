// A swept setting as a number, by which the cohort is sorted and plotted whatever units its values are written in.
import { caseSchema } from './case-schema.ts';
import { valueOf, type Field } from './fields.ts';
import { labelOfIndex } from './library-indices.ts';
import type { CaseRow } from './library-query.ts';
import { sweptFields } from './sweep.ts';

/** Those of the fields that are numbers, as a run reads them: a quantity in SI. */
export function settingNumbers(document: object, fields: Field[]): Record<Field, number> {
  const read = caseSchema.safeParse(document).data ?? {};
  const entries = fields.map((field) => {
    const value = valueOf(read, field);
    // One permeability is read as a tensor.
    return [field, Array.isArray(value) && !Array.isArray(valueOf(document, field)) ? value[0] : value];
  });
  return Object.fromEntries(entries.filter(([, value]) => typeof value === 'number'));
}

const NUMBER_AND_UNIT = /^\s*([+-]?[\d.]+(?:e[+-]?\d+)?)\s*([^\d\s.×x*·].*)?$/i;

/** The unit of the first row that shows how large its own is. */
function unitOf(field: Field, rows: CaseRow[]): { unit?: string; size: number } {
  for (const { settings, settingNumbers } of rows) {
    const [, digits, unit] = NUMBER_AND_UNIT.exec(settings?.[field] ?? '') ?? [];
    const size = (settingNumbers?.[field] ?? NaN) / Number(digits);
    if (size > 0 && Number.isFinite(size)) return { unit, size };
  }
  return { unit: 'SI', size: 1 };
}

/** Those of a plot's axes that are indices. The others are the tags of swept settings. */
export const indicesAmong = (axes: string[]): string[] => axes.filter((key) => sweptFields([key]).length === 0);

/** Gives rows that have the values of `indicesAmong(axes)` those of all the axes, and puts them in order of the first. */
export function alongAxes(axes: string[], rows: CaseRow[]): { labels: string[]; rows: CaseRow[] } {
  const readers = axes.map((key) => {
    const [field] = sweptFields([key]);
    const column = indicesAmong(axes).indexOf(key);
    if (!field) return { label: labelOfIndex(key), read: (row: CaseRow) => row.values[column] };
    const { unit, size } = unitOf(field, rows);
    return {
      label: unit ? `${field} (${unit})` : field,
      read: ({ settingNumbers = {} }: CaseRow) => (field in settingNumbers ? settingNumbers[field] / size : null),
    };
  });
  return {
    labels: readers.map(({ label }) => label),
    rows: rows
      .map((row) => ({ ...row, values: readers.map(({ read }) => read(row)) }))
      .sort((a, b) => (a.values[0] ?? 0) - (b.values[0] ?? 0)),
  };
}
