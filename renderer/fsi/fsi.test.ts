import { expect, test } from 'vitest';
import { stagesOf } from '../run/run-stages.ts';
import { defaultOf, problemsOf, withValues } from '../state/document.ts';
import { outdatedStages } from '../state/outdated.ts';
import { inFormSpelling } from '../state/spellings.ts';
import { switchStudy } from '../state/switch-study.ts';
import { switchCoupling } from './written-coupling.ts';

const flow = { format: 1, source: { surface: 'a.stl' } };
const partitioned = { ...flow, study: 'fsi' };
const monolithic = { ...partitioned, fsi: { coupling: 'monolithic' } };

/** Each change must leave a case that can be run. */
function form(first) {
  let [document, setAside] = [first, undefined];
  const type = (values) => {
    document = withValues(document, values);
    expect([...problemsOf(document)]).toEqual([]);
    return document;
  };
  const by = (change) => (choice) => {
    const switched = change(document, choice, setAside);
    setAside = switched.setAside;
    return type(switched.values);
  };
  return { type, study: by(switchStudy), coupling: by(switchCoupling) };
}

test('each coupling sets aside what it refuses, and gets back what it had', () => {
  const { type, study, coupling } = form(partitioned);
  const first = type({
    outlets: [{ name: 'a', resistance: '1e9 Pa s/m3' }],
    blood: { model: 'carreau-yasuda' },
    hyperaemia: { flowFactor: 2 },
    wall: { material: 'linear', viscoelastic: { order: 0.2 }, support: '1 kPa/mm', prestress: '80 mmHg' },
    fsi: { fictitiousMass: 3, tolerance: 1e-4 },
  });
  expect(coupling('monolithic').fsi).toEqual({ coupling: 'monolithic', tolerance: 1e-4 });
  const second = type({
    inlets: [{ pressure: '0 Pa', amplitude: '15 Pa' }],
    outlets: [{ name: 'a', pressure: '0 Pa', amplitude: '-15 Pa' }],
    'fsi.refinements': 1,
  });
  expect(coupling('partitioned')).toEqual({ ...first, inlets: [{}] });
  expect(coupling('monolithic')).toEqual(second);
  expect(study('flow').outlets).toEqual(first.outlets);
  study('fsi');
  expect(coupling('monolithic')).toEqual(second);
});

test('typed constants keep their law, whatever the coupling’s usual one', () => {
  const { type, coupling } = form(monolithic);
  expect(defaultOf(monolithic, 'wall.material')).toBe('mooney-rivlin');
  type({ 'wall.media.secondShare': 0.2 });
  expect(coupling('partitioned').wall.material).toBe('mooney-rivlin');
});

test('a wall study hands its wall on, without its load or the flow’s leaks', () => {
  const what = { thickness: '1 mm', youngModulus: '2 MPa' };
  const walls = [{ slip: '100 Pa s/m' }];
  const first = { ...flow, study: 'wall', walls, wall: { ...what, pressure: '2 kPa', ends: 'axial' } };
  const { study } = form(first);
  expect(study('fsi')).toEqual({ ...partitioned, wall: what });
  expect(study('wall')).toEqual(first);
});

test('a mesh’s keys imply its coupling, and a lumen’s mesh may still have a wall grown', () => {
  const mesh = { format: 1, source: { mesh: 'a.msh' }, fsi: { refinements: 1 } };
  const spelled = inFormSpelling(mesh);
  expect(spelled).toMatchObject({ study: 'fsi', fsi: { coupling: 'monolithic' } });
  form(spelled).type({ 'wall.thickness': '1 mm' });
});

test.each([
  [partitioned, { 'fsi.tolerance': 1e-5 }, ['stress']],
  [partitioned, { 'wall.thickness': '1 mm' }, ['wall', 'stress']],
  [partitioned, { 'blood.viscosity': '4 cP' }, ['flow', 'stress']],
  [partitioned, { 'fsi.coupling': 'monolithic' }, ['mesh', 'wall', 'stress']],
  [monolithic, { 'blood.viscosity': '4 cP' }, ['stress']],
  [monolithic, { 'fsi.refinements': 1 }, ['mesh', 'wall', 'stress']],
  [{ ...flow, study: 'wall', wall: { pressure: 'flow' } }, { study: 'fsi', wall: undefined }, ['stress']],
])('%j with %j outdates %j', (before, change, steps) =>
  expect(outdatedStages(before, withValues(before, change))).toEqual(steps),
);

test('only partitioned coupling solves the rigid flow as a stage of its own', () => {
  const solves = (document) => stagesOf({ until: null, document }).filter((stage) => stage.endsWith('solution'));
  expect([partitioned, monolithic].map(solves)).toEqual([['solution', 'fsi-solution'], ['fsi-solution']]);
});
