import { describe, expect, it } from 'vitest';
import { isotropic } from '../../../app/model/case-tissue.ts';
import { relativeMiss } from '../../algebra/dense.fixture.ts';
import { mean } from '../../indices/statistics.ts';
import { pack, unpack } from '../../stages/container.ts';
import { porousPlug } from '../../verification/tubes-and-box.ts';
import { magnitude } from '../complex.ts';
import { fixedPressure } from '../flow/problem.ts';
import { constant, harmonicsOf } from '../harmonics.ts';
import { permeabilityOn } from './permeability.ts';
import { simulatePerfusion } from './simulate.ts';

const [FLOW, K, LENGTH, VEIN] = [1e-6, 5e-8, 0.01, 1000];
const mesh = porousPlug(2.5, 1000 * LENGTH, 6, 5);
const AREA = Math.PI * 0.0025 ** 2;
const DROP = (FLOW * LENGTH) / (K * AREA);
const PULSE = { period: 1, amplitudes: [FLOW, 0.5 * FLOW].map((re) => ({ re, im: 0 })) };

function solve({ flow = constant(FLOW), ...changes } = {}, options = {}) {
  const problem = {
    mesh,
    stokes: true,
    blood: { density: 1060, viscosity: 0.0035 },
    inlets: [{ opening: 0, flow, profile: 'womersley' }],
    outlets: [{ opening: 1, condition: fixedPressure(VEIN) }],
    permeability: { tensors: [isotropic(K)] },
    storativity: 0,
    ...changes,
  };
  return simulatePerfusion({ problem, threads: 1, ...options, solver: { fill: 1, ...options.solver } });
}

const dropOf = ({ proximalPressure }) => proximalPressure - VEIN;
const expectNear = (value, exact, share = 0.015) => expect(Math.abs(value / exact - 1)).toBeLessThan(share);

describe('a porous plug between two tubes', () => {
  it('has Darcy’s drop, speed and perfusion, and one territory', async () => {
    const solution = await solve();
    expectNear(dropOf(solution), DROP);
    expectNear(solution.meanPressure, VEIN + DROP / 2);
    expectNear(solution.feeders[0].volume, AREA * LENGTH);
    const speeds = solution.mean.velocity.filter((_, i) => i % 3 === 0).toSorted();
    expectNear(speeds[speeds.length >> 1], FLOW / AREA, 0.03);
    expectNear(solution.perfusion.toSorted()[solution.perfusion.length >> 1], FLOW / (AREA * LENGTH), 0.05);
    expect(solution.vessels.checks.filter(({ level }) => level === 'failed')).toEqual([]);
  });

  it.each([
    ['Navier-Stokes flow', { stokes: false }, {}],
    ['two threads', {}, { threads: 2 }],
    ...['none', '0d', '1d-0d', '3d'].map((coarseSpace) => [
      `the ${coarseSpace} space`,
      {},
      { solver: { coarseSpace, subdomains: 8 } },
    ]),
    ['a tensor that differs only across the flow', { permeability: { tensors: [[K, 9 * K, 4 * K, 0, 0, 2 * K]] } }, {}],
  ])('has the same drop with %s', async (_, changes, options) =>
    expectNear(dropOf(await solve(changes, options)), DROP),
  );

  it('adds the resistances of regions in series', async () => {
    const regions = [{ at: [1e4 + 1000 * LENGTH * 0.5, 0, 0], radius: 1e4, permeability: isotropic(K / 3) }];
    const permeability = permeabilityOn(mesh.tissue, { permeability: isotropic(K), regions });
    expectNear(dropOf(await solve({ permeability })), 2 * DROP);
  });

  it.each([
    ['permeability', (solution) => solution.permeabilityScale, 0.5],
    ['flow', (solution) => solution.vessels.openings[0].flow[0] / FLOW, 2],
    ['both', (solution) => solution.permeabilityScale, 0.5],
  ])('fits %s to a pressure', async (of, factorOf, exact) => {
    const solution = await solve({}, { fit: { of, pressure: VEIN + 2 * DROP } });
    expectNear(factorOf(solution), exact);
    // The fit stops within 0.1 mmHg.
    expect(Math.abs(dropOf(solution) - 2 * DROP)).toBeLessThan(13.4);
  });

  it('refuses a pressure that the vessels alone use up', () =>
    expect(solve({}, { fit: { of: 'permeability', pressure: VEIN + 1 } })).rejects.toThrow(/no permeability fits/));

  describe('that stores blood', () => {
    const storativity = (2 * K) / (2 * Math.PI * LENGTH ** 2);
    const pulsing = (options) =>
      solve({ flow: PULSE, storativity }, { time: { cycles: 2, stepsPerCycle: 40, frames: 4 }, ...options });

    it('damps the vein’s pulse by 1/cosh(λL), with λ² = iωS/k', async () => {
      const { vessels, frames } = await pulsing();
      const outflow = vessels.openings[1].flow.subarray(vessels.lastCycleStart);
      // λL = 1 + i
      const gain = 1 / Math.hypot(Math.cosh(1) * Math.cos(1), Math.sinh(1) * Math.sin(1));
      expectNear(magnitude(harmonicsOf(outflow, 1, 1).amplitudes[1]), 0.5 * FLOW * gain, 0.03);
      expectNear(mean(outflow), FLOW, 0.002);
      expect(frames.map(({ time }) => time)).toEqual(vessels.frames.map(({ time }) => time));
    });

    it.each([25, 70])('goes on from a checkpoint at step %i to the same result', async (step) => {
      const fit = { of: 'permeability', pressure: VEIN + 1.2 * DROP };
      let [offers, stored] = [0, undefined];
      const offer = (state) => ++offers === step && (stored = Buffer.concat(pack(state())));
      const whole = await pulsing({ fit, checkpoints: { load: () => undefined, offer } });
      const resumed = await pulsing({ fit, checkpoints: { load: () => unpack(stored), offer: () => {} } });
      expect(resumed.frames).toHaveLength(4);
      expect(relativeMiss(resumed.mean.pressure, whole.mean.pressure)).toBeLessThan(1e-3);
      expect(relativeMiss(resumed.vessels.openings[1].flow, whole.vessels.openings[1].flow)).toBeLessThan(1e-3);
    });
  });
});
