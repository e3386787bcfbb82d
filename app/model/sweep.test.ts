import { expect, it } from 'vitest';
import { parseAxis, sweepPoints, sweptFields } from './sweep.ts';

const BASE = { format: 1, name: 'Tube', source: { surface: 'a.vtp' }, inlets: [{ at: [0, 0, 0], flow: '1 mL/s' }] };
const sweep = (...sets) => sweepPoints(BASE, sets.map(parseAxis));

it('makes a grid of quantities, numbers, lists and defaults', () => {
  const points = sweep('inlets[0].flow=3 mL/s, 4 mL/s', ' mesh.layers = 2,default', 'inlets[0].at=[1, 2,3]');
  expect(points.map(({ document: { inlets, mesh } }) => [inlets[0].flow, mesh?.layers, inlets[0].at])).toEqual([
    ['3 mL/s', 2, [1, 2, 3]],
    ['3 mL/s', undefined, [1, 2, 3]],
    ['4 mL/s', 2, [1, 2, 3]],
    ['4 mL/s', undefined, [1, 2, 3]],
  ]);
  expect(points[1].document.name).toBe('Tube (3 mL/s, default, [1,2,3])');
  expect(BASE.inlets[0].flow).toBe('1 mL/s');
});

it('keeps a comma within quotes, and refuses only the combinations that cannot be run', () => {
  expect(sweep('inlets[0].waveform="a,b.csv",steady')[0].document.inlets[0].waveform).toBe('a,b.csv');
  expect(sweep('inlets[0].flow=3,4 mL/s').map(({ problem }) => problem)).toEqual([
    expect.stringMatching(/3 has no unit/),
    undefined,
  ]);
});

it.each([
  [['inlets[0].flow'], /has no "="/],
  [['inlets[0].flw=1 mL/s'], /flw/],
  [['inlets[2].flow=1 mL/s'], /no such entry in inlets/],
  [['__proto__.x=1'], /not a setting/],
  [['mesh.layers=1,'], /is empty/],
  [['mesh.layers=1,1.0'], /given twice/],
  [['inlets[0].at=[1,2'], /not JSON/],
  [['mesh.layers=1', 'mesh={}'], /set twice/],
  [['mesh.extensions', 'time.cycles'].map((field) => `${field}=${[...Array(40).keys()]}`), /1600 combinations/],
])('refuses %j', (sets, message) => expect(() => sweep(...sets)).toThrow(message));

it('takes only a field for a column', () => {
  expect(sweptFields(['sweep: mesh.size', 'sweep: =1+1', 'mesh.size'])).toEqual(['mesh.size']);
});
