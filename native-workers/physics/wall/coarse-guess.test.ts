import { describe, expect, it } from 'vitest';
import { plaqueSection } from '../../verification/plaque-section.ts';
import { simulateWall } from './simulate.ts';

function section(around) {
  const problem = plaqueSection({ through: [1, 1, 1, 1, 1], around, along: 1 }, 2);
  return { problem, pressure: new Float64Array(problem.mesh.points.length / 3).fill(12_000) };
}

describe('a diseased wall', () => {
  it('reaches one state by Newton, by NEPIN, from a coarse mesh, and from a misleading one', async () => {
    const solve = (changes) => simulateWall({ ...section(16), threads: 1, ...changes });
    const coarse = section(8);
    const plain = await solve({ solver: { method: 'newton' } });
    const misleading = { ...coarse, pressure: coarse.pressure.map(() => 100) };
    const others = [await solve(), await solve({ coarse }), await solve({ coarse: misleading })];
    expect(plain.statistics.eliminations).toBe(0);
    expect(others[1].statistics.eliminations).toBeGreaterThan(0);
    for (const { loop } of others) expect(loop.at(-1).displacement / plain.loop.at(-1).displacement).toBeCloseTo(1, 3);
  });
});
