import { describe, expect, it } from 'vitest';
import { figureHolds } from '../../../app/model/verification.ts';
import { boxMesh } from '../../fem/box-mesh.ts';
import { Pool } from '../../parallel/pool.ts';
import { asymmetryOf, flowOverMuskat, quarterFiveSpot } from '../../verification/five-spot.ts';
import { manufacturedOrders } from '../../verification/two-phase-manufactured.ts';
import { flooded, isotropicMedium, sidePort, waterIntoOil } from '../../verification/two-phase-media.ts';
import { limitSaturation, overshootOf } from './limiter.ts';
import { simulateTwoPhase } from './simulate.ts';
import { TwoPhaseSystem } from './system.ts';
import { findWell } from './wells.ts';

const context = { threads: 1, progress: () => undefined };
const medium = isotropicMedium(boxMesh([80, 10, 10], [8, 1, 1]), () => 1e-12);
const FLOW = 4e-9;
const problem = { ...medium, degree: 1, fluids: waterIntoOil(2), ports: flooded('x', FLOW) };
const column = { problem, initialSaturation: 0, duration: 100, timeStep: 20, frames: 2, reachedLevel: 0.1, threads: 1 };
const withPorts = (ports) => ({ ...column, problem: { ...problem, ports } });
const well = (name, start) => ({ name, bores: [{ start, radius: 0.1 }], condition: { flow: FLOW, injectedShare: 1 } });

