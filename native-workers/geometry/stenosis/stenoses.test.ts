import { expect, it } from 'vitest';
import { readSurface } from '../../formats/surface.ts';
import { hasSharedData, sharedData } from '../../shared-data.fixture.ts';
import { findCenterlines } from '../centerlines.ts';
import { lumenFromSurface } from '../lumen.ts';
import { findStenoses } from './stenoses.ts';
import { fork, pipe, plaque } from './trees.fixture.ts';

const ripple = (s) => 1 + 0.03 * Math.sin(1.7 * s) + 0.02 * Math.sin(0.6 * s);
const fromFork = (radius) => (s) => radius + (2 - radius) * Math.exp(-((s / 2) ** 2));

it.each([
  ['a plain one', pipe(60, (s) => 2 * plaque(s, 30, 10, 0.6)), [60]],
  ['a mild one', pipe(60, (s) => 2 * plaque(s, 30, 10, 0.3)), [30]],
  ['a near occlusion', pipe(60, (s) => 2 * plaque(s, 30, 6, 0.9)), [90]],
  ['one in a rough vessel', pipe(60, (s) => 2 * ripple(s) * plaque(s, 30, 10, 0.5)), [50]],
  ['one in a tapering vessel', pipe(80, (s) => (3 - 0.02 * s) * plaque(s, 40, 12, 0.5)), [50]],
  ['one in a cone', pipe(40, (s) => (3 - 0.04 * s) * plaque(s, 20, 10, 0.5)), [50]],
  ['a long smooth one', pipe(100, (s) => 2 * plaque(s, 50, 50, 0.5)), [50]],
  ['a long tubular one', pipe(70, (s) => 2 * Math.max(0.5, plaque(s, 35, 44, 4))), [50]],
  ['one before a dilatation', pipe(80, (s) => 2 * plaque(s, 25, 10, 0.6) * plaque(s, 38, 16, -0.6)), [60]],
  ['one at the cut end', pipe(40, (s) => 2 * plaque(s, 37, 10, 0.6)), [60]],
  ['two in series', pipe(70, (s) => 2 * plaque(s, 25, 10, 0.4) * plaque(s, 36, 10, 0.7)), [70, 40]],
  ['two long ones in series', pipe(80, (s) => 2 * plaque(s, 22, 24, 0.5) * plaque(s, 55, 24, 0.6)), [60, 50]],
  [
    "one at a branch's origin",
    fork(
      () => 2,
      fromFork(1.8),
      (s) => fromFork(1.3)(s) * plaque(s, 4, 6, 0.6),
    ),
    [60],
  ],
  ['one before a fork', fork((s) => 2 * plaque(s, 35, 8, 0.5), fromFork(1.6), fromFork(1.55)), [50]],
  [
    'one across a fork',
    fork(
      (s) => 2 * plaque(s, 40, 14, 0.5),
      (s) => 1.95 * plaque(s, 0, 14, 0.5),
      () => 0.7,
    ),
    [50],
  ],
  ['one before a step', pipe(90, (s) => (2 - 0.7 * Math.tanh((s - 45) / 4)) * plaque(s, 20, 12, 0.6)), [60]],
  ['one that fills its vessel', pipe(7, (s) => 2 * plaque(s, 3.5, 7, 0.6)), [60]],
  ['none in a taper', pipe(60, (s) => (3 - 0.035 * s) * ripple(s)), []],
  ['none at a step', pipe(60, (s) => (2 - 0.6 * Math.tanh(s - 30)) * ripple(s)), []],
  ['none at a pinched end', pipe(40, (s) => 2 * plaque(s, 40, 10, 0.6)), []],
  ['none beside an aneurysm', pipe(60, (s) => 2 * ripple(s) * plaque(s, 30, 16, -1.5)), []],
  ['none between two aneurysms', pipe(90, (s) => 2 * plaque(s, 32, 14, -1) * plaque(s, 56, 14, -1)), []],
  ['none at a fork', fork((s) => 2 * ripple(s), fromFork(1.5), fromFork(0.6)), []],
])('finds %s', (_, tree, degrees) => {
  const found = findStenoses(tree).map(({ degree }) => 100 * degree);
  expect(found).toEqual(degrees.map((degree) => expect.closeTo(degree, -0.8)));
});

it('gives the throat, the reference and the length', () => {
  const [{ at, radii, referenceRadii, throat, length }] = findStenoses(pipe(60, (s) => 2 * plaque(s, 30, 10, 0.6)));
  expect(at[2]).toBeCloseTo(30);
  expect([radii[throat], referenceRadii[throat]]).toEqual([expect.closeTo(0.8), expect.closeTo(2)]);
  // The cosine is within 4 % of the reference outside this length.
  expect(length).toBeCloseTo((20 / Math.PI) * Math.acos(Math.sqrt(0.04 / 0.6)), 0);
});

it.skipIf(!hasSharedData).each([
  ['stenosis-eccentric-idealised.stl', [expect.closeTo(0.6, 1)]],
  ['carotid-terminus-no-aneurysm.vtp', []],
])('measures %s', async (name, degrees) => {
  const surface = await readSurface(sharedData(`surfaces/${name}`), { units: 'mm', frame: 'LPS' });
  const tree = findCenterlines(lumenFromSurface(surface, () => {}).lumen, () => {});
  expect(findStenoses(tree).map(({ degree }) => degree)).toEqual(degrees);
});
