import vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import { expect, test } from 'vitest';
import { MATERIAL_LAWS } from '../../app/model/case-materials.ts';
import { parseCase } from '../../app/model/case.ts';
import { viewSchema } from '../../app/model/review.ts';
import { stagesOf } from '../run/run-stages.ts';
import { haveSameSettings, problemsOf, withValues } from '../state/document.ts';
import { outdatedStages, stepStates } from '../state/outdated.ts';
import { inFormSpelling } from '../state/spellings.ts';
import { switchStudy } from '../state/switch-study.ts';
import { addValues, valuesOf } from '../viewers/poly-data.ts';
import { frameOf, momentText } from './shown-wall.ts';
import { displaced, fieldValues, sectionsOf } from './wall-shapes.ts';
import { presetsOf, strayConstants, WITH_PRESSURE, withPlaques } from './written-wall.ts';

const flow = {
  format: 1,
  source: { scan: 'a.nii' },
  segmentation: { seeds: [[0, 0, 0]] },
  bloodPressure: '130/85 mmHg',
};
const lipid = { tissue: 'lipid', region: { paint: [{ at: [1, 0, 0], radius: '1 mm' }] } };
const wall = { ...flow, study: 'wall', wall: { thickness: '1 mm', plaques: [lipid] } };
const loaded = withValues(wall, WITH_PRESSURE.flow);

test('every study is valid after any other, and gets back what it had', () => {
  const repaired = { ...flow, inlets: [{ flow: '4 mL/s' }], repairs: [{ stenosis: [0, 0, 1] }] };
  let [document, setAside] = [repaired, undefined];
  function choose(study) {
    const switched = switchStudy(document, study, setAside);
    [document, setAside] = [withValues(document, switched.values), switched.setAside];
    expect([...problemsOf(document)]).toEqual([]);
  }
  choose('wall');
  expect(document).toEqual({ ...repaired, study: 'wall', repairs: undefined });
  const typed = (document = withValues(document, { wall: wall.wall, 'inlets[0].flow': '5 mL/s' }));
  choose('perfusion');
  choose('flow');
  expect(document).toEqual({ ...repaired, inlets: typed.inlets });
  choose('wall');
  expect(document).toEqual(typed);
});

test('any law can follow any other, whatever constants were typed', () => {
  for (const tissue of [undefined, 'media', 'lipid'])
    for (const [from, to] of MATERIAL_LAWS.flatMap((law) => MATERIAL_LAWS.map((other) => [law, other]))) {
      const field = tissue ? `wall.${tissue}` : 'wall';
      let document = withValues(wall, { [`${field}.material`]: from });
      const presets = Object.entries(presetsOf(document, tissue ?? 'adventitia'));
      for (const owner of tissue ? [field] : [field, 'wall.adventitia'])
        for (const [key, text] of presets)
          document = withValues(document, { [`${owner}.${key}`]: Number(text) || text });
      document = withValues(document, { ...strayConstants(document, tissue, to), [`${field}.material`]: to });
      expect(parseCase(document).wall.materials[tissue ?? 'adventitia'].law).toBe(to);
    }
});

test('an empty constant shows the value that the run would take', () => {
  const fibres = withValues(wall, { 'wall.material': 'fibre-reinforced', 'wall.c1': '9 kPa' });
  expect(presetsOf(fibres).fibreAngle).toBe('29; 62');
  expect(presetsOf(fibres, 'adventitia')).toMatchObject({ c1: '9 kPa', fibreAngle: '62' });
  expect(presetsOf(fibres, 'lipid').c1).toBe('17.5 kPa');
  expect(parseCase(fibres).wall.materials).toMatchObject({
    adventitia: { c1: 9000, fibreAngle: 62 },
    lipid: { c1: 17_500 },
  });
});

test('a pressure or a plaque takes with it the keys that depend on it', () => {
  const written = withValues(wall, { 'wall.pressure': '140/90 mmHg', 'wall.period': '1 s', 'wall.lipid.c1': '9 kPa' });
  const pulsed = inFormSpelling(written);
  expect(pulsed.wall).toMatchObject({ dynamic: true, pressure: { systolic: '140 mmHg', diastolic: '90 mmHg' } });
  expect(haveSameSettings(written, pulsed)).toBe(true);
  for (const values of [
    ...Object.values(WITH_PRESSURE),
    withPlaques([]),
    withPlaques([{ ...lipid, tissue: 'calcification' }]),
  ])
    expect([...problemsOf(withValues(pulsed, values))]).toEqual([]);
});

