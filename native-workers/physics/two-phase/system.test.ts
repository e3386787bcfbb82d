import { describe, expect, it } from 'vitest';
import { Pool } from '../../parallel/pool.ts';
import { INLET, OUTLET, sweptMesh, WALL } from '../../verification/swept-mesh.ts';
import { TwoPhaseSystem } from './system.ts';

const mesh = sweptMesh(
  [
    {
      triangles: [
        [0, 1, 2],
        [1, 3, 2],
      ],
      from: 0,
      to: 3,
    },
  ],
  (point, level) => [1000 * (point & 1), 1000 * (point >> 1), 1000 * level],
  ([, , z]) => (z < 1 ? INLET : z > 2999 ? OUTLET : WALL),
);
const count = mesh.tets.length / 4;
const problemOf = (degree, wetting) => ({
  mesh,
  degree,
  fluids: {
    injected: { viscosity: 1, density: 2, residual: 0.1 },
    resident: { viscosity: 3, density: 1, residual: 0.05 },
    wetting,
    exponent: 2.5,
    capillaryPressure: 0.7,
    gravity: [0.3, -1, 0.5],
  },
  porosity: new Float64Array(count).fill(0.3),
  permeability: new Float64Array(6 * count).map((_, i) => (i % 6 < 3 ? 2 + Math.sin(i) : 0.2)),
  ports: [
    { name: 'in', patch: mesh.patches.indexOf(INLET), condition: { flow: 1, injectedShare: 0.9 } },
    { name: 'out', patch: mesh.patches.indexOf(OUTLET), condition: { pressure: 0.1, injectedShare: 0.2 } },
    {
      name: 'well',
      cells: Int32Array.of(3, 4),
      indices: Float64Array.of(1, 2),
      condition: { pressure: 0, injectedShare: 0 },
    },
  ],
});

describe.each([
  [1, 'injected'],
  [2, 'resident'],
])('two-phase equations of degree %i, where the %s fluid wets', (degree, wetting) => {
  const withRoughState = (work) =>
    Pool.with(1, 'double', (pool) => {
      const system = new TwoPhaseSystem(pool, problemOf(degree, wetting));
      system.beginStep(0.5);
      system.state.forEach(
        (_, slot) => (system.state[slot] = system.free[slot] * (0.5 + 0.25 * Math.sin(slot * slot))),
      );
      system.assemble();
      system.damp(system.stirring);
      system.assemble('newton');
      work(system);
    });

  it('have the Jacobian of their residual', () =>
    withRoughState((system) => {
      const { space, free, state, residual } = system;
      const [direction, product] = [space.create(), space.create()];
      direction.forEach((_, slot) => (direction[slot] = free[slot] * Math.cos(3 * slot * slot)));
      system.matrix.apply(direction, product);
      const size = space.norm(product);
      for (const move of [1e-7, -2e-7]) {
        space.addToState(move, free, direction, state);
        system.assemble();
        residual.forEach((value, slot) => (product[slot] -= (Math.sign(move) * value) / 2e-7));
      }
      expect(space.norm(product) / size).toBeLessThan(1e-7);
    }));

  it('lose volume only through their ports', () =>
    withRoughState((system) => {
      const total = system.residual.reduce(
        (sum, value, slot) => sum + (Math.floor(slot / (4 * system.quads)) % 2 ? 0 : value),
        0,
      );
      expect(system.outflow(0)).toEqual({ total: expect.closeTo(-1, 10), injected: expect.closeTo(-0.9, 10) });
      expect(total).toBeCloseTo(
        [0, 1, 2].reduce((sum, port) => sum + system.outflow(port).total, 0),
        9,
      );
    }));
});
