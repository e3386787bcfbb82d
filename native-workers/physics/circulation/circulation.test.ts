import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { flowSettings, parseCase } from '../../../app/model/case.ts';
import { assignOpenings } from '../../../app/model/openings.ts';
import { inUnit } from '../../../app/model/units.ts';
import { solutionStage } from '../../stages/solution.ts';
import { coarseFork } from '../flow/fork.fixture.ts';
import { previewFlow } from './circulation.ts';

const folder = mkdtempSync(join(tmpdir(), 'hemodesk-'));
afterAll(() => rmSync(folder, { recursive: true }));

// Three straight tubes that meet at the origin.
const tubes = [
  { end: [-30, 0, 0], radius: 2 },
  { end: [0, 20, 0], radius: 1.5 },
  { end: [0, 0, 40], radius: 1 },
];
const openings = tubes.map(({ end, radius }) => ({ center: end, radius }));
const centerlines = {
  nodes: [...tubes.map(({ end }, opening) => ({ position: end, opening })), { position: [0, 0, 0] }],
  branches: tubes.map(({ end, radius }, i) => ({
    from: 3,
    to: i,
    points: Float64Array.of(0, 0, 0, ...end),
    radii: Float64Array.of(radius, radius),
  })),
};
const poiseuille = tubes.map(({ end, radius }) => (8 * 0.0035 * Math.hypot(...end) * 1e9) / (Math.PI * radius ** 4));
const caseOf = (keys) => parseCase({ format: 1, source: { surface: 'tubes.stl', units: 'mm' }, ...keys });

function preview(keys) {
  const theCase = caseOf(keys);
  return previewFlow(flowSettings(theCase), {
    openings,
    centerlines,
    roles: assignOpenings(theCase, openings).openings,
  });
}

function waveformFile(name, period) {
  const rows = Array.from({ length: 41 }, (_, i) => `${(period * i) / 40},${3 + Math.sin((2 * Math.PI * i) / 40)}`);
  writeFileSync(join(folder, name), ['time (s),flow (mL/s)', ...rows].join('\n'));
  return join(folder, name);
}

const steady = [{ flow: '4 mL/s', waveform: 'steady' }];

describe('the reduced model', () => {
  it("divides a steady flow between equal pressures by Poiseuille's law", () => {
    const { openings: ends } = preview({
      inlets: steady,
      outlets: [1, 2].map((i) => ({ at: tubes[i].end, pressure: '100 Pa' })),
    });
    const parallel = 1 / (1 / poiseuille[1] + 1 / poiseuille[2]);
    expect(ends[1].meanFlow / 4e-6).toBeCloseTo(parallel / poiseuille[1], 5);
    expect(ends[0].meanPressure).toBeCloseTo(100 + 4e-6 * (poiseuille[0] + parallel), 3);
  });

  it('shares the flow of outlets left out by the cube of the radius, and says so', () => {
    const { openings: ends, assumptions } = preview({ inlets: steady });
    expect(ends[1].meanFlow / ends[2].meanFlow).toBeCloseTo(1.5 ** 3, 5);
    expect(assumptions.join(' ')).toMatch(/cube of the radius.*held at 0 Pa/);
  });

  it('divides a total resistance by area to the power 1.5', () => {
    const [, wide, narrow] = preview({ inlets: steady, totalResistance: '1500 dyn s/cm5' }).openings.map(
      ({ condition }) => condition?.resistance,
    );
    expect(narrow / wide).toBeCloseTo(1.5 ** 3, 9);
    expect(1.5e8 * (1 / wide + 1 / narrow)).toBeCloseTo(1, 9);
  });

  it.each(['internal-carotid', 'infrarenal-aorta'])(
    'tunes outlets to a cuff pressure with the %s waveform',
    (waveform) => {
      const [inlet] = preview({ inlets: [{ flow: '1 mL/s', waveform }], bloodPressure: '135/85 mmHg' }).openings;
      expect(inUnit(inlet.maxPressure, 'mmHg')).toBeCloseTo(135, 0);
      expect(inUnit(inlet.minPressure, 'mmHg')).toBeCloseTo(85, 0);
    },
  );

  it('refuses a cuff pressure that the inflow cannot give', () => {
    expect(() =>
      preview({ inlets: [{ waveform: waveformFile('flat.csv', 1) }], bloodPressure: '200/40 mmHg' }),
    ).toThrow(/bloodPressure.*nearest/);
  });
});

