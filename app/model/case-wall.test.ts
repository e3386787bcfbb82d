import { expect, it } from 'vitest';
import { inputPaths, parseCase } from './case.ts';
import { InputError } from './errors.ts';
import { assignOpenings } from './openings.ts';

const MMHG = 133.322387415;
const wallCase = (wall, keys = {}) =>
  parseCase({ format: 1, source: { surface: 'a.stl' }, study: 'wall', wall, ...keys });
const at = [0, 0, 0];
const paint = { paint: [{ at, radius: '2 mm' }] };

it('lists the wall’s defaults, and none of a flow that is not solved', () => {
  const { wall, defaults } = wallCase(undefined, { inlets: [{ at }] });
  expect(wall.pressure.systolic / MMHG).toBeCloseTo(120, 3);
  expect(wall).toMatchObject({ prestress: true, load: 'follower', dynamics: undefined });
  expect(Object.keys(defaults).filter((key) => !/^(wall|source)\./.test(key))).toEqual([
    'mesh.quality',
    'solver.coarseSpace',
    'solver.engine',
  ]);
  expect(wallCase({ dynamic: true }).defaults['time.cycles']).toBe(2);
});

it('names the keys that a given pressure leaves without effect', () => {
  const keys = {
    inlets: [{ at, flow: '4 mL/s' }],
    bloodPressure: '140/90 mmHg',
    time: { cycles: 3 },
    solver: { fill: 1, subdomains: 4 },
  };
  expect(wallCase({ pressure: '10 kPa' }, keys).idleKeys).toEqual([
    'bloodPressure',
    'time',
    'inlets[0].flow',
    'solver.fill',
  ]);
  const fromCuff = wallCase({ dynamic: true }, keys);
  expect(fromCuff.idleKeys).toEqual(['inlets[0].flow', 'solver.fill']);
  expect(fromCuff.wall.pressure.systolic / MMHG).toBeCloseTo(140, 3);
});

it('gives a flow that loads the wall a level of pressure, unless the case does', () => {
  const { bloodPressure, defaults } = wallCase({ pressure: 'flow' });
  expect([Math.round(bloodPressure.diastolic / MMHG), defaults.bloodPressure]).toEqual([80, '120/80 mmHg']);
  expect(wallCase({ pressure: 'flow' }, { outlets: [{ at, pressure: '90 mmHg' }] }).bloodPressure).toBeUndefined();
  const shared = wallCase({ pressure: 'flow' }, { outlets: [{ at, flowFraction: 1 }] });
  const openings = [[0, 0, 30], at].map((center) => ({ center, radius: 2 }));
  expect(() => assignOpenings(shared, openings)).toThrow(/^outlets: .*no level of pressure/);
});

it('names its label and waveform files, and sizes a wall on an imported mesh', () => {
  const wall = { waveform: 'pulse.csv', plaques: [{ tissue: 'lipid', labels: 'core.mha' }] };
  const parsed = wallCase(wall, { source: { mesh: 'a.msh' }, mesh: { quality: 'preview' } });
  expect(inputPaths(parsed)).toEqual(['a.msh', 'core.mha', 'pulse.csv']);
  expect([parsed.mesh.quality, parsed.unusedKeys, parsed.idleKeys]).toEqual(['preview', [], []]);
});

it.each([
  [{ youngModulus: '-1 MPa' }, /^wall.youngModulus: .*not physical/],
  [{ youngModulus: 1e6 }, /^wall.youngModulus: .*no unit/],
  [{ poissonRatio: 0.6 }, /^wall.poissonRatio: /],
  [{ poissonRatio: 0.5 }, /^wall.poissonRatio: .*cannot be incompressible/],
  [{ thickness: '0 mm' }, /^wall.thickness: /],
  [{ thickness: '1 mm', thicknessRatio: 0.1 }, /exclude each other/],
  [{ material: 'neo-hookean', c1: '10 kPa' }, /^wall.c1: .*no such constant/],
  [{ material: 'fibre-reinforced', media: { alpha2: 1 } }, /^wall.media.alpha2: /],
  [{ lipid: { c1: '10 kPa' } }, /^wall.lipid: the wall has no lipid/],
  [{ plaques: [{ tissue: 'lipid', region: paint, labels: 'a.mha' }] }, /^wall.plaques\[0\]: .*exclude each other/],
  [{ plaques: [{ tissue: 'calcification', window: [600, 3000] }] }, /no scan values/],
  [{ pressure: '80/120 mmHg' }, /^wall.pressure: systolic must be above/],
  [{ pressure: '10 kPa', dynamic: true }, /^wall.pressure: .*needs a pulse/],
  [{ viscoelastic: { order: 1.2 } }, /^wall.viscoelastic.order: /],
  [{ viscoelastic: { strainTime: '0.01 s', stressTime: '0.02 s' } }, /would create energy/],
  [{ pressure: 'flow', dynamic: true }, /^wall.dynamic: a steady flow/, { inlets: [{ waveform: 'steady' }] }],
])('refuses the wall %j', (wall, cause, keys?) => {
  expect(() => wallCase(wall, keys)).toThrow(InputError);
  expect(() => wallCase(wall, keys)).toThrow(cause);
});
