import { describe, expect, it } from 'vitest';
import { pack, unpack } from '../../stages/container.ts';
import { orderInTime } from '../../verification/fractional.ts';
import { solidTube } from '../../verification/solid-tube.ts';
import { RUBBER } from '../../verification/thick-cylinder.ts';
import { simulateWall } from './simulate.ts';

const LINEAR = { law: 'linear', youngModulus: 1e6, poissonRatio: 0.3 };
const [LOW, SWING] = [10_000, 5000];
const solid = (order) => ({ order, strainTime: 0.05, stressTime: 0.025, method: 'fast' });

function pulse(cycle, { material = LINEAR, density = 1120, swing = SWING, ...rest } = {}) {
  const problem = { ...solidTube({ inner: 2, outer: 2.4, length: 1, cells: [1, 6, 1] }, material), density };
  const pressure = new Float64Array(problem.mesh.points.length / 3).fill(LOW);
  const pressureAt = (time, into) => into.fill(LOW + swing * Math.sin(Math.PI * time) ** 2);
  const timing = { period: 1, cycles: 2, stepsPerCycle: 40, frames: 3, scheme: 'bdf2', pressureAt, ...cycle };
  return simulateWall({ problem, pressure, prestress: pressure, cycle: timing, threads: 1, ...rest });
}

const repeating = ({ checks }) => checks.find(({ name }) => name === 'wall-cycle-change');

describe('a pulsing wall', () => {
  it.each([
    ['newmark', 2],
    ['bdf2', 2],
    ['bdf3', 3],
  ])('converges with %s at order %i', async (scheme, order) => {
    expect(await orderInTime(0.7, 'fast', scheme, 1)).toBeCloseTo(order, 0.5);
  });

  it('has a loop that widens with the order, as the complex modulus says', async () => {
    // About the relaxed state, so that no creep keeps the loop from closing.
    const pressureAt = (time, into) => into.fill(LOW + SWING * Math.sin(2 * Math.PI * time));
    const areas = [];
    let compliance;
    for (const order of [0, 0.2, 0.4, 1]) {
      const solution = await pulse({ viscoelastic: solid(order), pressureAt });
      const { loop, frames, peakFrame } = solution;
      const widest = Math.max(...loop.map(({ displacement }) => displacement));
      expect(loop).toHaveLength(40);
      expect(loop.find(({ time }) => time === frames[peakFrame].time).displacement).toBe(widest);
      expect(repeating(solution).level).toBe('ok');
      compliance ??= widest / SWING;
      const work = loop.reduce(
        (sum, { pressure }, i) =>
          sum + (pressure * (loop[(i + 1) % 40].displacement - loop.at(i - 1).displacement)) / 2,
        0,
      );
      areas.push(work / (Math.PI * compliance * SWING ** 2));
      // −Im of (1 + (iωτ_σ)^α) / (1 + (iωτ_ε)^α).
      const [a, b, angle] = [(0.05 * Math.PI) ** order, (0.1 * Math.PI) ** order, (order * Math.PI) / 2];
      const loss = ((b - a) * Math.sin(angle)) / (1 + 2 * b * Math.cos(angle) + b * b);
      expect(Math.abs(areas.at(-1) - loss)).toBeLessThan(0.03 * loss + 1e-4);
    }
    expect(areas).toEqual(areas.toSorted((a, b) => a - b));
  });

  it('resumes a prestressed finite wall as if unbroken', async () => {
    const cycle = { viscoelastic: solid(0.4), stepsPerCycle: 30 };
    const settings = { material: RUBBER, solver: { tolerance: 1e-9 } };
    let stored;
    let offers = 0;
    const offer = (state) => ++offers === 50 && (stored = Buffer.concat(pack(state())));
    const whole = await pulse(cycle, { ...settings, checkpoints: { load: () => undefined, offer } });
    const checkpoints = { load: () => unpack(stored), offer: () => offers++ };
    const resumed = await pulse(cycle, { ...settings, checkpoints });
    expect(offers).toBe(59 + 9);
    expect(resumed).toMatchObject({ prestress: whole.prestress, peakFrame: whole.peakFrame, checks: whole.checks });
    const near = (values) => Array.from(values, (value) => expect.closeTo(value, 1));
    const nanometres = ({ loop }) => loop.map(({ displacement }) => 1e9 * displacement);
    expect(nanometres(resumed)).toEqual(near(nanometres(whole)));
    expect(resumed.frames.map(({ vonMises }) => [...vonMises])).toEqual(whole.frames.map((at) => near(at.vonMises)));
  });

  it('tells when the third-order formula makes a vibration grow', async () => {
    // So heavy a tube breathes about once in six steps.
    const heavy = { density: 1e8 };
    expect(repeating(await pulse({ cycles: 4 }, heavy)).level).toBe('ok');
    const growing = repeating(await pulse({ cycles: 2, scheme: 'bdf3' }, heavy));
    expect(growing).toMatchObject({ level: 'failed', message: expect.stringContaining('Set wall.scheme to "bdf2"') });
    await expect(pulse({ cycles: 8, scheme: 'bdf3' }, heavy)).rejects.toThrow(/overrun.*"bdf2"/);
  });

  it('warns of a single cycle', async () => {
    expect(repeating(await pulse({ cycles: 1, stepsPerCycle: 10 })).level).toBe('warning');
  });

  it('says when, where and under what load a step fails', async () => {
    const bursting = pulse({ stepsPerCycle: 10 }, { material: RUBBER, swing: 2e5, density: 1e-3 });
    await expect(bursting).rejects.toThrow(/(?=.*\) mm)(?=.*at 0\.\d s, in step \d).*under [\d.]+ kPa/);
  });
});