test.each([
  [wall, { 'wall.youngModulus': '2 MPa' }, ['stress']],
  [wall, { bloodPressure: '140/90 mmHg' }, ['stress']],
  [wall, { 'wall.plaques[0].cap': '0.1 mm' }, ['wall', 'stress']],
  [wall, { 'mesh.quality': 'fine' }, ['wall', 'stress']],
  [wall, { 'blood.density': '1050 kg/m3', 'mesh.layers': 2, 'time.cycles': 3 }, []],
  [loaded, { 'wall.thickness': '2 mm' }, ['wall', 'stress']],
  [loaded, { 'blood.density': '1050 kg/m3' }, ['flow', 'stress']],
  [loaded, { 'mesh.layers': 2 }, ['mesh', 'flow', 'stress']],
])('change %# outdates only what follows from it', (before, values, steps) =>
  expect(outdatedStages(before, withValues(before, values))).toEqual(steps),
);

test('a wall study reuses a flow’s run, and a flow takes no mesh from a wall that solved none', () => {
  const after = (run, document) => stepStates({ runs: [{ state: 'done', until: null, document: run }], document });
  expect(after(flow, loaded)).toMatchObject({ mesh: 'kept', flow: 'kept', wall: 'missing', stress: 'missing' });
  expect(after(wall, flow)).toMatchObject({ centerlines: 'kept', mesh: 'missing', flow: 'missing' });
  expect(stagesOf({ until: null, document: wall }).slice(5)).toEqual(['wall-mesh', 'wall-solution', 'report']);
  expect(stagesOf({ until: null, document: flow }).slice(5)).toEqual(['mesh', 'solution', 'indices', 'report']);
});

test('each section keeps its own points and values, and moves by its displacement in mm', () => {
  const cuts = vtkPolyData.newInstance();
  cuts.getPoints().setData(Float32Array.from([0, 5].flatMap((z) => [0, 0, z, 2, 0, z, 0, 2, z])), 3);
  cuts.getPolys().setData(Uint32Array.of(3, 0, 1, 2, 3, 3, 4, 5));
  addValues(cuts, 'Section', Float32Array.of(1, 1, 1, 2, 2, 2));
  addValues(cuts, 'VonMises', Float32Array.of(1, 2, 3, 4, 5, 6));
  addValues(
    cuts,
    'Displacement',
    new Float32Array(18).map((_, at) => [3e-4, 4e-4, 0][at % 3]),
    3,
  );
  const listed = [0, 5].map((z, place) => ({
    through: 'plaque',
    number: place + 1,
    at_mm: [0, 0, z],
    normal: [0, 0, 1],
  }));
  const [, { name, data, camera, holds }] = sectionsOf(cuts, listed);
  expect([name, [...valuesOf(data, 'VonMises')], camera.focalPoint]).toEqual([
    'Through plaque 2',
    [4, 5, 6],
    [1, 1, 5],
  ]);
  expect([holds([1, 1, 5]), holds([1, 1, 0])]).toEqual([true, false]);
  expect(fieldValues(data, 'Displacement')[0]).toBeCloseTo(5e-4, 9);
  expect([...displaced(data, data, 10).slice(3, 6)]).toEqual([5, 4, 5].map((x) => expect.closeTo(x, 5)));
});

test('a view saved before there were walls opens at the peak, at true scale', () => {
  const view = viewSchema.parse({ format: 1, wallField: 'OSI', phase: 0.5 });
  const summary = { frames: Array(5), peakFrame: 1 };
  expect([frameOf(summary, view), view.exaggeration]).toEqual([1, 1]);
  expect(frameOf(summary, { ...view, mechanicsPhase: 0.75 })).toBe(3);
  expect(frameOf(summary, { mechanicsPhase: 0.75, mechanicsPart: 'section' })).toBe(1);
});

test('a moment is timed from the start of the last cycle', () => {
  const frames = [{ time_s: 2.5, pressure_Pa: 16_000 }];
  const summary = { frames, load: { isDynamic: true }, loop: { time_s: [2.25, 2.5, 2.75, 3] } };
  expect(momentText(summary, 0)).toBe('0.500 s · 120 mmHg');
});
