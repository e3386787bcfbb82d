import { expect, test } from 'vitest';
import { parseCase } from '../../app/model/case.ts';
import { kidneyFor } from '../scan/point-lists.ts';
import { haveSameSettings, needsSeed, problemsOf, withValues } from '../state/document.ts';
import { outdatedStages } from '../state/outdated.ts';
import { inFormSpelling } from '../state/spellings.ts';
import { endsOf, unknownOf, withoutKidney, withUnknown } from './circulation.ts';
import { clampSites, lossesTo } from './clamp.ts';

const scan = { format: 1, source: { scan: 'a.nii' }, study: 'perfusion' };
const marked = { ...scan, kidneys: [{ seeds: [[1, 2, 3]] }] };

test('whichever of the three is chosen, after whichever other, is the one that the case file’s reader leaves to the run', () => {
  const FITS = { permeability: 'permeability', pressure: 'nothing', flow: 'flow' };
  const tensor = { permeability: ['1e-5 cm3 s/g', '2e-5 cm3 s/g', '3e-5 cm3 s/g'] };
  for (const start of [
    { ...marked, inlets: [{ flow: '500 mL/min' }] },
    { ...marked, tissue: tensor },
  ]) {
    let document = start;
    for (const unknown of ['permeability', 'flow', 'pressure', 'flow', 'permeability', 'pressure', 'permeability']) {
      document = withValues(document, withUnknown(document, unknown));
      expect([unknownOf(document), parseCase(document).perfusion.tissue.fits]).toEqual([unknown, FITS[unknown]]);
    }
    expect(document.tissue?.permeability).toEqual(start.tissue?.permeability);
  }
});

test('a kidney keeps its points and label in the form’s spelling', () => {
  const spellings = [
    { kidneys: [{ at: [1, 2, 3], seeds: [[4, 5, 6]] }] },
    { segmentation: { seeds: [[1, 2, 3]] } },
    { segmentation: { labels: 'b.nii', label: 2 } },
  ];
  for (const keys of spellings) {
    const [written, respelled] = [{ ...scan, ...keys }, inFormSpelling({ ...scan, ...keys })];
    expect(parseCase(respelled).perfusion.kidneys).toEqual(parseCase(written).perfusion.kidneys);
    expect([needsSeed(respelled), haveSameSettings(written, respelled), outdatedStages(written, respelled)]).toEqual([
      false,
      true,
      [],
    ]);
  }
});

test('an unmarked kidney is a step to take, and hides no mistake', () => {
  const unfinished = { ...marked, kidneys: [...marked.kidneys, {}] };
  expect([needsSeed(scan), needsSeed(unfinished), problemsOf(unfinished).size]).toEqual([true, true, 0]);
  expect([...problemsOf({ ...scan, tissue: { storativity: '3' } }).keys()]).toEqual(['tissue.storativity']);
});

test('a seed on the body’s other side begins another kidney, and one at a far pole does not', () => {
  const right = { ...scan, source: { scan: 'a.nii', frame: 'RAS' }, kidneys: [{ seeds: [[70, 0, 0]] }] };
  const both = { ...right, kidneys: [...right.kidneys, { seeds: [[-70, 0, 0]] }] };
  expect([kidneyFor(right, [-50, 0, 110], 0), kidneyFor(right, [65, 0, 0], 0)]).toEqual([0, 1]);
  expect([kidneyFor(both, [-60, 0, 0], 1), kidneyFor(right, [-60, 0, 0], 1)]).toEqual([0, 1]);
});

test('each change outdates only the steps that depend on it', () => {
  const firstOutdated = (field, value) => outdatedStages(marked, withValues(marked, { [field]: value }))[0];
  expect(firstOutdated('kidneys[0].artery.seeds', [[0, 0, 0]])).toBe('surface');
  expect(firstOutdated('kidneys[0].artery.stenosis.degree', 0.7)).toBe('centerlines');
  expect(firstOutdated('tissue.interface', 'wall')).toBe('mesh');
  expect(firstOutdated('tissue.vesselFlow', 'stokes')).toBe('flow');
  expect(firstOutdated('kidneys[0].clamp', ['trunk'])).toBeUndefined();
});

test('a kidney’s inflow and venous pressure stay with it when the one before it is removed', () => {
  const both = {
    ...scan,
    kidneys: [{ seeds: [[1, 2, 3]] }, { seeds: [[90, 2, 3]] }],
    inlets: [
      { name: 'inlet-1', flow: '1 mL/s' },
      { name: 'inlet-2', flow: '2 mL/s' },
    ],
    outlets: [{ name: 'outlet-2', pressure: '7 mmHg' }],
  };
  expect(endsOf(both, 'outlet').map(({ entry }) => entry)).toEqual([undefined, 0]);
  const { inlets, outlets } = withValues(both, withoutKidney(both, 0));
  expect([inlets, outlets]).toEqual([
    [{ name: 'inlet-1', flow: '2 mL/s' }],
    [{ name: 'outlet-1', pressure: '7 mmHg' }],
  ]);
});

test('a territory behind two clamps is lost once, and a namesake in the other kidney is spared', () => {
  const kidney = (first) => ({
    artery: {
      branches: [
        { name: 'trunk', territories: [first, first + 1] },
        { name: 'upper', parent: 'trunk', territories: [first] },
        { name: 'lower', parent: 'trunk', territories: [first + 1] },
        { name: 'apical', parent: 'upper', territories: [first] },
      ],
    },
    territories: [30, 90].map((volume_mL, at) => ({
      id: first + at,
      volume_mL,
      share_percent: volume_mL / 1.2,
      flow_mL_min: 4 * volume_mL,
    })),
  });
  const kidneys = [kidney(1), kidney(3)];
  expect(clampSites([kidneys[0]]).map(({ name, depth }) => `${depth} ${name}`)).toEqual([
    '0 trunk',
    '1 upper',
    '2 apical',
    '1 lower',
  ]);
  const clamps = ['upper', 'apical'].map((name) => ({ kidney: 1, name }));
  expect(lossesTo(clamps, kidneys)).toMatchObject([
    { volume_mL: 0 },
    { volume_mL: 30, share_percent: 25, flow_mL_min: 120 },
  ]);
});
