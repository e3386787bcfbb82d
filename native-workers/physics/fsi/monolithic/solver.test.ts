import { describe, expect, it } from 'vitest';
import { FLUID } from '../../../../app/model/fsi-mesh.ts';
import { seededRandom } from '../../../algebra/dense.fixture.ts';
import { evenly, line } from '../../../meshing/fsi/curves.ts';
import { planarMesh } from '../../../meshing/fsi/planar-mesh.ts';
import { FIXED_ENDS, INLET, OUTLET, SYMMETRY } from '../../../meshing/fsi/tags.ts';
import { compliantTubeMesh, ringedTubeMesh } from '../../../meshing/fsi/tube.ts';
import { venousValveMesh } from '../../../meshing/fsi/venous-valve.ts';
import { Pool } from '../../../parallel/pool.ts';
import { constant } from '../../harmonics.ts';
import { Readings } from './readings.ts';
import { MonolithicSolver } from './solver.ts';
import { CoupledSystem } from './system.ts';

/** Half of a channel 6 mm long and 2 mm wide, under a wall 0.4 mm thick. */
function channelMesh({ ends = FIXED_ENDS, back = undefined } = {}) {
  const side = (x, from, to, patch) => evenly(line([x, from, 0], [x, to, 0]), 1, patch);
  const along = (y, patch) => evenly(line([0, y, 0], [6, y, 0]), 6, patch);
  const face = along(1);
  return planarMesh([
    { region: FLUID, outline: [along(0, SYMMETRY), side(6, 0, 1, OUTLET), face, side(0, 0, 1, INLET)] },
    { region: 0, outline: [face, side(6, 1, 1.4, ends), along(1.4, back), side(0, 1, 1.4, ends)] },
  ]);
}

const FLOW = 2e-5;
const rubber = (youngModulus) => ({ law: 'mooney-rivlin', youngModulus, poissonRatio: 0.5, secondShare: 1 / 3 });
const atPressure = (pressure) => ({
  inlet: { pressure: constant(pressure) },
  outlet: { pressure: constant(pressure) },
});
const CHANNEL = {
  mesh: channelMesh(),
  refinements: 0,
  blood: { density: 1000, viscosity: 0.004 },
  density: 1100,
  materials: { media: rubber(2e4) },
  openings: { inlet: { flow: constant(FLOW), profile: 'parabolic' }, outlet: { pressure: constant(0) } },
};
const TUBE = {
  ...CHANNEL,
  mesh: compliantTubeMesh({ radius: 1, thickness: 0.3, length: 3, cells: { around: 4, along: 2 } }),
  openings: { ...CHANNEL.openings, inlet: { flow: constant(5e-8), profile: 'parabolic' } },
};

const withPool = (work) => () => Pool.with(1, 'double', work);
const peak = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const miss = (values, expected) => peak(values.map((value, i) => value - expected[i])) / peak(expected);
const fieldsOf = (solver) => new Readings(solver.system).fields();

function advance(solver, steps, end) {
  const start = solver.time;
  for (let step = 1; step <= steps; step++) solver.stepTo(start + ((end - start) * step) / steps);
  return solver;
}

function steady(pool, changes) {
  const solver = new MonolithicSolver(pool, { ...CHANNEL, ...changes });
  solver.solveSteady();
  return solver;
}

