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

describe('the cavity on coarser grids', () => {
  it("has one solution by all three methods, near Ghia's, and the second level saves linear iterations", async () => {
    const newton = await solve(32, 1000, (cavity) => cavity.solveByNewton());
    const one = await solve(32, 1000, (cavity) => cavity.solveByAspin());
    const two = await solve(32, 1000, (cavity) => cavity.solveByAspin(16));
    for (const { state } of [one, two]) expect(relativeMiss(state, newton.state)).toBeLessThan(1e-5);
    expect(Math.max(...newton.misses)).toBeLessThan(0.08);
    expect(two.linearIterations / two.iterations).toBeLessThan((0.7 * one.linearIterations) / one.iterations);
  });

  it("is solved by ASPIN where Newton's method stalls", async () => {
    expect((await solve(40, 5000, (cavity) => cavity.solveByNewton())).reason).toBe('stalled');
    expect((await solve(40, 5000, (cavity) => cavity.solveByAspin(20))).reason).toBe('converged');
  });
});
