import { expect, it } from 'vitest';
import { backflowChecks, balanceCheck } from './checks.ts';

const ends = [{ role: 'inlet' }, { role: 'outlet' }];

it('leaves a step that was cut, and the next, out of the mass balance', () => {
  // The volume is t², and the two inflows in the middle are not its rate.
  const openings = [{ flow: [2, 3, 5, 8] }, { flow: [0, 0, 0, 0] }];
  const record = { solution: { openings, lastCycleStart: 0 }, volumes: [1, 4, 9, 16], times: [1, 2, 3, 4] };
  const levelOf = (partedSteps) =>
    balanceCheck({ record, ends, volumesBefore: [1, 0], timeStep: 1, partedSteps }).level;
  expect([[], [2], [1]].map(levelOf)).toEqual(['failed', 'failed', 'ok']);
});

it('warns of fast blood that enters by an outlet', () => {
  const system = { problem: { blood: { density: 1000, viscosity: 0.004 } } };
  const boundaries = ends.map(() => ({ area: Math.PI * 0.01 ** 2, center: [0, 0, 0] }));
  const checksAt = (speed) => {
    const openings = ends.map(() => ({ flow: Float64Array.of(1, -speed * boundaries[0].area) }));
    return backflowChecks({ system, record: { openings }, ends, time: { stepsPerCycle: 2 } }, boundaries);
  };
  expect(checksAt(0.05)).toEqual([]);
  expect(checksAt(0.4).map(({ message }) => message)).toEqual([expect.stringContaining('up to 2000.')]);
});
