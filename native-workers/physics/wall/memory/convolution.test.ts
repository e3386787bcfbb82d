import { describe, expect, it } from 'vitest';
import { VectorSpace } from '../../../algebra/vector-space.ts';
import { Pool } from '../../../parallel/pool.ts';
import { FastConvolution } from './fast-convolution.ts';
import { GrunwaldLetnikov } from './grunwald-letnikov.ts';

const withSpace = (work, nodes = 1) => Pool.with(1, 'double', (pool) => work(new VectorSpace(pool, nodes)));

/** The convolution at each step. At step `moveAt` it goes on in a new object, from a copy of its vectors. */
const respond = (Method, kernel, steps, input, moveAt?) =>
  withSpace((space) => {
    let convolution = new Method(space, kernel, steps);
    const state = space.createState();
    return Array.from({ length: steps }, (_, i) => {
      if (i === moveAt) {
        const { vectors } = convolution;
        convolution = new Method(space, kernel, steps);
        convolution.vectors.forEach((vector, k) => vector.set(vectors[k]));
      }
      const value = convolution.weight * input(i + 1) + convolution.past[0];
      convolution.push(state.fill(input(i + 1)), i + 1);
      return value;
    });
  });

const worstMiss = (values, exact, from = 0) =>
  Math.max(...values.map((value, i) => (i < from ? 0 : Math.abs(value - exact(i + 1)))));

describe('the convolution with a relaxation kernel', () => {
  it('keeps a pulse through three levels, as the kernel of order ½ does', async () => {
    // k(t) = (1/√(πx) − eˣ erfc √x) / τ with x = t/τ, and its asymptotic series. The weights' centroid is at their own step.
    const time = 0.5;
    const kernel = (t, x = t / time) => (1 - 1.5 / x + 3.75 / x ** 2) / (2 * time * Math.sqrt(Math.PI) * x ** 1.5);
    const values = await respond(FastConvolution, { order: 0.5, time }, 6000, (step) => Number(step === 300), 5500);
    const shares = values.map((value, i) => value / kernel(i + 1 - 300));
    expect(worstMiss(shares, () => 1, 330)).toBeLessThan(1e-3);
  });

  it.each([
    [FastConvolution, 0.4, 2e-5],
    [FastConvolution, 0.98, 2e-5],
    [FastConvolution, 1, 2e-5],
    [GrunwaldLetnikov, 0.4, 5e-3],
    [GrunwaldLetnikov, 1, 5e-3],
  ])('answers a sine with the complex modulus (%#)', async (Method, order, limit) => {
    const [frequency, time] = [Math.PI / 100, 5];
    const [size, angle] = [(frequency * time) ** order, (order * Math.PI) / 2];
    const [re, im] = [1 + size * Math.cos(angle), size * Math.sin(angle)];
    const exact = (t) => Math.cos(frequency * t - Math.atan2(im, re)) / Math.hypot(re, im);
    const smoothStart = (t) => Math.cos(frequency * t) * (t < 400 ? Math.sin((Math.PI * t) / 800) ** 2 : 1);
    const values = await respond(Method, { order, time }, 2000, smoothStart, 700);
    expect(worstMiss(values, exact, 1800)).toBeLessThan(limit);
  });

  it.each([1e-6, 0.03, 1e6])('follows a ramp at order 1 with a relaxation time of %f steps', async (time) => {
    const values = await respond(FastConvolution, { order: 1, time }, 60, (t) => t);
    expect(worstMiss(values, (t) => t + time * Math.expm1(-t / time), 10)).toBeLessThan(1e-6);
  });

  it('refuses a Grünwald-Letnikov history that would not fit', async () => {
    const create = (space) => new GrunwaldLetnikov(space, { order: 0.5, time: 5 }, 4000);
    await expect(withSpace(create, 40_000)).rejects.toThrow(/^wall.viscoelastic.method: .*4000 steps.*Choose "fast"/);
  });
});