describe('two-phase flow', () => {
  it("starts from Darcy's pressure, and holds what was injected until the injection stopped", async () => {
    const changes = [{ time: 30, port: 'x-min', condition: { flow: 0, injectedShare: 0 } }];
    const { frames, heldVolumes, arrival, checks } = await simulateTwoPhase({ ...column, changes });
    expect(frames.map(({ time }) => time)).toEqual([0, 50, 100]);
    // The first cell's centre is 72.5 mm from the outlet.
    expect(frames[0].pressure[0] / (((FLOW / 1e-4) * 2e-3 * 0.0725) / 1e-12)).toBeCloseTo(1, 3);
    expect(heldVolumes.at(-1) / (30 * FLOW)).toBeCloseTo(1, 3);
    expect(arrival[3]).toBeLessThan(30);
    expect(arrival.at(-1)).toBeNaN();
    expect(checks.map(({ level }) => level)).toEqual(['ok', 'ok']);
  });

  it('goes on from a checkpoint to the same end', async () => {
    const saved = [];
    const offer = (state) => saved.push(structuredClone(state()));
    const whole = await simulateTwoPhase({ ...column, checkpoints: { load: () => undefined, offer } });
    const resumed = await simulateTwoPhase({ ...column, checkpoints: { load: () => saved[2], offer() {} } });
    expect(resumed.times).toEqual(whole.times);
    whole.frames[2].saturation.forEach((value, cell) =>
      expect(resumed.frames[2].saturation[cell]).toBeCloseTo(value, 3),
    );
  });

  it('soaks across a sharp interface with no flow to start it', async () => {
    const ports = [sidePort('x-max', { pressure: 0, injectedShare: 0 })];
    const { frames, audit } = await simulateTwoPhase({
      ...column,
      problem: { ...problem, fluids: waterIntoOil(2, 2000), ports },
      initialSaturation: medium.porosity.map((_, cell) => Number(cell < 24)),
    });
    expect(Math.min(...frames[2].saturation.subarray(24, 30))).toBeGreaterThan(0.1);
    expect(audit.injectedLoss).toBeLessThan(1e-3);
  });

  it.each([
    ['injected', 0, 2e-3],
    ['resident', 1, 1e-3],
  ])(
    "keeps Darcy's pressure where the %s fluid starts below its residual saturation",
    async (absent, start, viscosity) => {
      const fluids = waterIntoOil(2);
      fluids[absent].residual = 0.2;
      const { frames } = await simulateTwoPhase({
        ...column,
        problem: { ...problem, fluids },
        initialSaturation: start,
        duration: 1,
        frames: 1,
      });
      expect(frames[0].pressure[0] / (((FLOW / 1e-4) * viscosity * 0.0725) / 1e-12)).toBeCloseTo(1, 3);
    },
  );

  it.each([
    ['injected', 1],
    ['resident', -1],
  ])('comes to rest where capillarity bears the weight, if the %s fluid wets', async (wetting, sign) => {
    const { frames } = await simulateTwoPhase({
      ...column,
      problem: {
        ...problem,
        ...isotropicMedium(boxMesh([80, 5, 5], [16, 1, 1]), () => 1e-12),
        fluids: { ...waterIntoOil(2, 100), wetting, gravity: [10, 0, 0] },
        // At the top: the heavier fluid would fall out through an open floor.
        ports: [sidePort('x-min', { pressure: 0, injectedShare: 0 })],
      },
      initialSaturation: 0.5,
      duration: 1e6,
      timeStep: 1e5,
    });
    const profile = Array.from({ length: 16 }, (_, brick) => {
      const injected = frames[2].saturation.subarray(6 * brick, 6 * brick + 6).reduce((a, b) => a + b) / 6;
      return sign > 0 ? injected : 1 - injected;
    });
    // B ln s = (ρ − ρ of the other) g x + constant, for the wetting fluid.
    const rate = (sign * 155 * 10 * 0.005) / 100;
    const scale = (profile.reduce((a, b) => a + b) * Math.expm1(rate)) / Math.expm1(16 * rate);
    profile.forEach((value, brick) => expect(value).toBeCloseTo(scale * Math.exp(rate * brick), 2));
  });

  it.each([
    [1, 'nested'],
    [2, 'continuous'],
  ])(
    'keeps the five-spot symmetric once refined, at degree %i with the %s coarse space',
    async (degree, coarseSpace) => {
      const simulation = quarterFiveSpot(degree === 1 ? 2 : 1);
      simulation.problem.degree = degree;
      const solver = { coarseSpace, subdomains: 4, nonlinearTolerance: 1e-6 };
      const solution = await simulateTwoPhase({
        ...simulation,
        refinements: 1,
        duration: 1e5,
        frames: 1,
        solver,
        threads: 1,
      });
      expect(Math.max(...solution.frames[1].saturation)).toBeGreaterThan(0.05);
      expect(asymmetryOf(solution)).toBeLessThan(1e-5);
    },
  );

  it('converges on a manufactured solution', async () => {
    expect((await manufacturedOrders(context, 2, [3, 4])).filter((figure) => !figureHolds(figure))).toEqual([]);
  });

  it.each([
    ['no boundary or well gives a pressure', withPorts([problem.ports[0]])],
    ['"far" at (90.0, 5.0, 5.0) mm (LPS) lies outside', withPorts([problem.ports[1], well('far', [90, 5, 5])])],
    ['"a" and "b" share the cell', withPorts([problem.ports[1], well('a', [5, 2, 1]), well('b', [6, 2, 1])])],
    ['needs a refined mesh', { ...column, solver: { coarseSpace: 'nested' } }],
  ])('refuses: %s', (message, simulation) => expect(simulateTwoPhase(simulation)).rejects.toThrow(message));

  it('says when and where it fails', () =>
    expect(simulateTwoPhase(withPorts(flooded('x', NaN)))).rejects.toThrow(/at 0 s.*near \(.*\) mm/));

  it('limits the saturation without losing fluid', () =>
    Pool.with(1, 'double', (pool) => {
      const system = new TwoPhaseSystem(pool, { ...problem, degree: 2 });
      system.fill(1, (cell) => (cell < 6 ? 1.2 : cell === 40 ? -0.1 : 0.3));
      system.state[system.slotOf(20, 1) + 5] = 1.5;
      const held = () => system.means(1).reduce((sum, mean) => sum + mean);
      const [before, bounds] = [held(), { low: 0, high: 1 }];
      expect(limitSaturation(system, bounds) / system.poreVolumes[0]).toBeCloseTo(1.3, 9);
      expect(held()).toBeCloseTo(before, 9);
      expect(overshootOf(system, bounds)).toBeLessThan(1e-3);
    }));
});

describe('wells', () => {
  const cube = isotropicMedium(boxMesh([2000, 2000, 2000], [2, 2, 2]), () => 1);
  const indexOf = (bore) => findWell(cube, 'well', [bore]).indices.reduce((sum, index) => sum + index);

  it.each([
    ['in a cell', [700, 400, 200], 1],
    ['at a vertex', [1000, 1000, 1000], 1],
    ['on a side', [0, 1000, 500], 1 / 2],
    ['in a corner', [0, 0, 0], 1 / 8],
  ])('give a small sphere %s its share of 4π r k', (_, start, share) => {
    expect(indexOf({ start, radius: 0.01 }) / (4e-5 * Math.PI)).toBeCloseTo(share, 3);
  });

  it('give an oblique bore 2π L k over a skin that outweighs the rest', () => {
    const index = indexOf({ start: [100, 200, 300], end: [1300, 1100, 300], radius: 1, skin: 1e6 });
    expect((1e6 * index) / (2 * Math.PI)).toBeCloseTo(1.5, 4);
  });

  it("pass Muskat's flow in the five-spot", async () => {
    expect(Math.abs((await flowOverMuskat(context, 8)) - 1)).toBeLessThan(0.02);
  });
});
