import { describe, expect, it } from 'vitest';
import { figureHolds } from '../../app/model/verification.ts';
import { verify } from './index.ts';
import { convergenceOrder } from './order.ts';
import { stokesDarcy } from './stokes-darcy.ts';

describe('verification', () => {
  it.each(['poiseuille', 'windkessel'])('%s meets its exact solution', async (name) => {
    const { figures, passed } = await verify(name, { threads: 1, progress: () => undefined });
    expect(figures.length).toBeGreaterThan(1);
    expect(figures.filter((figure) => !figureHolds(figure))).toEqual([]);
    expect(passed).toBe(true);
  });

  it('stokes-darcy converges on the exact solution, on coarser meshes', async () => {
    const figures = await stokesDarcy({ threads: 1, progress: () => undefined }, [2, 4]);
    expect(figures.filter(({ rule }) => rule !== 'reported')).toHaveLength(6);
    expect(figures.filter((figure) => !figureHolds(figure))).toEqual([]);
  });

  it('fits an order of convergence', () => {
    expect(convergenceOrder([1, 0.5, 0.2], [3, 0.75, 0.12])).toBeCloseTo(2, 12);
  });
});
