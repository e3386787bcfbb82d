import { parseCase } from './case.ts';
import { InputError } from './errors.ts';
import { keysOf, valueOf, withValues, type Field } from './fields.ts';
import { requireModestJson } from './limits.ts';
import { quoted } from './quoted.ts';

/** One setting of a sweep, and its values as they are typed: `3 mL/s, 4 mL/s`. */
export interface Axis {
  field: Field;
  values: string;
}

/** One combination of values. */
export interface SweepPoint<Document> {
  settings: Record<Field, string>;
  document: Document & { name: string };
  /** Why it cannot be run. */
  problem?: string;
}

const MOST_POINTS = 1000;
const FIELD = /^[a-z]\w*(\.[a-z]\w*|\[(0|[1-9]\d{0,2})\]){0,8}$/i;
const EXAMPLE = 'inlets[0].flow=3 mL/s,4 mL/s';
/** The value that leaves a key out. */
const DEFAULT = 'default';
const TAG = 'sweep: ';

/** A case with this tag shows the field as a column of the cohort table. */
export const sweepTag = (field: Field): string => TAG + field;

export const sweptFields = (tags: string[]): Field[] =>
  tags.flatMap((tag) => (tag.startsWith(TAG) && FIELD.test(tag.slice(TAG.length)) ? tag.slice(TAG.length) : []));

export function settingText(document: object, field: Field): string {
  const value = valueOf(document, field) ?? DEFAULT;
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/** The fields that any of a table's rows was swept over. */
export const settingColumns = (rows: { settings?: Record<Field, string> }[]): Field[] => [
  ...new Set(rows.flatMap(({ settings = {} }) => Object.keys(settings))),
];

export function parseAxis(text: string): Axis {
  const at = text.indexOf('=');
  if (at < 0) throw new InputError(`--set ${quoted(text)} has no "=". Write it as '${EXAMPLE}'.`);
  return { field: text.slice(0, at), values: text.slice(at + 1) };
}

/** At the commas outside brackets and quotes. */
function splitValues(text: string): string[] {
  const values = [''];
  let depth = 0;
  for (const [token] of text.matchAll(/"(?:[^"\\]|\\.)*"|[^]/g)) {
    if (token === '[' || token === '{') depth++;
    if (token === ']' || token === '}') depth--;
    if (token === ',' && depth === 0) values.push('');
    else values[values.length - 1] += token;
  }
  return values.map((value) => value.trim());
}

function readValue(field: Field, text: string): unknown {
  if (text === '') throw new InputError(`${field}: a value is empty. Give values between commas, such as "1, 2".`);
  if (text === DEFAULT) return undefined;
  requireModestJson(text, field);
  try {
    return JSON.parse(text);
  } catch {
    if (!/^["[{]/.test(text)) return text;
    throw new InputError(`${field}: ${quoted(text)} is not JSON. Close each bracket, and put text in double quotes.`);
  }
}

const isWithin = (inner: Field, outer: Field): boolean => keysOf(outer).every((key, at) => keysOf(inner)[at] === key);

function readAxis(document: object, field: Field, values: string, others: Field[]): unknown[] {
  if (!FIELD.test(field) || ['name', 'format'].includes(field)) {
    throw new InputError(`${quoted(field)} is not a setting. Give a key of the case file, such as inlets[0].flow.`);
  }
  const outer = others.find((other) => isWithin(field, other));
  if (outer) throw new InputError(`${field} is set twice, as ${outer} is swept too. Give each setting once.`);
  for (const { 1: place, index } of field.matchAll(/\[(\d+)\]/g)) {
    const list = valueOf(document, field.slice(0, index)) ?? [];
    if (Array.isArray(list) && Number(place) <= list.length) continue;
    throw new InputError(`${field}: the case has no such entry in ${field.slice(0, index)}. Entries count from 0.`);
  }
  const read = splitValues(values).map((text) => readValue(field, text));
  if (new Set(read.map((value) => JSON.stringify(value))).size === read.length) return read;
  throw new InputError(`${field}: a value is given twice. Give each once, with a decimal point and not a comma.`);
}

function pointOf<Document extends { name?: string }>(
  base: Document,
  values: Record<Field, unknown>,
): SweepPoint<Document> {
  const changed = withValues(base, values);
  const settings = Object.fromEntries(Object.keys(values).map((field) => [field, settingText(changed, field)]));
  const name = `${base.name ?? 'Case'} (${Object.values(settings).join(', ').slice(0, 120)})`;
  const point = { settings, document: { ...changed, name } };
  try {
    parseCase(changed);
    return point;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...point, problem: error.message };
  }
}

/** Every combination, with the last axis changing fastest. Refused only if none of them can be run. */
export function sweepPoints<Document extends { name?: string }>(base: Document, axes: Axis[]): SweepPoint<Document>[] {
  const fields = axes.map(({ field }) => field.trim());
  const lists = fields.map((field, at) => readAxis(base, field, axes[at].values, fields.toSpliced(at, 1)));
  const count = lists.reduce((product, { length }) => product * length, 1);
  if (count > MOST_POINTS) {
    throw new InputError(`The sweep has ${count} combinations, and the limit is ${MOST_POINTS}. Give fewer values.`);
  }
  const grid = lists.reduce<Record<Field, unknown>[]>(
    (begun, list, at) => begun.flatMap((values) => list.map((value) => ({ ...values, [fields[at]]: value }))),
    [{}],
  );
  const points = grid.map((values) => pointOf(base, values));
  if (points.every(({ problem }) => problem)) throw new InputError(points[0].problem);
  return points;
}