describe('inflow', () => {
  it("is scaled from the inlet's area where none is given, and says so", () => {
    const {
      openings: [inlet],
      assumptions,
    } = preview({});
    expect(inlet.meanFlow / (Math.PI * 0.002 ** 2)).toBeCloseTo(0.27, 6);
    expect(assumptions.join(' ')).toMatch(/internal-carotid.*scaled from the inlet's area/);
  });

  it('takes period and flow from a file, unless the case gives them', () => {
    const waveform = waveformFile('sine.csv', 0.75);
    const [fromFile, fromCase] = [
      preview({ inlets: [{ waveform }] }),
      preview({ inlets: [{ waveform, flow: '60 mL/min', period: '1.2 s' }] }),
    ];
    expect([fromFile.period, 1e6 * fromFile.openings[0].meanFlow]).toEqual([
      expect.closeTo(0.75, 6),
      expect.closeTo(3, 4),
    ]);
    expect([fromCase.period, 1e6 * fromCase.openings[0].meanFlow]).toEqual([
      expect.closeTo(1.2, 6),
      expect.closeTo(1, 6),
    ]);
  });

  it('is refused with a wrong unit, or with two periods', () => {
    expect(() => preview({ inlets: [{ flow: '4 L/s' }] })).toThrow(/no blood does.*unit/);
    const inlets = [1, 2].map((i) => ({ at: tubes[i].end, waveform: waveformFile(`${i}.csv`, i) }));
    expect(() => preview({ inlets })).toThrow(/same "period"/);
  });
});

describe('a cuff pressure in three dimensions', () => {
  it('is met within 1 mmHg through reverse flow', async () => {
    const { lumen, mesh, centerlines: lines } = coarseFork();
    const theCase = caseOf({
      inlets: [{ waveform: 'infrarenal-aorta' }],
      bloodPressure: '120/80 mmHg',
      time: { cycles: 1, stepsPerCycle: 100 },
    });
    const inputs = {
      lumen,
      mesh,
      centerlines: lines,
      regions: { sacs: [] },
      openings: assignOpenings(theCase, lumen.openings).openings,
    };
    const {
      openings: [inlet],
      checks,
    } = await solutionStage.compute(flowSettings(theCase), inputs, { threads: 1, progress: () => undefined });
    expect(Math.abs(inUnit(Math.max(...inlet.pressure), 'mmHg') - 120)).toBeLessThan(1);
    expect(Math.abs(inUnit(Math.min(...inlet.pressure), 'mmHg') - 80)).toBeLessThan(1);
    expect(checks).toContainEqual(expect.objectContaining({ name: 'blood-pressure', level: 'ok' }));
  });
});

describe('hyperaemia', () => {
  const hyperaemia = { flowFactor: 3 };

  it.each([
    { totalResistance: '2e9 Pa s/m3' },
    { outlets: tubes.slice(1).map(({ end }) => ({ at: end, resistance: '4e9 Pa s/m3' })) },
  ])('multiplies the flow and keeps the pressure in the beds, with %j', (keys) => {
    const inlets = [{ flow: '0.4 mL/s', waveform: 'steady' }];
    const [rest, dilated] = [{}, { hyperaemia }].map((state) => preview({ inlets, ...keys, ...state }));
    expect(dilated.openings[0].meanFlow / rest.openings[0].meanFlow).toBeCloseTo(3, 10);
    expect(dilated.openings[1].meanPressure / rest.openings[1].meanPressure).toBeCloseTo(1, 0.8);
    expect(dilated.assumptions.join()).toMatch(/multiplied by 3.*divided by 3/);
  });

  it('keeps the blood pressure', () => {
    const [inlet] = preview({ inlets: steady, bloodPressure: '120/90 mmHg', hyperaemia }).openings;
    expect(inUnit(inlet.meanPressure, 'mmHg')).toBeCloseTo(100, 0);
  });
});
