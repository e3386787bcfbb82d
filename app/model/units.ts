import { InputError } from './errors.ts';
import { quoted } from './quoted.ts';
import { readUnit, type Dimension } from './unit-expression.ts';

const QUANTITIES = {
  length: { dimension: [0, 1, 0], example: '0.5 mm' },
  time: { dimension: [0, 0, 1], example: '0.8 s' },
  flow: { dimension: [0, 3, -1], example: '4 mL/s' },
  pressure: { dimension: [1, -1, -2], example: '90 mmHg' },
  density: { dimension: [1, -3, 0], example: '1060 kg/m3' },
  viscosity: { dimension: [1, -1, -1], example: '3.5 cP' },
  resistance: { dimension: [1, -4, -1], example: '1500 dyn s/cm5' },
  capacitance: { dimension: [-1, 4, 2], example: '0.5 mL/mmHg' },
  permeability: { dimension: [-1, 3, 1], example: '4e-5 cm3 s/g' },
  'specific permeability': { dimension: [0, 2, 0], example: '100 mD' },
  volume: { dimension: [0, 3, 0], example: '5 mL' },
  storativity: { dimension: [-1, 1, 2], example: '1e-8 cm s2/g' },
  'support stiffness': { dimension: [1, -2, -2], example: '0.1 kPa/mm' },
  'slip coefficient': { dimension: [1, -2, -1], example: '100 Pa s/m' },
} satisfies Record<string, { dimension: Dimension; example: string }>;

export type QuantityKind = keyof typeof QUANTITIES;

export const quantityExample = (kind: QuantityKind): string => QUANTITIES[kind].example;

/** In characters. It also bounds the nesting of a unit's brackets. */
const LONGEST_QUANTITY = 200;

const NUMBER_THEN_UNIT = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)(?:\s*[x×*·]\s*10\^([+-]?\d+))?\s*(.*)$/is;

/** Folds µ, ³, ⁻⁵, the minus sign and no-break spaces to plain forms. A superscript becomes a power: 10³ is not 103. */
const plainText = (text: string): string =>
  text
    .replace(/[⁺⁻]?[⁰¹²³⁴-⁹]+/g, '^$&')
    .normalize('NFKC')
    .replace(/[−–‐]/g, '-')
    .replace(/\p{Cf}/gu, '')
    .trim();

const sameDimension = (a: Dimension, b: Dimension): boolean => a.every((power, axis) => power === b[axis]);

/** The SI value of a number with its unit, such as "240 mL/min". Throws an InputError that says what is wrong. */
export function parseQuantity(text: unknown, kind: QuantityKind): number {
  const { dimension, example } = QUANTITIES[kind];
  const refuse = (cause: string): InputError =>
    new InputError(`${quoted(text)} ${cause}. Write a ${kind} with its unit, such as "${example}".`);

  if (typeof text === 'number') throw refuse('has no unit');
  const match = typeof text === 'string' && text.length <= LONGEST_QUANTITY && NUMBER_THEN_UNIT.exec(plainText(text));
  if (!match) throw refuse('is not a number followed by a unit');
  const [, digits, exponent = '0', unit] = match;
  if (unit === '') throw refuse('has no unit');
  if (/^(?!1\s*\/)[,.']?\d/.test(unit)) throw refuse('is ambiguous: use a decimal point and no thousands separator');

  const readings = readUnit(unit);
  if (readings.length === 0) throw refuse(`has the unknown unit "${unit}"`);
  const reading = readings.find((candidate) => sameDimension(candidate.dimension, dimension));
  if (!reading) {
    const actual = Object.entries(QUANTITIES).find(
      // An area is seldom meant as a permeability.
      ([name, other]) => name !== 'specific permeability' && sameDimension(other.dimension, readings[0].dimension),
    );
    throw refuse(actual ? `is a ${actual[0]}, not a ${kind}` : `is not a ${kind}`);
  }
  const value = Number(digits) * 10 ** Number(exponent) * reading.factor;
  if (!Number.isFinite(value)) throw refuse('is too large');
  return value;
}

export function isQuantity(text: unknown, kind: QuantityKind): boolean {
  try {
    return Number.isFinite(parseQuantity(text, kind));
  } catch {
    return false;
  }
}

/** An SI value in another unit: `inUnit(133.322, 'mmHg')` is 1. */
export const inUnit = (value: number, unit: string): number => value / readUnit(unit)[0].factor;

export type LengthUnit = 'mm' | 'cm' | 'm';

export const MILLIMETRES_PER: Record<LengthUnit, number> = { mm: 1, cm: 10, m: 1000 };
