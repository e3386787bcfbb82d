import { expect, it } from 'vitest';
import { outdatedStages, PIPELINE, stepStates } from './outdated.ts';

const before = { format: 1, source: { surface: 'fork.vtp', units: 'cm' }, inlets: [{ flow: '4 mL/s' }] };
const openings = [
  { name: 'inlet-1', center_mm: [0, 0, 0], radius_mm: 3 },
  { name: 'outlet-1', center_mm: [20, 0, 40], radius_mm: 2 },
];
const after = (changes) => outdatedStages(before, { ...before, ...changes }, openings);

it.each([
  [{ name: 'Another name' }, []],
  [{ indices: { lowShear: '0.4 Pa' } }, []],
  [{ mesh: { quality: 'standard', extensions: 3 } }, []],
  [{ outlets: [{ at: [2, 0, 4], rcr: { proximal: '' } }] }, ['flow']],
  [{ blood: { density: '1050 kg/m3' } }, ['flow']],
  [{ inlets: [{ at: [0, 0, 0], flow: '5 mL/s' }] }, ['flow']],
  [{ inlets: [{ at: [2, 0, 4], flow: '4 mL/s' }] }, ['aneurysms', 'flow']],
  [{ indices: { aorticPressure: '80 mmHg' } }, ['flow']],
  [{ hyperaemia: { flowFactor: 3 } }, ['flow']],
  [{ walls: [{ slipRatio: 0.1 }] }, ['flow']],
  [{ repairs: [{ stenosis: [1, 0, 2] }] }, ['flow']],
  [{ mesh: { quality: 'fine' } }, ['mesh', 'flow']],
  [{ aneurysms: [{ at: [1, 0, 2] }] }, ['aneurysms', 'mesh', 'flow']],
  [{ trim: [{ branch: 'B1' }] }, PIPELINE],
  [{ source: { surface: 'fork.vtp', units: 'mm' } }, PIPELINE],
])('%j outdates %j', (changes, steps) => expect(after(changes)).toEqual(steps));

it('never outdates an imported mesh by a mark', () => {
  const imported = { format: 1, source: { mesh: 'fork.vtu' } };
  expect(outdatedStages(imported, { ...imported, aneurysms: [{ at: [1, 0, 2] }] })).toEqual(['aneurysms', 'flow']);
});

it('judges each step by the latest finished run that reached it', () => {
  const finer = { ...before, mesh: { quality: 'fine' } };
  const runs = [
    { state: 'failed', until: null, document: finer },
    { state: 'done', until: 'regions', document: finer },
    { state: 'done', until: 'mesh', document: before },
  ];
  expect(Object.values(stepStates({ runs, document: finer }))).toEqual(['kept', 'kept', 'kept', 'outdated', 'missing']);
});
