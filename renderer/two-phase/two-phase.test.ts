import vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import { expect, test } from 'vitest';
import { viewSchema } from '../../app/model/review.ts';
import { stagesOf } from '../run/run-stages.ts';
import { defaultOf, haveSameAnatomy, problemsOf, withValues } from '../state/document.ts';
import { outdatedStages } from '../state/outdated.ts';
import { inFormSpelling } from '../state/spellings.ts';
import { switchStudy } from '../state/switch-study.ts';
import { addValues } from '../viewers/poly-data.ts';
import { limitsOf, mediumScale, shapeOf, valuesOn } from './shown-medium.ts';
import { stepBeforeSolving, withBranch } from './written-two-phase.ts';

const scan = { format: 1, source: { scan: 'a.nii' } };
const left = { seeds: [[60, 0, 0]], clamp: ['artery 1'], artery: { tips: 8, stenosis: { degree: 0.5 } } };
const perfusion = { ...scan, study: 'perfusion', kidneys: [{ seeds: [[-60, 0, 0]] }], inlets: [{ flow: '9 mL/s' }] };

function switched({ document, setAside }, study, kidney) {
  const next = switchStudy(document, study, setAside, kidney);
  const changed = withValues(document, next.values);
  expect([...problemsOf(changed)]).toEqual([]);
  return { document: changed, setAside: next.setAside };
}

test('the chosen kidney of a perfusion study is injected, and both studies get back all they had', () => {
  const document = {
    ...perfusion,
    kidneys: [...perfusion.kidneys, left],
    inlets: [{ name: 'inlet-2', flow: '9 mL/s' }],
    blood: { viscosity: '4 cP' },
    mesh: { quality: 'preview', layers: 1 },
    time: { cycles: 3 },
    solver: { coarseSpace: '1d-0d', method: 'newton' },
  };
  const entered = switched({ document }, 'two-phase', 1);
  expect(entered.document).toEqual({
    ...scan,
    study: 'two-phase',
    kidneys: [{ seeds: left.seeds, artery: { tips: 8 } }],
    mesh: { quality: 'preview' },
    twoPhase: { resident: { viscosity: '4 cP' } },
  });
  const injection = withValues(entered.document, { ...withBranch('artery 2'), 'solver.coarseSpace': 'nested' });
  const back = switched({ ...entered, document: injection }, 'perfusion');
  expect(back.document).toEqual(document);
  expect(switched(back, 'two-phase', 1).document).toEqual(injection);
});

test.each([
  { ...scan, segmentation: { seeds: [[1, 2, 3]] }, outlets: [{ name: 'a', flowFraction: 0.5 }], errorBars: {} },
  { format: 1, source: { mesh: 'a.msh' }, study: 'wall', wall: { thickness: '1 mm' }, mesh: { size: '1 mm' } },
  { format: 1, source: { mesh: 'a.msh' }, study: 'perfusion', tissue: { interface: 'wall' } },
])('a $study case comes back as it was', (document) => {
  expect(switched(switched({ document }, 'two-phase'), document.study ?? 'flow').document).toEqual(document);
});

test('an injection reuses a kidney’s anatomy but not its mesh, and asks for what it lacks', () => {
  const { document } = switched({ document: perfusion }, 'two-phase');
  expect(document.twoPhase).toEqual({ injection: { renalFlow: '9 mL/s' } });
  expect(haveSameAnatomy(perfusion, document)).toBe(true);
  expect(outdatedStages(perfusion, document)).toEqual(['mesh', 'flow']);
  expect(stepBeforeSolving(document)).toMatch(/branch/);
  const aimed = withValues(document, withBranch('artery 1'));
  expect(outdatedStages(document, aimed)).toEqual(['flow']);
  expect(stepBeforeSolving(aimed)).toMatch(/duration/);
  expect(stepBeforeSolving(withValues(aimed, { 'twoPhase.injectedVolume': '1 mL' }))).toBeUndefined();
  expect(defaultOf(aimed, 'twoPhase.injection.venousPressure')).toBe('10 mmHg');
  expect(stagesOf({ until: null, document: aimed }).slice(-3)).toEqual(['mesh', 'solution', 'report']);
  expect(inFormSpelling({ ...aimed, study: undefined }).study).toBe('two-phase');
});

/** A triangle for each value of the arrays. */
function triangles(arrays) {
  const data = vtkPolyData.newInstance();
  const cells = [...Object.values(arrays)[0].keys()];
  data.getPoints().setData(new Float32Array(9 * cells.length), 3);
  data.getPolys().setData(Uint32Array.from(cells.flatMap((at) => [3, 3 * at, 3 * at + 1, 3 * at + 2])));
  for (const [name, values] of Object.entries(arrays))
    addValues(data, name, Float32Array.from(values.flatMap((value) => [value, value, value])));
  return data;
}

test('a picture keeps the unreached off its scale, which is in the run’s own units', () => {
  const day = 86_400;
  const data = triangles({
    ArrivalTime: [0, 4 * day, -1],
    ShownFrom: [0, 1, 2],
    HiddenFrom: [1, 2, 2],
    'Pressure-0': [1e5, 2e5, 3e5],
    'Pressure-1': [1e5, 5e5, 3e5],
  });
  const summary = { volume_mL: 1e9, displacement: { duration_s: 10 * day, frameTimes_s: [0, 10 * day] } };
  const { coloured, unreached } = shapeOf(data, 'cut', 'ArrivalTime', 1);
  expect(valuesOn(unreached, 'ArrivalTime')).toEqual([-1]);
  expect(valuesOn(shapeOf(data, 'reached', 'Saturation', 1).coloured, 'ArrivalTime')).toEqual([4 * day]);
  expect(limitsOf('PorePressure', [{ summary, data }])).toEqual([1e5, 5e5]);

  const view = viewSchema.parse({ mediumColours: 'ArrivalTime', ranges: { ArrivalTime: [0, 8 * day] } });
  const { shownIn, limits, extremes } = mediumScale(view, summary, [0, 1], valuesOn(coloured, 'ArrivalTime'));
  expect([shownIn.unit, limits, extremes]).toEqual(['d', [0, expect.closeTo(8)], [0, expect.closeTo(4)]]);
});
