import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parseCase } from '../../app/model/case.ts';
import { encodeVtp } from '../formats/vtk-writer.ts';
import { readVtp } from '../formats/vtp.ts';
import { sweptTube } from '../geometry/shapes.ts';
import { findStenoses } from '../geometry/stenosis/stenoses.ts';
import { pipe, plaque } from '../geometry/stenosis/trees.fixture.ts';
import { cubes } from '../meshing/cubes.fixture.ts';
import { ffrResults } from './ffr-results.ts';
import { runCase } from './run-case.ts';
import { summarizeStenoses, voxelChecks } from './stenosis-results.ts';
import { scratchFolder, writeTubeCase } from './tube-case.fixture.ts';

const MMHG = 133.322;
const namesOf = (checks) => checks.map(({ name }) => name);

it("gives a slender stenosis Poiseuille's drop, in the summary and the files", async () => {
  const folder = scratchFolder();
  const inlets = [{ at: [0, 0, 0], flow: '0.01 mL/s', waveform: 'steady' }];
  const caseFile = writeTubeCase(folder, {
    inlets,
    hyperaemia: { flowFactor: 2 },
    indices: { aorticPressure: '100 Pa' },
  });
  const radiusAt = (z) => 2 * plaque(z, 12, 18, 0.35);
  const path = Array.from({ length: 81 }, (_, i) => [0, 0, 0.3 * i]);
  writeFileSync(
    join(folder, 'tube.vtp'),
    encodeVtp(
      sweptTube(
        path,
        path.map(([, , z]) => radiusAt(z)),
      ),
    ),
  );
  const outDir = join(folder, 'out');
  const { summary } = await runCase({ caseFile, outDir }, { threads: 1, progressOf: () => () => undefined });

  const [{ degree_percent, pressureDrop_Pa, proximal_mm, distal_mm }] = summary.stenoses;
  expect(degree_percent).toBeCloseTo(35, -0.5);
  // Δp = ∫ 8 μ Q / (π r⁴) dz, at twice the resting flow.
  let exact = 0;
  for (let z = proximal_mm[2]; z < distal_mm[2]; z += 0.01)
    exact += (8 * 0.0035 * 20 * 0.01) / (Math.PI * radiusAt(z) ** 4);
  expect(pressureDrop_Pa / exact).toBeCloseTo(1, 0.7);

  const [inlet, outlet] = summary.openings.map(({ meanPressure_Pa }) => meanPressure_Pa);
  const lowest = expect.closeTo(1 - (inlet - outlet) / 100, 6);
  expect(summary.ffr).toMatchObject({ state: 'hyperaemia', aorticPressureSource: 'given', lowest });
  const [{ ffr, stenoses }] = summary.ffr.pullbacks;
  expect(ffr).toEqual(ffr.toSorted((a, b) => b - a));
  expect((stenoses[0].from_mm + stenoses[0].to_mm) / 2).toBeCloseTo(12, 0);
  expect(readFileSync(join(outDir, 'pullback.csv'), 'utf8').trim().split('\n')).toHaveLength(ffr.length + 1);
  expect(Math.min(...readVtp(join(outDir, 'wall.vtp')).pointData.FFR.values)).toBeCloseTo(summary.ffr.lowest, 3);
  expect(Object.keys(readVtp(join(outDir, 'centerlines.vtp')).pointData)).toEqual(
    expect.arrayContaining(['ReferenceRadius', 'Narrowing', 'Pressure', 'FFR']),
  );
});

const tree = pipe(30, (s) => 0.5 * plaque(s, 15, 3, 0.6));

/** A duct whose pressure (mmHg) steps at the stenosis, from `start` at z = 0 to `end`. Blood enters at the higher. */
function stepped(start, end, inlet = { flow: 1e-6 }) {
  const mesh = cubes(Array.from({ length: 30 }, (_, z) => [-0.5, -0.5, z]));
  const pressure = mesh.points.filter((_, i) => i % 3 === 2).map((z) => MMHG * (z < 15 ? start : end));
  const solution = {
    meanPressure: pressure,
    lastCycleStart: 0,
    openings: [start, end].map((level) => ({ pressure: Float64Array.of(MMHG * level) })),
    wallShear: { wall: mesh },
  };
  const roles = [
    { name: 'in', role: 'inlet', inlet },
    { name: 'out', role: 'outlet' },
  ];
  const assignment = { openings: start > end ? roles : roles.toReversed(), order: [0, 1] };
  const theCase = parseCase({ format: 1, source: { surface: 'duct.stl', units: 'mm' } });
  return ffrResults({ theCase, mesh, solution, tree, assignment });
}

it.each([
  [100, 75, 'solved', 0.75],
  [75, 100, 'solved', 0.75],
  [31, 0, 'assumed', 1 - 31 / 93],
  [62, 0, 'assumed', 1 - 62 / 93],
  [931, 900, 'assumed', 1 - 31 / 93],
])('refers a step from %d to %d mmHg to a pressure that is %s', (start, end, source, expected) => {
  const { ffr, stenoses, assumptions } = stepped(start, end);
  expect(ffr.aorticPressureSource).toBe(source);
  expect(assumptions).toHaveLength(Number(source === 'assumed'));
  expect([ffr.lowest, stenoses[0].ffr]).toEqual([expect.closeTo(expected, 4), expect.closeTo(expected, 4)]);
  expect(stenoses[0].pressureDrop_Pa).toBeCloseTo(MMHG * Math.abs(start - end));
});

it('warns of rest, a guessed inflow, a drop that could not be, and a throat of few cells or voxels', () => {
  expect(namesOf(stepped(100, 90).checks)).toEqual(['ffr-at-rest', 'stenosis-cells']);
  expect(namesOf(stepped(200, 0, {}).checks)).toEqual(['ffr-at-rest', 'ffr-inflow', 'ffr-drop', 'stenosis-cells']);
  const stenoses = summarizeStenoses(findStenoses(tree), tree);
  expect([0.2, 0.05, undefined].map((voxel) => voxelChecks(stenoses, voxel).length)).toEqual([1, 0, 0]);
});
