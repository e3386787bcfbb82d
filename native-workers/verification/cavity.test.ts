import { describe, expect, it } from 'vitest';
import { relativeMiss } from '../algebra/dense.fixture.ts';
import { Pool } from '../parallel/pool.ts';
import { Cavity } from './cavity-flow.ts';
import { missesOfGhia } from './cavity.ts';

const solve = (squares, reynolds, method) =>
  Pool.with(1, 'single', (pool) => {
    const cavity = new Cavity(pool, squares, reynolds);
    return { ...method(cavity), state: cavity.state.slice(), misses: missesOfGhia(cavity) };
  });

describe('the cavity on a coarse grid', () => {
  it("has the same solution by ASPIN as by Newton's method", async () => {
    const newton = await solve(24, 200, (cavity) => cavity.solveByNewton());
    const aspin = await solve(24, 200, (cavity) => cavity.solveByAspin(12));
    expect(relativeMiss(aspin.state, newton.state)).toBeLessThan(1e-5);
  });

  it("nears Ghia's flow where Newton's method stalls, and the second level saves linear iterations", async () => {
    expect((await solve(32, 1000, (cavity) => cavity.solveByNewton())).reason).toBe('stalled');
    const one = await solve(32, 1000, (cavity) => cavity.solveByAspin());
    const two = await solve(32, 1000, (cavity) => cavity.solveByAspin(16));
    expect(relativeMiss(one.state, two.state)).toBeLessThan(1e-5);
    expect(Math.max(...two.misses)).toBeLessThan(0.08);
    expect(two.linearIterations / two.iterations).toBeLessThan((0.7 * one.linearIterations) / one.iterations);
  });
});