describe('the monolithic Jacobian', () => {
  it.each([
    ['triangles', CHANNEL],
    ['tetrahedra', TUBE],
  ])('is the derivative of the residual on %s', (_, problem) =>
    Pool.with(1, 'double', (pool) => {
      const system = new CoupledSystem(pool, problem);
      const { space, rows, state, residual } = system;
      const random = seededRandom(5);
      const sample = (slot) =>
        rows.free[slot] * random() * (slot % 4 === 3 ? 50 : slot < 4 * rows.firstFlow ? 5e-6 : 0.05);
      state.set(state.map((_, slot) => sample(slot)));
      Object.assign(system, { rateFactor: 2000 }).flow.timeScale = 0.01;
      const [direction, image] = [space.createState(), space.createState()];
      direction.set(direction.map((_, slot) => sample(slot)));
      expect(system.assemble('exact')).toBeUndefined();
      system.matrix.apply(direction, image);
      const [above, below] = [1e-5, -2e-5].map((length) => {
        space.addToState(length, rows.free, direction, state);
        system.assemble();
        return residual.slice();
      });
      const slopes = above.map((value, slot) => (rows.free[slot] * (value - below[slot])) / 2e-5);
      const starts = [0, rows.firstMesh, rows.firstFlow, rows.count];
      for (const [field, isVolume] of [
        [0, false],
        [0, true],
        [1, false],
        [2, false],
        [2, true],
      ]) {
        const own = (_, slot) =>
          slot >= 4 * starts[field] && slot < 4 * starts[field + 1] && (slot % 4 === 3) === isVolume;
        expect(miss(image.filter(own), slopes.filter(own))).toBeLessThan(1e-5);
      }
    }),
  );
});

