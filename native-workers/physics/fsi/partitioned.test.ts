import { beforeAll, describe, expect, it } from 'vitest';
import { StoppedCoupling } from '../../../app/model/fsi-solution.ts';
import { measureCell } from '../../fem/cells.ts';
import { MovingCells } from '../../fem/moving-cells.ts';
import { Pool } from '../../parallel/pool.ts';
import { exactWidth, loopWidth, resumeError, withOrder, yuTube } from '../../verification/hysteresis.ts';
import { constant } from '../harmonics.ts';
import { simulateFlow } from '../flow/simulate.ts';
import { FlowSystem } from '../flow/system.ts';
import { simulatePartitioned } from './simulate.ts';

let problem;
beforeAll(async () => (problem = await yuTube(0.5, 24, 1)));

describe('a moving mesh', () => {
  it('is measured as a still one is, and tells where it tangles', () =>
    Pool.with(1, 'double', (pool) => {
      const { cells, mesh, space } = new FlowSystem(pool, problem.flow, 0.01, 1);
      const moving = new MovingCells(pool, cells, mesh.points);
      const displacement = space.createState().map((_, slot) => 1e-5 * Math.sin(slot));
      expect(moving.moveTo(displacement)).toBeUndefined();
      const moved = mesh.points.map((x, i) => x + 1000 * displacement[i + Math.floor(i / 3)]);
      const expected = new Float64Array(16);
      measureCell(moved, mesh.tets, 7, new Float64Array(9), expected);
      expected.subarray(0, 15).forEach((value, i) => expect(cells.geometry[16 * 7 + i] / value).toBeCloseTo(1, 8));
      displacement[4 * mesh.tets[0]] = 0.01;
      expect(moving.moveTo(displacement)).toHaveLength(3);
    }));

  it('gives the same equations in a frame that moves with the mesh', () =>
    Pool.with(1, 'double', (pool) => {
      const system = new FlowSystem(pool, { ...problem.flow, outlets: [] }, 0.01, 1);
      const { state, residual, matrix, space } = system;
      state.forEach((_, slot) => (state[slot] = Math.sin(slot)));
      system.assemble('newton');
      const still = [residual.slice(), matrix.values.slice()];
      system.meshVelocity = space.createState();
      state.forEach((_, slot) => (state[slot] += system.meshVelocity[slot] = [0.3, -2, 1, 0][slot % 4]));
      system.assemble('newton');
      [residual, matrix.values].forEach((values, k) =>
        expect(values.every((value, i) => Math.abs(value - still[k][i]) <= 1e-9 * Math.abs(value) + 1e-15)).toBe(true),
      );
    }));
});

describe('partitioned coupling', () => {
  it('conserves mass, and lags as a standard linear solid does', async () => {
    const solution = await simulatePartitioned({ ...withOrder(problem, 1), time: { ...problem.time, cycles: 2 } });
    expect(solution.flow.checks[0]).toMatchObject({ name: 'mass-balance', level: 'ok' });
    expect(loopWidth(solution) / exactWidth(1)).toBeCloseTo(1, 1);
    expect(solution.flow.frames.map(({ time }) => time)).toEqual(solution.wall.frames.map(({ time }) => time));
  });

  it('resumes with no spike', async () => {
    expect(await resumeError(withOrder(problem, 0.4), 15)).toBeLessThan(2e-3);
  });

  it('widens an unloaded tube by a steady flow’s pressure, as Lamé’s solution does', async () => {
    const flow = { ...problem.flow, inlets: [{ ...problem.flow.inlets[0], flow: constant(3e-7) }] };
    const rigid = await simulateFlow({ problem: flow, threads: 1 });
    const { wall } = await simulatePartitioned({ ...problem, flow, rigid, prestress: false });
    const { pressure, displacement } = wall.loop[0];
    const free = ((1.3 / 3e5) * pressure * 1e-3 * (0.4 + 1.105 ** 2)) / (1.105 ** 2 - 1);
    // The clamped ends take a little away from the mean.
    expect(displacement / free).toBeGreaterThan(0.8);
    expect(displacement / free).toBeLessThan(1);
  });

  it('stops a wall that is sucked shut, with the place, the time and the frames so far', async () => {
    const [{ opening, condition }] = problem.flow.outlets;
    const sucking = { ...condition, capacitance: 1e-9, distalPressure: -1e5 };
    const flow = { ...problem.flow, outlets: [{ opening, condition: sucking }] };
    const error = await simulatePartitioned({ ...problem, flow, time: { ...problem.time, frames: 24 } }).catch(
      (stop) => stop,
    );
    expect(error).toBeInstanceOf(StoppedCoupling);
    expect(error.message).toMatch(/tangled at .*\(LPS\), at t = 0\.\d+ s/);
    expect(error.frames.flow.length).toBeGreaterThan(0);
    expect(error.frames.wall).toHaveLength(error.frames.flow.length);
  });
});
