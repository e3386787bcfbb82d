import { expect, it } from 'vitest';
import { fork } from './stenosis/trees.fixture.ts';
import { inWallRegion, localRadii } from './wall-region.ts';

const tree = fork(
  () => 4,
  () => 3.5,
  () => 0.5,
);
// On the trunk, early and late; on the vessel beyond; on the branch; and on the trunk, nearer to the branch's axis than its own.
const points = Float64Array.of(0, 4, 5, 0, 4, 30, 0, 3.5, 60, 20, 0.5, 40, 4, 0, 38);

it('selects the wall within painted balls, or along the way between two points', () => {
  expect([...inWallRegion(points, { paint: [{ at: [0, 0, 5], radius: 4.5 }] }, tree)]).toEqual([1, 0, 0, 0, 0]);
  expect([...inWallRegion(points, { from: [30, 0, 40], to: [0, 0, 20] }, tree)]).toEqual([0, 1, 0, 1, 1]);
});

it('refuses a point far from any vessel', () => {
  expect(() => inWallRegion(points, { from: [0, 0, 5], to: [0, 50, 0] }, tree)).toThrow(/50.0 mm from the nearest/);
});

it("gives each point its own vessel's radius", () => {
  expect([...localRadii(points, tree)]).toEqual([4, 4, 3.5, 0.5, 4].map((radius) => expect.closeTo(radius)));
});
