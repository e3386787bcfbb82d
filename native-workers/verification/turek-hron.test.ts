import { expect, it } from 'vitest';
import { figureHolds } from '../../app/model/verification.ts';
import { turekHron } from './turek-hron.ts';

it('meets FSI1 within 5 % and converges, even on the two coarsest meshes', async () => {
  const figures = await turekHron({ threads: 1, progress: () => undefined }, [0, 1]);
  expect(figures).toHaveLength(9);
  expect(figures.filter((figure) => !figureHolds(figure))).toEqual([]);
});
