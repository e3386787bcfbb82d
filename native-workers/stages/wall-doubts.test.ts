import { expect, it } from 'vitest';
import { parseCase } from '../../app/model/case.ts';
import { wallDoubts } from './wall-doubts.ts';

const doubtsOf = (wall, keys = {}) =>
  wallDoubts(parseCase({ format: 1, source: { surface: 'a.stl' }, study: 'wall', wall, ...keys }), {
    openings: [],
  }).map(({ name, message }) => `${name}: ${message}`);

it.each([
  [{ poissonRatio: 0.499 }, /^wall-material: .*too high/],
  [{ youngModulus: '2 MPa', media: { material: 'neo-hookean' } }, /^unused-keys: .*Give wall.media.youngModulus/],
  [{ sacThickness: '0.1 mm' }, /^unused-keys: No aneurysm is marked/],
  [{ dynamic: true, nonlinearSolver: 'two-level-nepin' }, /^unused-keys: .*acted as "nepin"/],
  [{}, /^wall-tolerance: .*5 % of the load/, { solver: { nonlinearTolerance: 0.05 } }],
])('warns of the wall %j', (wall, doubt, keys?) => {
  expect(doubtsOf(wall, keys)).toEqual([expect.stringMatching(doubt)]);
});

it('has no doubt where those keys do as they seem to', () => {
  const media = { material: 'neo-hookean', youngModulus: '1 MPa', poissonRatio: 0.499 };
  const wall = { youngModulus: '2 MPa', media, sacThickness: '0.1 mm', nonlinearSolver: 'two-level-nepin' };
  expect(doubtsOf(wall, { aneurysms: [{ at: [0, 0, 0] }], solver: { nonlinearTolerance: 1e-4 } })).toEqual([]);
});
