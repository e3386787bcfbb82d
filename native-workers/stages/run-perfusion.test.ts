import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parseCase } from '../../app/model/case.ts';
import { readVtp } from '../formats/vtp.ts';
import { silent } from '../geometry/synthetic.fixture.ts';
import { syntheticKidney } from '../meshing/kidney/kidney.fixture.ts';
import { meshKidney } from '../meshing/kidney/mesh-kidney.ts';
import { publishKidneyMeshes } from './kidney-files.ts';
import { runCase } from './run-case.ts';
import { scratchFolder } from './tube-case.fixture.ts';

it('solves a tagged mesh of a mirror-symmetric kidney, and clamps a branch with no new solve', async () => {
  const folder = scratchFolder();
  const meshed = meshKidney(
    syntheticKidney(),
    { quality: 'preview', size: 2, extensions: 0, interface: 'tips' },
    silent,
  );
  publishKidneyMeshes({ write: (_, bytes) => writeFileSync(join(folder, 'kidney.vtu'), bytes) }, [meshed]);
  const [caseFile, outDir] = [join(folder, 'case.json'), join(folder, 'out')];
  const run = async (keys) => {
    const flow = {
      inlets: [{ flow: '30 mL/min', waveform: 'steady' }],
      outlets: [{ pressure: '8 mmHg' }],
      bloodPressure: '130/85 mmHg',
    };
    writeFileSync(
      caseFile,
      JSON.stringify({ format: 1, study: 'perfusion', source: { mesh: 'kidney.vtu', units: 'mm' }, ...flow, ...keys }),
    );
    return (await runCase({ caseFile, outDir }, { threads: 1, progressOf: () => silent })).summary;
  };

  const first = await run({});
  const [kidney] = first.kidneys;
  expect(first.openings.map(({ name, meanPressure_Pa }) => [name, Math.round(meanPressure_Pa / 133.322)])).toEqual([
    ['inlet-1', 100],
    ['outlet-1', 8],
  ]);
  expect(kidney.outflow_mL_min).toBeCloseTo(30, 2);
  expect(kidney.perfusion_mL_min_100g).toBeCloseTo(3000 / (1.05 * kidney.volume_mL), 1);
  expect(kidney.territories.map(({ share_percent }) => Math.round(share_percent / 5) * 5)).toEqual([50, 50]);
  expect(kidney.renalFfr).toBeGreaterThan(0.99);
  expect(kidney.renalFfr).toBeLessThan(1);

  const [{ name, id, volume_mL, center_mm }] = kidney.territories;
  const clamped = await run({ kidneys: [{ clamp: [name] }] });
  expect(clamped.reused).toContain('solution');
  expect(clamped.kidneys[0].clamp).toMatchObject({ territories: [id], lostVolume_mL: volume_mL });
  const { points, pointData } = readVtp(join(outDir, 'kidney.vtp'));
  const side = (point) => Math.sign(center_mm[1]) * points[3 * point + 1];
  const misplaced = [...pointData.Clamped.values].filter(
    (lost, point) => Math.abs(side(point)) > 3 && lost !== Number(side(point) > 0),
  );
  expect(misplaced).toEqual([]);
  expect(readFileSync(join(outDir, 'tissue.pvd'), 'utf8')).toContain('flow/tissue-0000.vtu');

  const porous = (await run({ tissue: { interface: 'wall' } })).kidneys[0];
  expect(porous.outflow_mL_min).toBeCloseTo(30, 2);
  // More interface needs less permeability for the same flow.
  expect(porous.permeability_m3_s_kg).toBeLessThan(kidney.permeability_m3_s_kg / 2);

  await expect(run({ kidneys: [{ clamp: ['aorta'] }] })).rejects.toThrow(
    /kidneys\[0\].clamp: the artery has no branch named "aorta"/,
  );
  await expect(run({ outlets: [{ name: 'inlet-1', pressure: '1 mmHg' }] })).rejects.toThrow(/ends the artery/);
  const nowhere = {
    permeability: '4e-5 cm3 s/g',
    fit: true,
    regions: [{ at: [99, 0, 0], radius: '1 mm', permeability: '1e-5 cm3 s/g' }],
  };
  await expect(run({ tissue: nowhere })).rejects.toThrow(/tissue.regions\[0\]: no cell/);
}, 120_000);

describe('a perfusion case', () => {
  const read = (keys) =>
    parseCase({ format: 1, source: { scan: 'ct.nii', frame: 'RAS' }, kidneys: [{ at: [1, 2, 3] }], ...keys });
  const k = (value) => `${value} cm3 s/g`;
  const [flow, pressure, permeability] = [
    { inlets: [{ flow: '8 mL/s' }] },
    { bloodPressure: '120/80 mmHg' },
    { tissue: { permeability: k(1) } },
  ];

  it.each([
    [{}, 'permeability'],
    [{ ...flow, ...pressure }, 'permeability'],
    [{ ...flow, ...permeability }, 'nothing'],
    [{ ...pressure, ...permeability }, 'flow'],
  ])('finds what it leaves out of %j', (keys, fits) => expect(read(keys).perfusion.tissue.fits).toBe(fits));

  it('reads a tensor in its own frame, and storativity in either form', () => {
    const rows = [
      [4, 1, 2],
      [1, 5, -1],
      [2, -1, 6],
    ].map((row) => row.map(k));
    const { tissue } = read({ tissue: { permeability: rows, storativity: '2e-4 1/kPa' } }).perfusion;
    expect(tissue.permeability.map((value) => Math.round(1e3 * value))).toEqual([4, 5, 6, 1, -2, 1]);
    expect(tissue.storativity).toBeCloseTo(
      read({ tissue: { storativity: '2e-8 cm s2/g' } }).perfusion.tissue.storativity,
      15,
    );
  });

  it.each([
    [{ ...flow, ...pressure, ...permeability }, /bloodPressure: .*Leave one of the three out/],
    [{ study: 'flow' }, /kidneys: this belongs to a perfusion study/],
    [{ study: 'perfusion', kidneys: [] }, /needs a point inside a kidney/],
    [{ tissue: { permeability: k(-1) } }, /tissue.permeability: .*not physical/],
    [
      {
        tissue: {
          permeability: [
            [1, 2, 0],
            [2, 1, 0],
            [0, 0, 1],
          ].map((row) => row.map(k)),
        },
      },
      /positive definite/,
    ],
    [{ tissue: { permeability: '1e-12 m2' } }, /is not a permeability/],
    [{ aneurysms: [{ at: [0, 0, 0] }] }, /aneurysms: this does not apply/],
    [{ kidneys: [{ at: [0, 0, 0], vein: { grow: false } }] }, /neither seeded nor grown/],
  ])('refuses %j', (keys, message) => expect(() => read(keys)).toThrow(message));
});
