import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { LIBRARY_INDICES } from '../../app/model/library-indices.ts';
import { renderPage } from '../../app/report/page.ts';
import { describeRun } from '../../app/report/report.ts';
import { boxMesh } from '../fem/box-mesh.ts';
import { gmshChunks } from '../formats/plain-writers.ts';
import { encodeTaggedVtu, encodeVtu } from '../formats/vtk-writer.ts';
import { readVtp } from '../formats/vtp.ts';
import { readTetArray, readVtu } from '../formats/vtu.ts';
import { enclosedVolume, surfaceArea } from '../geometry/measure.ts';
import { selectTriangles } from '../geometry/topology.ts';
import { cellCenter } from '../meshing/tetrahedra.ts';
import { draw } from '../review/answer.ts';
import { writePlainCopies } from './plain-copies.ts';
import { runCase } from './run-case.ts';
import { scratchFolder } from './tube-case.fixture.ts';

/** 100 × 10 × 10 mm, in two halves. */
const { facePatches, patches, ...BAR } = boxMesh([100, 10, 10], [20, 1, 1]);
const HALVES = new Int32Array(120).map((_, cell) => (cellCenter(BAR.points, BAR.tets, cell)[0] < 50 ? 1 : 2));
const FLOOD = {
  injected: { viscosity: '1 cP' },
  resident: { viscosity: '1 cP' },
  permeability: '1e-10 m2',
  boundaries: [
    { name: 'x-min', flow: '1 mL/s' },
    { name: 'x-max', pressure: '0 Pa' },
  ],
  duration: '2.4 s',
  frames: 4,
};

async function run(twoPhase, { mesh = 'bar.msh', until, solver, arrays = {} } = {}) {
  const folder = scratchFolder();
  const tagNames = Object.fromEntries(patches.map(({ name }, patch) => [patch + 1, name]));
  const tags = { faceTags: facePatches.map((patch) => patch + 1), tagNames, tetTagNames: { 1: 'near', 2: 'far' } };
  writeFileSync(join(folder, 'bar.msh'), [...gmshChunks({ ...BAR, ...tags, tetTags: HALVES })].join(''));
  const cellData = Object.entries(arrays).map(([name, [near, far]]) => [
    name,
    { values: Array.from(HALVES, (half) => (half === 1 ? near : far)), components: 1 },
  ]);
  writeFileSync(join(folder, 'bar.vtu'), encodeVtu({ ...BAR, cellData: Object.fromEntries(cellData) }));
  const [caseFile, outDir] = [join(folder, 'case.json'), join(folder, 'out')];
  writeFileSync(caseFile, JSON.stringify({ format: 1, source: { mesh, units: 'mm' }, twoPhase, solver }));
  return { outDir, ...(await runCase({ caseFile, outDir, until }, { threads: 1, progressOf: () => () => undefined })) };
}

const checkOf = ({ checks }, name) => checks.find((check) => check.name === name);

