import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describeRun } from '../../app/report/report.ts';
import { readVtp } from '../formats/vtp.ts';
import { surfaceArea } from '../geometry/measure.ts';
import { runCase } from './run-case.ts';
import { scratchFolder, TUBE, writeTubeCase } from './tube-case.fixture.ts';

const [PRESSURE, MODULUS, POISSON, THICKNESS] = [1e4, 2e6, 0.3, 0.5];
const LINEAR = {
  material: 'linear',
  youngModulus: '2 MPa',
  poissonRatio: POISSON,
  thickness: '0.5 mm',
  pressure: '10 kPa',
};

it('inflates a tube as Lamé says, from the case file to the report', async () => {
  const folder = scratchFolder();
  const outDir = join(folder, 'out');
  const run = (wall, until?) =>
    runCase(
      { caseFile: writeTubeCase(folder, { wall, inlets: undefined, mesh: { size: '2.2 mm' } }), outDir, until },
      { threads: 1, progressOf: () => () => undefined },
    );
  const { summary, figures } = await run(LINEAR);

  // In plane strain, u(a) = (1 + ν) p a ((1 − 2ν) a² + b²) / (E (b² − a²)) and σ_θ(a) = p (a² + b²) / (b² − a²).
  const [a, b] = [TUBE.radius, TUBE.radius + THICKNESS];
  const widening = ((1 + POISSON) * PRESSURE * a * ((1 - 2 * POISSON) * a * a + b * b)) / (MODULUS * (b * b - a * a));
  const hoop = (PRESSURE * (a * a + b * b)) / (b * b - a * a);
  const { loop, stress } = summary.wallMechanics;
  const { pointData } = readVtp(join(outDir, 'wall.vtp'));
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  expect(Math.abs(loop.displacement_mm.at(-1) / widening - 1)).toBeLessThan(0.01);
  expect(Math.abs((1000 * Math.hypot(...pointData.Displacement.values.subarray(0, 3))) / widening - 1)).toBeLessThan(
    0.03,
  );
  expect(Math.abs(mean(pointData.MaxPrincipalStress.values) / hoop - 1)).toBeLessThan(0.02);
  expect(Math.abs(stress.peakPrincipal_Pa / hoop - 1)).toBeLessThan(0.05);
  expect(surfaceArea(readVtp(join(outDir, 'wall-section.vtp'))) / (Math.PI * (b * b - a * a))).toBeCloseTo(1, 1);
  expect(summary.checks.filter(({ level }) => level !== 'ok')).toEqual([]);
  const headings = describeRun(summary, figures).blocks.flatMap(({ kind, text }) => (kind === 'heading' ? text : []));
  expect(headings).toEqual(['Wall stress', 'Wall motion', 'Checks passed', 'Assumptions and settings']);

  const { summary: slipped } = await run({ ...LINEAR, youngModulus: '2 kPa', pressure: '120 Pa' }, 'mesh');
  expect(slipped.reused).toContain('wall-mesh');
  expect(slipped.checks.filter(({ level }) => level !== 'ok').map(({ name }) => name)).toEqual([
    'wall-material',
    'wall-pressure',
  ]);
  expect(Object.keys(readVtp(join(outDir, 'wall.vtp')).pointData)).toEqual(['Thickness', 'Plaque']);
});
