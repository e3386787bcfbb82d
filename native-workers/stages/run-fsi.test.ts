import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { describeRun } from '../../app/report/report.ts';
import { encodeVtp } from '../formats/vtk-writer.ts';
import { readVtkPieces } from '../formats/vtk-xml.ts';
import { readVtp } from '../formats/vtp.ts';
import { straightTube } from '../geometry/shapes.ts';
import { runCase } from './run-case.ts';

// The runs share their stages up to the rigid wall's flow.
const folder = mkdtempSync(join(tmpdir(), 'hemodesk-fsi-'));
const outDir = join(folder, 'out');
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const [MODULUS, THICKNESS, STEPS] = [4e6, 0.3, 8];
const TUBE = { start: [0, 0, 0], end: [0, 0, 8], radius: 2, around: 32 };
// The pressure rises slowly at first, and from 50 to 200 mmHg in all.
const pulse = Array.from({ length: 33 }, (_, i) => `${i / 32},${0.5 + 1.5 * Math.sin((Math.PI * i) / 32) ** 4}`);

function run(wall, fsi = {}) {
  const written = {
    format: 1,
    source: { surface: 'tube.vtp' },
    study: 'fsi',
    mesh: { size: '2.2 mm', layers: 0, extensions: 0 },
    inlets: [{ at: TUBE.start, waveform: 'pulse.csv' }],
    outlets: [{ at: TUBE.end, resistance: '100 mmHg s/mL' }],
    time: { cycles: 1, stepsPerCycle: STEPS },
    wall: { thickness: `${THICKNESS} mm`, ...wall },
    fsi,
  };
  const caseFile = join(folder, 'case.json');
  writeFileSync(caseFile, JSON.stringify(written));
  writeFileSync(join(folder, 'tube.vtp'), encodeVtp(straightTube(TUBE)));
  writeFileSync(join(folder, 'pulse.csv'), ['time_s,flow_mL_s', ...pulse].join('\n'));
  return runCase({ caseFile, outDir }, { threads: 1, progressOf: () => () => undefined });
}

const listed = (name) => [...readFileSync(join(outDir, name), 'utf8').matchAll(/timestep="(.*?)".*?file="(.*?)"/g)];

function greatestMove(file) {
  const [piece] = readVtkPieces(join(outDir, file), 'UnstructuredGrid');
  const { values } = piece.array('PointData', 'Displacement', piece.points.length / 3);
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

it('stops where blood and a soft wall find no balance, and keeps its frames', async () => {
  const error = await run({ material: 'neo-hookean', youngModulus: '0.3 MPa' }, { maxIterations: 6 }).catch((e) => e);
  expect(error.message).toMatch(/at t = [\d.]+ s.* mm \(LPS\)/);
  expect(error.message).toContain(`flow.pvd and wall.pvd in ${outDir}`);
  const [flow, wall] = ['flow.pvd', 'wall.pvd'].map(listed);
  expect(wall.map(([, time]) => time)).toEqual(flow.map(([, time]) => time));
  expect(flow.length).toBeLessThan(STEPS);
  expect(greatestMove(flow.at(-1)[2])).toBeGreaterThan(1e-5);
});

it('widens a tube as Lamé says, from the case file to the report', async () => {
  const { summary, figures } = await run({ material: 'linear', youngModulus: `${MODULUS} Pa`, poissonRatio: 0 });
  expect(summary.reused).toContain('solution');

  // With ν = 0 the clamps act only near the ends, and u(a) = Δp a (a² + b²) / (E (b² − a²)).
  const [a, b] = [TUBE.radius, TUBE.radius + THICKNESS];
  const { load, peakFrame } = summary.wallMechanics;
  const widening = ((load.peakPressure_Pa - load.prestress_Pa) * a * (a * a + b * b)) / (MODULUS * (b * b - a * a));
  const { points, pointData } = readVtp(join(outDir, 'wall.vtp'));
  const middle = [...pointData.TAWSS.values.keys()].filter((point) => Math.abs(points[3 * point + 2] - 4) < 1);
  const meanOf = (value) => middle.reduce((sum, point) => sum + value(point), 0) / middle.length;
  const moved = meanOf(
    (point) => 1000 * Math.hypot(...pointData.Displacement.values.subarray(3 * point, 3 * point + 2)),
  );
  expect(Math.abs(moved / widening - 1)).toBeLessThan(0.03);
  expect(Math.abs((1000 * greatestMove(listed('flow.pvd')[peakFrame][2])) / widening - 1)).toBeLessThan(0.1);

  const [moving, rigid, change] = ['TAWSS', 'RigidTAWSS', 'TAWSSChange'].map((name) =>
    meanOf((point) => pointData[name].values[point]),
  );
  expect(change).toBeCloseTo(moving - rigid, 5);
  expect(change).toBeLessThan(0);
  expect(summary.checks.find(({ name }) => name === 'mass-balance').level).toBe('ok');
  const headings = describeRun(summary, figures).blocks.map(({ text }) => text);
  expect(headings).toEqual(expect.arrayContaining(['Wall motion', 'Moving wall and rigid wall', 'Wall shear']));
});