describe('the monolithic solver', () => {
  it(
    "gives Poiseuille's shear, drag and pressure drop under a rigid wall",
    withPool((pool) => {
      const solver = steady(pool, { rigid: true, refinements: 2 });
      const readings = new Readings(solver.system);
      const shear = (3 * 0.004 * FLOW) / 1e-6;
      const middle = solver.mesh.fluid.nodeOf.findIndex((_, node) => {
        const [x, y] = solver.mesh.fluid.points.subarray(3 * node);
        return Math.hypot(x - 3, y - 1) < 1e-9;
      });
      expect(readings.wallShear()[3 * middle] / shear).toBeCloseTo(1, 1);
      expect(readings.forceOn(() => true)[0] / (shear * 0.006)).toBeCloseTo(1, 1);
      expect(readings.opening('inlet').pressure / (6 * shear)).toBeCloseTo(1, 1);
      expect(readings.opening('outlet').outflow / FLOW).toBeCloseTo(1, 6);
    }),
  );

  it(
    'thins a confined layer by p t / (λ + 2μ), and leaves an incompressible one as it is',
    withPool((pool) => {
      const confined = { mesh: channelMesh({ ends: SYMMETRY, back: FIXED_ENDS }), openings: atPressure(100) };
      const layer = steady(pool, {
        ...confined,
        materials: { media: { law: 'linear', youngModulus: 1e4, poissonRatio: 0.25 } },
      });
      expect(new Readings(layer.system).volume() / 0.006 - 0.001).toBeCloseTo((100 * 4e-4) / 1.2e4, 11);
      const clot = steady(pool, { ...confined, materials: { media: rubber(100) } });
      expect(peak(fieldsOf(clot).displacement)).toBeLessThan(1e-11);
    }),
  );

  it(
    'is of second order in time',
    withPool((pool) => {
      const [coarse, middle, fine] = [20, 40, 80].map((steps) => {
        const solver = new MonolithicSolver(
          pool,
          { ...CHANNEL, ramp: 0.04 },
          { stabilisationTime: 1e-3, tolerance: 1e-7 },
        );
        return fieldsOf(advance(solver, steps, 0.01));
      });
      for (const name of ['velocity', 'displacement'])
        expect(Math.log2(miss(coarse[name], middle[name]) / miss(middle[name], fine[name]))).toBeGreaterThan(1.8);
    }),
  );

  it(
    'starts at rest under its prestress, and resumes as if it had not stopped',
    withPool((pool) => {
      const openings = { ...TUBE.openings, outlet: { pressure: constant(500) } };
      const problem = { ...TUBE, openings, prestress: true, ramp: 0.05 };
      const unbroken = advance(new MonolithicSolver(pool, problem), 2, 0.01);
      const resumed = new MonolithicSolver(pool, problem, {}, structuredClone(unbroken.save()));
      const shears = [resumed, unbroken].map(({ system }) => new Readings(system).wallShear());
      expect(miss(...shears)).toBeLessThan(1e-6);
      const [fields, expected] = [resumed, unbroken].map((solver) => fieldsOf(advance(solver, 1, 0.015)));
      for (const name of ['velocity', 'pressure', 'displacement'])
        expect(miss(fields[name], expected[name])).toBeLessThan(1e-4);
      // With no prestress the tube would widen by about 0.1 mm.
      expect(peak(expected.displacement)).toBeLessThan(1e-6);
    }),
  );

  it(
    'prestresses a clot under four times its modulus',
    withPool((pool) => {
      const mesh = ringedTubeMesh({
        length: 4,
        around: 4,
        along: 2,
        regions: [FLUID, 4, 0],
        radiiAt: () => [1, 1.5, 1.7],
      });
      const materials = { media: rubber(1e6), clot: rubber(3e3) };
      const solver = steady(pool, { mesh, materials, openings: atPressure(12e3), prestress: true });
      expect(peak(fieldsOf(solver).displacement)).toBeLessThan(1e-9);
    }),
  );

  it.each(['field-split', 'schwarz'])('finds the direct solution in few iterations with the %s smoother', (linear) =>
    Pool.with(1, 'double', (pool) => {
      const [multigrid, direct] = [linear, 'direct'].map((linear) =>
        advance(new MonolithicSolver(pool, { ...CHANNEL, refinements: 2, ramp: 0.5 }, { linear }), 1, 0.03),
      );
      expect(miss(fieldsOf(multigrid).velocity, fieldsOf(direct).velocity)).toBeLessThan(1e-4);
      expect(multigrid.statistics.levels).toBe(3);
      expect(multigrid.statistics.mostLinearIterations).toBeLessThan(10);
    }),
  );

  it(
    'stops at a tangle with its place and time, unless contact holds the wall off',
    withPool((pool) => {
      const sucked = { ...CHANNEL, openings: atPressure(-300), ramp: 4 };
      const solver = new MonolithicSolver(pool, sucked);
      expect(() => advance(solver, 4, 4)).toThrow(/mesh tangled at \([23]\.\d, 0\.\d, 0\.0\) mm.*at t = [12]\.\d+ s/);
      expect(solver.statistics.retries).toBeGreaterThan(0);
      expect(new Readings(solver.system).volume()).toBeGreaterThan(0);
      const held = advance(new MonolithicSolver(pool, { ...sucked, contactGap: 0.5 }), 4, 4);
      // The barrier bears 300 Pa at about a tenth of the gap.
      expect(1e-3 - peak(fieldsOf(held).displacement)).toSatisfy((film) => film > 4e-5 && film < 6e-5);
    }),
  );

  it(
    'follows a leaflet that squeezes the mesh, and resumes there too',
    withPool((pool) => {
      const openings = { inlet: { pressure: constant(30) }, outlet: { pressure: constant(0) } };
      const materials = { media: rubber(1e7), adventitia: rubber(3e8) };
      const problem = { ...CHANNEL, mesh: venousValveMesh(), materials, openings };
      const unbroken = advance(new MonolithicSolver(pool, problem), 10, 0.15);
      const resumed = new MonolithicSolver(pool, problem, {}, unbroken.save());
      const [moved, expected] = [resumed, unbroken].map((solver) => fieldsOf(advance(solver, 1, 0.165)).displacement);
      expect(unbroken.save().meshFollows).toBe(true);
      expect(miss(moved, expected)).toBeLessThan(1e-4);
    }),
  );

  it.each([
    [{ openings: { inlet: CHANNEL.openings.inlet } }, /"outlet" needs an inflow or a pressure/],
    [{ openings: { ...CHANNEL.openings, side: { pressure: constant(0) } } }, /no opening "side"/],
    [{ openings: { inlet: CHANNEL.openings.inlet, outlet: CHANNEL.openings.inlet } }, /No opening has a pressure/],
    [{ materials: {} }, /cells of media, but no material/],
  ])('refuses a problem that is not whole (%#)', (changes, message) =>
    Pool.with(1, 'double', (pool) => void expect(() => steady(pool, changes)).toThrow(message)),
  );
});
