import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describeErrorBars } from '../../../app/cli/print.ts';
import { DEFAULT_ERROR_BARS } from '../../../app/model/case-error-bars.ts';
import { parseCase } from '../../../app/model/case.ts';
import { ComputationError } from '../../../app/model/errors.ts';
import { tornadoOf } from '../../../app/model/tornado.ts';
import { renderPage } from '../../../app/report/page.ts';
import { describeRun } from '../../../app/report/report.ts';
import { encodeVtp } from '../../formats/vtk-writer.ts';
import { straightTube } from '../../geometry/shapes.ts';
import { runCase } from '../run-case.ts';
import { scratchFolder, TUBE, writeTubeCase } from '../tube-case.fixture.ts';
import { addErrorBars } from './error-bars.ts';
import { planVariants } from './plan.ts';
import { rangesOf } from './ranges.ts';

const SHEAR = 'wall.tawss_Pa.mean';
const caseOf = (keys) => parseCase({ format: 1, source: { surface: '-' }, ...keys });
const rangeOf = ({ errorBars }, wanted) => errorBars.indices.find(({ key }) => key === wanted);
const percent = (share) => expect.closeTo(share, 1.7);

it('finds a tube’s ranges from the case file to the report, and solves no variant twice', async () => {
  const folder = scratchFolder();
  const outDir = join(folder, 'out');
  const run = (errorBars) => {
    // The flow is guessed from the inlet's area, and must not follow it when the wall moves.
    const inlets = [{ at: TUBE.start, waveform: 'steady', profile: 'parabolic' }];
    const mesh = { size: '1.4 mm', extensions: 0 };
    const caseFile = writeTubeCase(folder, { inlets, mesh, blood: { viscosity: '20 cP' }, errorBars });
    writeFileSync(join(folder, 'tube.vtp'), encodeVtp(straightTube({ ...TUBE, end: [0, 0, 8], around: 24 })));
    return runCase({ caseFile, outDir }, { threads: 1, progressOf: () => () => undefined });
  };
  const artifacts = () => readdirSync(join(outDir, '.hemodesk')).filter((name) => name.endsWith('.artifact'));
  const { summary, figures } = await run({ mesh: 'around' });
  const { value, effects } = rangeOf(summary, SHEAR);
  expect(summary.errorBars.causes.wall.offset_mm).toBeCloseTo(0.1, 2);
  expect(effects.wall.values.map((moved) => moved / value)).toEqual([percent(0.95 ** -3), percent(1.05 ** -3)]);
  expect(effects.inflow.values.map((scaled) => scaled / value)).toEqual([percent(0.75), percent(1.25)]);
  expect(rangeOf(summary, 'lumen.volume_mL').effects).toEqual({ wall: expect.anything() });
  expect(
    artifacts()
      .map((name) => name.split('-')[0])
      .sort(),
  ).toEqual(['centerlines', 'indices', 'mesh', 'regions', 'solution', 'surface']);
  // With four cells across, there is no coarser mesh.
  expect(effects.mesh.values).toEqual([expect.any(Number), value, null]);
  expect(summary.checks).toContainEqual(expect.objectContaining({ name: 'error-bars-mesh', level: 'warning' }));

  for (const text of [renderPage(describeRun(summary, figures)), describeErrorBars(summary.errorBars).join('\n')])
    expect(text).toMatch(/sensitivity, not a confidence interval[^]*Mean TAWSS[^]*\d to [\d.]+ or wider/);

  const again = (await run({ mesh: false, wall: false })).summary;
  expect(again.errorBars.variants.map(({ state }) => state)).toEqual(['reused', 'reused']);
  expect(rangeOf(again, SHEAR)).toMatchObject({
    low: expect.closeTo(effects.inflow.low, 9),
    high: expect.closeTo(effects.inflow.high, 9),
    isComplete: true,
  });
  expect(rangeOf(again, 'lumen.volume_mL')).toBeUndefined();
});

/** A stand-in study: a tube whose shear is Q / R³ with an error of the second order, and two stenoses of close degrees. */
function inventedFindings({ theCase, variation: { wallOffset = 0, inflowFactor = 1 } = {} }) {
  const [radius, size] = [1 + wallOffset, theCase.mesh.coarsening ?? 1];
  const stenoses = [0, 20].map((z) => ({ name: `at ${z}`, at_mm: [0, 0, z], length_mm: 5, ffr: 0.9 - z / 100 }));
  return {
    source: { voxelSize_mm: 0.2 },
    lumen: { volume_mL: radius ** 2 / 1000, area_mm2: 2 * radius },
    openings: [{ role: 'inlet', meanFlow_mL_s: inflowFactor }],
    mesh: { tets: 1e6 / size ** 3 },
    wall: { tawss_Pa: { mean: (inflowFactor / radius ** 3) * (0.96 + 0.04 * size ** 2) }, osi: {}, rrt_per_Pa: {} },
    stenoses: wallOffset > 0 ? stenoses.slice(1) : wallOffset < 0 ? stenoses.toReversed() : stenoses,
    checks: [],
  };
}

