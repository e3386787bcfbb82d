import { expect, it } from 'vitest';
import { parseCase } from './case.ts';

const parse = (keys, holdsSolid?) =>
  parseCase({ format: 1, source: { surface: 'a.stl' }, study: 'fsi', ...keys }, undefined, holdsSolid);
const MESH = { source: { mesh: 'a.msh', units: 'cm', frame: 'RAS' } };
const MONOLITHIC = { fsi: { coupling: 'monolithic' } };
const RC = { proximal: '0 Pa s/m3', capacitance: '1e-10 m3/Pa', distal: '1e9 Pa s/m3' };

it('couples a prestressed, clamped wall to a flow at 120/80 mmHg by default', () => {
  const { fsi, wall, bloodPressure, defaults } = parse({ study: undefined, fsi: {} });
  expect(fsi).toMatchObject({ coupling: 'partitioned', holdsSolid: false, meshStiffening: 'size' });
  expect(wall).toMatchObject({ pressure: 'flow', prestress: true, ends: 'clamped', dynamics: { scheme: 'bdf2' } });
  expect(bloodPressure.diastolic).toBeCloseTo(10665.8, 0);
  expect(defaults).toMatchObject({ study: 'fsi', bloodPressure: '120/80 mmHg' });
});

it('takes an RC outlet as the level of pressure, and a steady inflow', () => {
  const theCase = parse({ inlets: [{ waveform: 'steady' }], outlets: [{ at: [0, 0, 0], rcr: RC }] });
  expect(theCase.outlets[0]).toMatchObject({ kind: 'rcr', proximal: 0, distal: 1e9 });
  expect(theCase.bloodPressure).toBeUndefined();
});

it('couples a mesh that holds its solid monolithically, in incompressible Mooney-Rivlin', () => {
  const { fsi, wall, inlets, outlets, bloodPressure, idleKeys, unusedKeys, defaults } = parse(
    {
      ...MESH,
      mesh: { quality: 'fine' },
      solver: { fill: 1, linearTolerance: 1e-4 },
      wall: { clot: { youngModulus: '5 kPa' } },
      inlets: [{ pressure: '0 Pa', amplitude: '15 Pa' }],
      outlets: [{ name: 'outlet', pressure: '0 Pa', amplitude: '-15 Pa' }],
      fsi: { stiffestAt: [1, 2, 3], depth: '1 cm', contactGap: '50 um' },
    },
    () => true,
  );
  expect(fsi).toMatchObject({ coupling: 'monolithic', meshStiffening: 'distance', stiffestAt: [-10, -20, 30] });
  expect([fsi.period, fsi.depth, fsi.contactGap]).toEqual([1, 10, expect.closeTo(0.05)]);
  expect(wall.materials.media).toMatchObject({ law: 'mooney-rivlin', poissonRatio: 0.5 });
  expect(wall.materials.clot.youngModulus).toBe(5000);
  expect([inlets[0].amplitude, outlets[0].amplitude, bloodPressure]).toEqual([15, -15, undefined]);
  expect([idleKeys, unusedKeys]).toEqual([['solver.fill'], ['mesh.quality']]);
  expect(defaults).not.toHaveProperty(['wall.thicknessRatio']);
});

it('believes the mesh’s file over the keys, and the keys where the file cannot be opened', () => {
  expect(parse(MESH, () => false).fsi.coupling).toBe('partitioned');
  expect(parse({ ...MESH, wall: { clot: {} } }).fsi.coupling).toBe('monolithic');
  expect(() => parse({ ...MESH, wall: { clot: {} } }, () => false)).toThrow(/^wall.clot: the wall has no clot/);
  expect(() => parse({ ...MESH, fsi: { coupling: 'partitioned' } }, () => true)).toThrow(/^fsi.coupling: this mesh/);
  expect(() => parse({ ...MESH, wall: { thickness: '1 mm' } }, () => true)).toThrow(/^wall.thickness: the mesh holds/);
});

const at = [0, 0, 0];
it.each([
  [{ study: 'flow', fsi: {} }, /^fsi: this belongs to an fsi study/],
  [{ study: 'flow', inlets: [{ pressure: '1 Pa' }] }, /^inlets\[0\].pressure: this belongs to an fsi study/],
  [{ wall: { pressure: '100 mmHg' } }, /^wall.pressure: .*bloodPressure/],
  [{ wall: { waveform: 'renal' } }, /^wall.waveform: .*on the inlet/],
  [{ wall: { period: '1 s' } }, /^wall.period: .*on the inlet/],
  [{ wall: { dynamic: false } }, /^wall.dynamic: /],
  [{ wall: { ends: 'axial' } }, /^wall.ends: an fsi study clamps/],
  [{ walls: [{ slip: '100 Pa s/m' }] }, /^walls: /],
  [{ repairs: [{ stenosis: at }] }, /^repairs: /],
  [{ fsi: { refinements: 1 } }, /^fsi.refinements: only monolithic/],
  [{ outlets: [{ at, pressure: '0 Pa', amplitude: '1 Pa' }] }, /^outlets\[0\].amplitude: only monolithic/],
  [{ fsi: { coupling: 'monolithic', fictitiousMass: 2 } }, /^fsi.fictitiousMass: only partitioned/],
  [{ fsi: { coupling: 'monolithic', period: '1 s' } }, /^fsi.period: the inflow’s waveform/],
  [{ fsi: { coupling: 'monolithic', meshStiffening: 'size', stiffestAt: at } }, /^fsi.stiffestAt: /],
  [{ ...MONOLITHIC, outlets: [{ at, rcr: RC }] }, /^outlets\[0\].rcr: .* no RC or RCR outlets.*"partitioned"/],
  [{ ...MONOLITHIC, wall: { viscoelastic: {} } }, /^wall.viscoelastic: .* no viscoelasticity/],
  [{ ...MONOLITHIC, bloodPressure: '120/80 mmHg' }, /^bloodPressure: monolithic/],
  [{ ...MONOLITHIC, inlets: [{ amplitude: '1 Pa' }] }, /^inlets\[0\].amplitude: this is the swing/],
  [{ ...MONOLITHIC, inlets: [{ pressure: '1 Pa', flow: '1 mL/s' }] }, /^inlets\[0\].flow: /],
])('refuses %j', (keys, message) => expect(() => parse(keys)).toThrow(message));
