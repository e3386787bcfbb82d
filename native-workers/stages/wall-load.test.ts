import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { hysteresisOf } from '../indices/wall-stress.ts';
import { scratchFolder } from './tube-case.fixture.ts';
import { flowLoad, givenLoad } from './wall-load.ts';

/** One quadratic face, and the flow's one wall triangle under it. */
const WALL = {
  points: Float64Array.of(0, 0, 0, 2, 0, 0, 0, 2, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0),
  inner: Int32Array.of(0, 1, 2, 3, 4, 5),
  footOf: Int32Array.of(0, 1, 2, 3, 4, 5),
};
const FLOW_MESH = {
  points: WALL.points.subarray(0, 9),
  faces: Int32Array.of(0, 1, 2),
  facePatches: [0],
  patches: [{ kind: 'wall' }],
};

function pressuresAt(load, time) {
  const pressures = new Float64Array(6);
  load.pressureAt(time, pressures);
  return pressures;
}

it('follows a flow’s pressure between its frames, and across the end of the cycle', () => {
  const exact = (x, time) =>
    13_000 + 2500 * Math.sin(2 * Math.PI * time + 0.3) - 100 * x * Math.cos(2 * Math.PI * time);
  const times = Float64Array.from({ length: 200 }, (_, step) => (step + 1) / 100);
  const frames = Array.from({ length: 10 }, (_, frame) => 1.1 + frame / 10).map((time) => ({
    time,
    pressure: [0, 2, 0].map((x) => exact(x, time)),
  }));
  const openings = [{ pressure: times.map((time) => exact(0, time)) }];
  const load = flowLoad(WALL, FLOW_MESH, { period: 1, times, lastCycleStart: 100, frames, openings });
  for (const time of [0, 0.033, 0.456, 0.987])
    pressuresAt(load, time).forEach((value, node) =>
      expect(Math.abs(value - exact(WALL.points[3 * node], time))).toBeLessThan(1),
    );
  expect([load.lowest[0] / 10_500, load.highest[0] / 15_500]).toEqual([expect.closeTo(1, 3), expect.closeTo(1, 3)]);
});

it('scales a measured pulse between the two pressures', () => {
  const path = join(scratchFolder(), 'pulse.csv');
  const rows = Array.from({ length: 40 }, (_, row) => `${20 * row},${90 - 15 * Math.cos((Math.PI * row) / 20)}`);
  writeFileSync(path, ['time (ms),pressure (mmHg)', ...rows].join('\n'));
  const load = givenLoad(WALL, { diastolic: 10_000, systolic: 16_000 }, { waveform: { kind: 'file', path } });
  expect(load.period).toBeCloseTo(0.8);
  expect([0, 0.2, 0.4].map((time) => Math.round(pressuresAt(load, time)[0] / 10))).toEqual([1000, 1300, 1600]);
});

it('gives an ellipse’s hysteresis as π sin δ / 4', () => {
  const angles = Array.from({ length: 400 }, (_, step) => (Math.PI * step) / 200);
  const loop = angles.map((angle) => ({ pressure: 9 + 2 * Math.sin(angle), displacement: 1 + Math.sin(angle - 0.3) }));
  expect(hysteresisOf(loop)).toBeCloseTo((Math.PI * Math.sin(0.3)) / 4, 3);
});