async function withStandIn(change = (findings, _run) => findings) {
  const run = { caseFile: 'case.json', theCase: caseOf({}), runner: { step: (_, work) => work(() => undefined) } };
  const findings = inventedFindings(run);
  const runStudy = async (variant) => ({ findings: change(inventedFindings(variant), variant) });
  await addErrorBars({ run, findings, runStudy, cacheDir: scratchFolder() }, DEFAULT_ERROR_BARS);
  return findings;
}

it('adds the causes in squares, orders them, and follows a stenosis by its place', async () => {
  const findings = await withStandIn();
  const shear = rangeOf(findings, SHEAR);
  expect(shear).toMatchObject({ dominant: 'wall', isComplete: true });
  expect(shear.effects.mesh).toMatchObject({ order: expect.closeTo(2, 6), extrapolated: expect.closeTo(0.96, 6) });
  expect(shear.high).toBeCloseTo(1 + Math.hypot(0.9 ** -3 - 1, 0.25, 0.05), 6);
  expect(shear.low).toBeCloseTo(1 - Math.hypot(1.1 ** -3 - 1, 0.25, 0.05), 6);
  const { at, bars } = tornadoOf(shear);
  expect(bars.map(({ title }) => title)).toEqual(['Together', 'Wall position', 'Inflow', 'Mesh']);
  expect(bars[2].to - at).toBeCloseTo(0.25 / (shear.high - shear.low), 9);

  expect(rangeOf(findings, 'stenoses[1].ffr')).toMatchObject({ low: 0.7, high: 0.7, isComplete: true });
  expect(rangeOf(findings, 'stenoses[0].ffr').isComplete).toBe(false);
  expect(findings.checks.map(({ message }) => message)).toEqual([expect.stringMatching(/wider than shown: at 0: FFR/)]);
});

it('gives a moving wall’s headline a range, which may cross zero', () => {
  const run = (tawssChange_percent) => ({
    ...inventedFindings({ theCase: caseOf({}) }),
    fsi: { rigid: { tawssChange_percent }, sacVolumes: [] },
  });
  const errorBars = { indices: rangesOf(run(1), { inflow: [run(-2), run(3)] }) };
  expect(rangeOf({ errorBars }, 'fsi.tawssChange_percent')).toMatchObject({ low: -2, value: 1, high: 3 });
});

it('reports a variant that throws, fails a check or changes nothing, and keeps the others', async () => {
  const findings = await withStandIn((found, { theCase, variation }) => {
    if (variation?.wallOffset < 0) throw new ComputationError('No mesh could be made.');
    if (variation?.inflowFactor > 1) return inventedFindings({ theCase });
    const checks = theCase.mesh.coarsening > 1.5 ? [{ name: 'convergence', level: 'failed', message: 'Stalled.' }] : [];
    return { ...found, checks };
  });
  expect(findings.checks.map(({ message }) => message)).toEqual([
    expect.stringMatching(/wall moved in failed.*No mesh could be made/),
    expect.stringMatching(/inflow raised failed.*did not take up/),
    expect.stringMatching(/coarsest mesh failed.*Stalled/),
  ]);
  const { isComplete, effects } = rangeOf(findings, SHEAR);
  expect(isComplete).toBe(false);
  expect(effects.wall).toEqual({ values: [null, expect.closeTo(1.1 ** -3)], low: expect.closeTo(1.1 ** -3), high: 1 });
  expect(effects.mesh.convergence).toBe('too few meshes');
});

it.each([
  [{ source: { mesh: '-' } }, ['inflow']],
  [{ source: { mesh: '-' }, wall: {} }, ['mesh']],
  [{ wall: {} }, ['wall', 'mesh']],
  [{ source: { scan: '-' }, kidneys: [{ at: [0, 0, 0] }] }, ['inflow', 'mesh']],
])('varies only what %j can, and says why not the rest', (keys, varied) => {
  const plans = planVariants(caseOf(keys), DEFAULT_ERROR_BARS, { source: { voxelSize_mm: 1 } });
  for (const [cause, { isVaried, note }] of Object.entries(plans))
    expect([isVaried, !note.startsWith('Not varied: ')]).toEqual(Array(2).fill(varied.includes(cause)));
});

it('reads errorBars as people write it, and refuses the rest by name', () => {
  const read = (errorBars) => caseOf({ errorBars }).errorBars;
  expect([read(undefined), read(false), read(true)]).toEqual([undefined, undefined, DEFAULT_ERROR_BARS]);
  expect(read({ wall: '200 µm', inflow: '±10%', mesh: false })).toMatchObject({
    wall: expect.closeTo(0.2),
    inflow: 0.1,
    mesh: false,
  });
  expect(read({ wall: true, inflow: true, mesh: true })).toEqual(DEFAULT_ERROR_BARS);
  for (const [key, value] of [
    ['wall', 0.2],
    ['wall', '0 mm'],
    ['inflow', 25],
    ['inflow', '100 %'],
    ['mesh', 3],
    ['meshRatio', 1],
  ])
    expect(() => read({ [key]: value })).toThrow(`errorBars.${key}: `);
});
