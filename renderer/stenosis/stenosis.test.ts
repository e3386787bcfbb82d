import { expect, test } from 'vitest';
import { automaticRange, ticksOf } from '../result/scale.ts';
import { pointAlong } from './along-line.ts';
import { notableFfr, offeredWallFields } from './ffr.ts';
import { asLesion, lesionsRepaired } from './repairs.ts';

const healthy = { period_s: 1, stenoses: [], ffr: { state: 'rest', aorticPressureSource: 'assumed', lowest: 0.99 } };
const narrowed = { ...healthy, stenoses: [{}] };
const added = (...summaries) => offeredWallFields(summaries).slice(5);

test('FFR is offered for a narrowing, a large loss or a case that asks, and never for a run that lacks it', () => {
  expect(added(healthy)).toEqual(['Pressure']);
  expect(added(narrowed, healthy)).toEqual(['Pressure', 'MeanPressure', 'FFR']);
  expect(added(narrowed, { period_s: 1 })).toEqual(['Pressure']);
  expect(added({ ...narrowed, period_s: 0, walls: [{}], leakage: {} })).toEqual(['MeanPressure', 'FFR', 'LeakSpeed']);
  for (const change of [{ lowest: 0.85 }, { state: 'hyperaemia' }, { aorticPressureSource: 'given' }])
    expect(notableFfr({ ...healthy, ffr: { ...healthy.ffr, ...change } })).toBeDefined();
});

test.each([0.98, 0.7, 0.4])('the scale of an FFR of %d has a tick at 0.80', (least) => {
  expect(ticksOf({ field: 'FFR', ...automaticRange('FFR', [[least, 1]]) })).toContain('0.80');
});

test('a leak through a hundredth of the wall sets the scale, and rounding elsewhere does not', () => {
  expect(automaticRange('LeakSpeed', [[...new Array(99).fill(-1e-14), 0.002]]).limits).toEqual([0, 2]);
});

test('a repair is matched to its stenosis in the case’s own units and frame', () => {
  const stenosis = (x) => ({
    at_mm: [x, 0, 0],
    start_mm: [x - 4, 0, 0],
    end_mm: [x + 4, 0, 0],
    referenceDiameter_mm: 3,
  });
  const repairs = [{ stenosis: [-1.8, 0, 0] }, { aneurysm: [-1, 0, 0] }, { stenosis: [1, 0, 0] }];
  const document = { source: { units: 'cm', frame: 'RAS' }, repairs };
  expect(lesionsRepaired(document, 'stenosis', [10, 20].map(stenosis).map(asLesion))).toEqual([1, -1, -1]);
});

test('a distance along a branch follows its bends, and stops at its end', () => {
  const line = [
    [0, 0, 0],
    [2, 0, 0],
    [2, 4, 0],
  ];
  expect([0, 3, 9].map((length) => pointAlong(line, length))).toEqual([line[0], [2, 1, 0], line[2]]);
});
