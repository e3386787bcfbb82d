import { z } from 'zod';
import { InputError } from './errors.ts';
import { quoted } from './quoted.ts';
import { didYouMean } from './spelling.ts';
import { parseQuantity, quantityExample, type QuantityKind } from './units.ts';
import type { Vec3 } from './vec3.ts';

/** The message for a value of the wrong form. */
const expected =
  (form: string) =>
  ({ input }: { input?: unknown }): string =>
    input === undefined ? `this is required. Give ${form}.` : `${quoted(input)} cannot be used. Give ${form}.`;

/** An object that refuses unknown keys. */
export function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const known = Object.keys(shape);
  const explain = (key: string): string =>
    `${quoted(key)} is an unknown key. ${didYouMean(key.slice(0, 60), known) ?? `The keys here are ${known.join(', ')}.`}`;
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? issue.keys.slice(0, 10).map(explain).join(' ')
        : expected(`an object in braces; its keys are ${known.join(', ')}`)(issue),
  });
}

export function choice<const Value extends string>(values: Value[]): z.ZodType<Value> {
  const form = `one of ${values.map((value) => `"${value}"`).join(', ')}`;
  return z.enum(values, {
    error: ({ input }) => {
      const hint = typeof input === 'string' ? didYouMean(input.slice(0, 60).normalize('NFKC'), values) : undefined;
      return `${expected(form)({ input })} ${hint ?? ''}`.trim();
    },
  });
}

export const list = <Item extends z.ZodType>(item: Item): z.ZodArray<Item> =>
  z.array(item, { error: expected('a list in square brackets') });

/** A value that passes one test, with one message for every way of failing it. */
export const valueOf = <Value>(form: string, holds: (value: unknown) => boolean): z.ZodType<Value> =>
  z.custom<Value>(holds, { error: expected(form) });

const areNumbers = (value: unknown, count: number): value is number[] =>
  Array.isArray(value) && value.length === count && value.every(Number.isFinite);

export const text = valueOf<string>('text in quotes', (value) => typeof value === 'string' && value.trim() !== '');

export const point = valueOf<Vec3>('a point as three numbers, [x, y, z]', (value) => areNumbers(value, 3));

export const direction = valueOf<Vec3>(
  'a direction as three numbers, [x, y, z], not all 0',
  (value) => areNumbers(value, 3) && Math.hypot(...value) > 0,
);

export const flag = valueOf<boolean>('true or false', (value) => typeof value === 'boolean');

export const interval = valueOf<[number, number]>(
  'two numbers, [low, high], with the lower first',
  (value) => areNumbers(value, 2) && value[0] < value[1],
);

export const box = valueOf<[Vec3, Vec3]>(
  'two opposite corners, [[x, y, z], [x, y, z]], that differ in every coordinate',
  (value) =>
    Array.isArray(value) &&
    value.length === 2 &&
    value.every((corner) => areNumbers(corner, 3)) &&
    [0, 1, 2].every((axis) => value[0][axis] !== value[1][axis]),
);

export const number = (form: string, holds: (value: number) => boolean): z.ZodType<number> =>
  valueOf(`a number ${form}`, (value) => typeof value === 'number' && Number.isFinite(value) && holds(value));

export const wholeNumber = (least: number, most: number): z.ZodType<number> =>
  valueOf(
    `a whole number from ${least} to ${most}`,
    (value) => typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most,
  );

/** A string with a unit, read as SI. */
export const quantity = (
  kind: QuantityKind,
  sign: 'positive' | 'not negative' | 'any' = 'positive',
): z.ZodType<number> =>
  z.unknown().transform((input, context) => {
    const refuse = (message: string): never => {
      context.issues.push({ code: 'custom', message, input });
      return z.NEVER;
    };
    if (input === undefined) return refuse(`this is required. Give a ${kind}, such as "${quantityExample(kind)}".`);
    try {
      const value = parseQuantity(input, kind);
      if (sign === 'any' || value > 0 || (value === 0 && sign === 'not negative')) return value;
      return refuse(`"${input}" is not physical. Give a ${kind} ${sign === 'positive' ? 'above 0' : 'of 0 or more'}.`);
    } catch (error) {
      if (error instanceof InputError) return refuse(error.message);
      throw error;
    }
  });

const CUFF_READING = /^\s*([\d.]+)\s*\/\s*([\d.]+)(.*)$/;

/** "120/80 mmHg", or the two pressures by name. */
export const cuffReading = z.preprocess(
  (given) => {
    const reading = typeof given === 'string' && CUFF_READING.exec(given);
    return reading ? { systolic: reading[1] + reading[3], diastolic: reading[2] + reading[3] } : given;
  },
  section({ systolic: quantity('pressure'), diastolic: quantity('pressure') }),
);
