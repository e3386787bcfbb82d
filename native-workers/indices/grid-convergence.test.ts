import { expect, it } from 'vitest';
import { meshBand } from './grid-convergence.ts';

const SIZES = [1, 1.25, 1.7];
const bandOf = (values) => meshBand(values.map((value, level) => ({ size: SIZES[level], value })));
const ofOrder = (order) => bandOf(SIZES.map((size) => 10 + 0.2 * size ** order));

it.each([0.7, 1, 1.8])('recovers an order of %d, and the limit, from unevenly spaced meshes', (order) => {
  const band = ofOrder(order);
  expect(band.convergence).toBe('converging');
  expect(band.order).toBeCloseTo(order, 6);
  expect(band.extrapolated).toBeCloseTo(10, 6);
  expect(band.low).toBeCloseTo(10.2 - 1.25 * 0.2, 6);
  expect(band.high).toBeCloseTo(10.2 + 1.25 * 0.2, 6);
});

it('is not narrowed by two meshes that agree by chance', () => {
  const { low, high, order } = bandOf([10, 10.001, 11]);
  expect(order).toBeGreaterThan(10);
  expect(high - low).toBeCloseTo((2 * 3) / (1.7 ** 2 - 1), 9);
});

it('extrapolates nothing from values that swing, drift or are too few', () => {
  expect(bandOf([10, 11, 10.5])).toEqual({ low: 7, high: 13, convergence: 'oscillating' });
  expect(bandOf([10, 11])).toEqual({ low: 7, high: 13, convergence: 'too few meshes' });
  expect(bandOf([10, 10, 10])).toEqual({ low: 10, high: 10, convergence: 'unchanged' });
  const drifting = bandOf([10, 10.8, 11]);
  expect(drifting).toMatchObject({ convergence: 'not converging' });
  expect(drifting.extrapolated).toBeUndefined();
  expect(drifting.high).toBeCloseTo(10 + 1.25 / (Math.sqrt(1.7) - 1), 9);
});
