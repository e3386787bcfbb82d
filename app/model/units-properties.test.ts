import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from './errors.ts';
import { inUnit, parseQuantity } from './units.ts';

const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 8, numRuns: 200 });

/** Powers of mass, length and time. */
const KINDS = {
  length: [0, 1, 0],
  time: [0, 0, 1],
  flow: [0, 3, -1],
  pressure: [1, -1, -2],
  density: [1, -3, 0],
  viscosity: [1, -1, -1],
  resistance: [1, -4, -1],
  capacitance: [-1, 4, 2],
  permeability: [-1, 3, 1],
  storativity: [-1, 1, 2],
  'slip coefficient': [1, -2, -1],
};
const BASES = [
  { kg: 1, g: 1e-3, mg: 1e-6 },
  { m: 1, cm: 1e-2, mm: 1e-3, µm: 1e-6, μm: 1e-6 },
  { s: 1, ms: 1e-3, min: 60, h: 3600 },
];

const superscript = (power) => `${power < 0 ? '⁻' : ''}${'⁰¹²³⁴'[Math.abs(power)]}`;
const kind = fc.constantFrom(...Object.keys(KINDS));
const amount = fc.double({ min: 1e-9, max: 1e9, noNaN: true });

/** A unit of some kind, spelled from base units, with its size in SI. */
const unit = fc
  .record({
    kind,
    bases: fc.tuple(...BASES.map((sizes) => fc.constantFrom(...Object.entries(sizes)))),
    raised: fc.constantFrom(
      String,
      superscript,
      (power) => `^${power}`,
      (power) => `**${power}`,
      (power) => `^(${power})`,
    ),
    times: fc.constantFrom(' ', '·', '*', '.', ' × ', '\u00a0'),
    hasSlash: fc.boolean(),
  })
  .map(({ kind, bases, raised, times, hasSlash }) => {
    const factors = bases
      .map(([symbol, size], axis) => ({ symbol, size, power: KINDS[kind][axis] }))
      .filter(({ power }) => power);
    const product = (some, sign) =>
      some.map(({ symbol, power }) => symbol + (sign * power === 1 ? '' : raised(sign * power))).join(times);
    const [above, below] = [1, -1].map((sign) =>
      product(
        factors.filter(({ power }) => sign * power > 0),
        sign,
      ),
    );
    const text = hasSlash && below ? `${above}/(${below})` : product(factors, 1);
    return { kind, text, size: factors.reduce((all, { size, power }) => all * size ** power, 1) };
  });

it('reads every spelling of a unit at its size, and converts back', () =>
  holds(amount, unit, (value, { kind, text, size }) => {
    const read = parseQuantity(`${value} ${text}`, kind);
    expect(read / (value * size)).toBeCloseTo(1, 12);
    expect(
      inUnit(
        read,
        text
          .replace(/[⁻⁰¹²³⁴]+/g, '^$&')
          .normalize('NFKC')
          .replaceAll('−', '-'),
      ) / value,
    ).toBeCloseTo(1, 12);
  }));

it('refuses a unit of another dimension, and names its kind', () =>
  holds(amount, unit, kind, (value, given, wanted) => {
    fc.pre(given.kind !== wanted);
    expect(() => parseQuantity(`${value} ${given.text}`, wanted)).toThrow(`is a ${given.kind}, not a ${wanted}`);
  }));

it('gives a finite number or a refusal for any text', () => {
  const pieces = fc
    .array(fc.constantFrom(...'1 9 e - . , / ( ) ^ ³ µ m s mL Pa per'.split(' '), ' '))
    .map((all) => `2 ${all.join('')}`);
  holds(fc.oneof(pieces, fc.string({ unit: 'binary' }), fc.constant(`1 ${'('.repeat(1e5)}`)), kind, (text, wanted) => {
    let outcome;
    try {
      outcome = parseQuantity(text, wanted);
    } catch (error) {
      outcome = error;
    }
    expect(Number.isFinite(outcome) || outcome instanceof InputError, String(outcome)).toBe(true);
  });
});