describe('a two-phase study of a mesh', () => {
  it('floods a bar as Buckley and Leverett predict, and publishes it', async () => {
    const { summary, figures, outDir } = await run({ ...FLOOD, injectedVolume: '2 mL' });
    const flood = summary.twoPhase.displacement;
    // With like viscosities and square laws, the front arrives after 2(√2 − 1) pore volumes, here of 2 mL.
    expect(flood.breakthrough_s / (4 * (Math.SQRT2 - 1))).toBeCloseTo(1, 0.7);
    expect(checkOf(summary, 'time-step').message).toMatch(/early by up to about \d %.*Shorten/);
    expect(flood.stopTime_s).toBeCloseTo(2, 9);
    expect(flood.injectedVolume_mL).toBeCloseTo(2, 6);
    expect(flood.heldVolume_mL + flood.escapedVolume_mL).toBeCloseTo(2, 3);
    expect(flood.reachedVolume_mL).toBeCloseTo(10, 6);
    expect(LIBRARY_INDICES.find(({ key }) => key === 'twoPhase.reachedShare_percent').read(summary)[0]).toBeCloseTo(
      100,
    );
    const rows = readFileSync(join(outDir, 'breakthrough.csv'), 'utf8').trim().split('\n');
    expect(rows).toHaveLength(summary.solver.steps + 1);
    expect(rows[0]).toContain('x-max_injectedShare');
    expect(renderPage(describeRun(summary, figures))).toContain('Breakthrough curves');

    const picture = (query) => {
      writeFileSync(join(outDir, 'picture.vtp'), draw(outDir, query));
      return readVtp(join(outDir, 'picture.vtp'));
    };
    const cut = picture({ kind: 'mediumCut', plane: flood.cut });
    expect(surfaceArea(cut)).toBeCloseTo(1000, 2);
    // Darcy's law: Q μ L / (k A) = 10 kPa at the inlet, before anything is displaced.
    expect(Math.max(...cut.pointData['Pressure-0'].values) / 1e4).toBeCloseTo(1, 1);
    const step = flood.history.time_s.indexOf(flood.frameTimes_s[1]);
    const skin = picture({ kind: 'reached' });
    const [shown, hidden] = [skin.pointData.ShownFrom.values, skin.pointData.HiddenFrom.values];
    const body = selectTriangles(skin, (t) => shown[3 * t] <= 1 && hidden[3 * t] > 1);
    expect(enclosedVolume(body) / 1000).toBeCloseTo(flood.history.reachedVolume_mL[step], 4);
  });

  it('finds the highest pressure between frames', async () => {
    const thick = { ...FLOOD, injected: { viscosity: '30 cP' }, stopTime: '0.3 s', duration: '0.9 s', step: '0.1 s' };
    const peakWith = async (frames) => (await run({ ...thick, frames })).summary.twoPhase.displacement.peakPressure_Pa;
    expect((await peakWith(1)) / (await peakWith(3))).toBeCloseTo(1, 2);
  });

  it('gives breakthrough as 0 where the injected fluid moves from the start, and none where nothing flows', async () => {
    const wet = { ...FLOOD, initialSaturation: 0.3, duration: '0.2 s', step: '0.1 s' };
    const { summary } = await run(wet);
    expect(summary.twoPhase.displacement.breakthrough_s).toBe(0);
    expect(checkOf(summary, 'time-step').message).toContain('starts above its residual');
    const sealed = await run({ ...wet, boundaries: FLOOD.boundaries.slice(1), gravity: [1, 0, 0] });
    expect(sealed.summary.twoPhase.displacement.breakthrough_s).toBeUndefined();
  });

  it('counts the fill of the factors in the memory that it needs', async () => {
    const needs = async (fill) => {
      const { message } = await run({ ...FLOOD, degree: 2, refinements: 3 }, { solver: { fill } }).catch((e) => e);
      return Number(/61,440 tetrahedra needs about (\S+) GB/.exec(message)[1]);
    };
    expect(await needs(2)).toBeGreaterThan(1.3 * (await needs(0)));
  });

  it('takes properties by region, and stops early with the names that a case may give', async () => {
    const { summary } = await run({ regions: [{ name: 'far', porosity: 0.4 }] }, { until: 'mesh' });
    expect(summary.twoPhase).toMatchObject({ poreVolume_mL: expect.closeTo(3), regions: ['near', 'far'] });
    expect(summary.twoPhase.faces).toContain('x-max');
  });

  it('takes properties by cell, and refuses one that is not physical', async () => {
    const options = { mesh: 'bar.vtu', until: 'mesh', arrays: { phi: [0.1, 0.5], K: [1, 0] } };
    const { summary } = await run({ porosity: { array: 'phi' }, permeability: { array: 'phi', unit: 'mm2' } }, options);
    expect(summary.twoPhase.poreVolume_mL).toBeCloseTo(3);
    expect(summary.twoPhase.permeability_m2[1] * 1e6).toBeCloseTo(0.5);
    await expect(run({ permeability: { array: 'K', unit: 'mD' } }, options)).rejects.toThrow(
      /twoPhase.permeability: the array "K" holds 0 in the cell at/,
    );
    await expect(run({ porosity: { array: 'Phi' } }, options)).rejects.toThrow(/Give one of phi, K/);
  });

  it('keeps a mesh’s tags and the arrays in use, and no other, in a plain copy', async () => {
    const [path, to] = ['bar.vtu', 'copy.vtu'].map((name) => join(scratchFolder(), name));
    const tagged = { ...BAR, tetTags: HALVES, faceTags: facePatches };
    const tensors = Array.from(HALVES, (half) => [half, 2, 3]);
    writeFileSync(path, encodeTaggedVtu(tagged, { K: tensors, secret: tensors }));
    expect((await writePlainCopies([{ kind: 'mesh', path, to, arrays: ['K'] }])).names).toEqual(['K']);
    expect(readVtu(to)).toMatchObject(tagged);
    expect(readTetArray(to, 'K')).toEqual(tensors);
    expect(readFileSync(to).includes('secret')).toBe(false);
  });

  it.each([
    [{ boundaries: FLOOD.boundaries.slice(0, 1) }, /nothing sets the pressure/],
    [{ boundaries: [{ name: 'xmax', pressure: '0 Pa' }] }, /no face named "xmax".*x-max/],
    [{ duration: undefined }, /twoPhase.duration: this is required/],
    [{ duration: undefined, injectedVolume: '1 mL', step: '1e-7 s' }, /twoPhase.step: this makes over/],
    [{ injectedVolume: '3 mL' }, /takes 3 s to inject/],
  ])('refuses %j before solving', async (keys, message) => {
    await expect(run({ ...FLOOD, ...keys })).rejects.toThrow(message);
  });
});
