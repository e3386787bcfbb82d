import { describe, expect, it } from 'vitest';
import { relativeMiss, seededRandom } from '../../algebra/dense.fixture.ts';
import { SquareGrid } from '../../fem/square-grid.ts';
import { Pool } from '../../parallel/pool.ts';
import { ductMesh, ductProblem, THINNING_BLOOD } from './duct.fixture.ts';
import { PlanarFlow } from './planar.ts';
import { FlowSystem } from './system.ts';
import { residualTwin, TIME_STEP } from './weak-form.fixture.ts';

const flow = { period: 1, amplitudes: [{ re: 2e-6, im: 0 }] };
const duct = ductMesh([5, 3, 3], (x, y, z) => [10 * x + 0.3 * y, 4 * y + 0.4 * z, 3 * z + 0.5 * x]);

function inDuct(pool, { flags, ...options }) {
  const system = new FlowSystem(pool, { ...ductProblem(duct, { ...options, flow }), ...flags }, TIME_STEP, 2);
  system.expectOutflows(() => system.problem.inlets[0].flow);
  return Object.assign(system, { onOutlet: system.outlets[0].boundary.flags(system.mesh.nodeCount) });
}

function inPlane(pool, { flags, blood = { density: 1060, viscosity: 0.0035 } }) {
  const mesh = new SquareGrid(5);
  const random = seededRandom(5);
  mesh.points.set(mesh.points.map((place, i) => (i % 3 === 2 ? 0 : place / 200 + 0.4 * random())));
  const problem = { blood, ...flags };
  const onOutlet = new Uint8Array(mesh.nodeCount);
  return Object.assign(new PlanarFlow(pool, mesh, problem), { mesh, problem, onOutlet, timeScale: TIME_STEP });
}

function randomSystem(pool, { build = inDuct, ...options }) {
  const random = seededRandom(11);
  const system = build(pool, options);
  system.rateFactor = 1.5 / TIME_STEP;
  system.state.set(system.state.map((_, i) => (i % 4 === 3 ? 100 : 1) * random()));
  system.history.set(system.history.map(() => 100 * random()));
  if (build === inPlane)
    for (let slot = 2; slot < system.state.length; slot += 4) system.state[slot] = system.history[slot] = 0;
  return system;
}

const windkessel = { proximal: 1e8, capacitance: 1e-9, distal: 1e9, distalPressure: 100 };
const slotsOf = (values, wanted) => [...values].filter((_, i) => wanted(i));
const equationKinds = [(i) => i % 4 < 3, (i) => i % 4 === 3];

describe.each([
  { name: 'Newtonian blood and an RCR outlet', options: { condition: windkessel } },
  { name: 'Carreau-Yasuda blood and a flow fraction', options: { blood: THINNING_BLOOD, condition: { fraction: 1 } } },
  { name: 'pressure projection', options: { flags: { projection: true } } },
  { name: 'no convection', options: { flags: { stokes: true } } },
  { name: 'triangles', options: { build: inPlane } },
  { name: 'triangles and Carreau-Yasuda blood', options: { build: inPlane, blood: THINNING_BLOOD } },
  { name: 'triangles and pressure projection', options: { build: inPlane, flags: { projection: true } } },
  { name: 'triangles and no convection', options: { build: inPlane, flags: { stokes: true } } },
])('the flow equations with $name', ({ options }) => {
  it.each([
    ['single', 2e-6],
    ['double', 1e-12],
  ])('match their plain twin in %s precision', (precision, tolerance) =>
    Pool.with(3, precision, (pool) => {
      const system = randomSystem(pool, options);
      const { onOutlet } = system;
      system.assemble();
      for (const kind of equationKinds) {
        const wanted = (i) => kind(i) && onOutlet[i >> 2] === 0;
        expect(relativeMiss(slotsOf(system.residual, wanted), slotsOf(residualTwin(system), wanted))).toBeLessThan(
          tolerance,
        );
      }
    }),
  );

  it.each([
    ['single', 1e-5],
    ['double', 1e-7],
  ])('have the Jacobian that differences give in %s precision', (precision, tolerance) =>
    Pool.with(2, precision, (pool) => {
      pool.heap.allocate(Uint8Array, 2 ** 31);
      const system = randomSystem(pool, options);
      const { space, state, free, matrix, residual } = system;
      const random = seededRandom(13);
      const [direction, image] = [space.create(), space.create()];
      direction.set(free.map((isFree, i) => isFree * (i % 4 === 3 ? 100 : 1) * random()));
      system.assemble('newton');
      matrix.apply(direction, image);
      const [ahead, behind] = [1e-6, -2e-6].map((step) => {
        space.addToState(step, free, direction, state);
        system.assemble();
        return residual.slice();
      });
      const difference = ahead.map((value, i) => (value - behind[i]) / 2e-6);
      // The outlet's term for thinning blood holds the viscosity fixed.
      const exempt = options.blood ? system.onOutlet : [];
      for (const kind of equationKinds) {
        const wanted = (i) => kind(i) && free[i] && !exempt[i >> 2];
        expect(relativeMiss(slotsOf(image, wanted), slotsOf(difference, wanted))).toBeLessThan(tolerance);
      }
    }),
  );
});
