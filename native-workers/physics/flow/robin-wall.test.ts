import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parseCase } from '../../../app/model/case.ts';
import { figureHolds } from '../../../app/model/verification.ts';
import { readVtp } from '../../formats/vtp.ts';
import { sum } from '../../indices/statistics.ts';
import { runCase } from '../../stages/run-case.ts';
import { scratchFolder, writeTubeCase } from '../../stages/tube-case.fixture.ts';
import { BLOOD, meshPipe } from '../../verification/pipe.ts';
import { slipBend } from '../../verification/slip-bend.ts';
import { complex } from '../complex.ts';
import { constant } from '../harmonics.ts';
import { ductProblem } from './duct.fixture.ts';
import { fixedPressure } from './problem.ts';
import { simulateFlow } from './simulate.ts';
import { uniformWallLaw } from './wall-law.ts';

const [RADIUS, LENGTH] = [2e-3, 16e-3];
const pipe = meshPipe(1e3 * RADIUS, 1e3 * LENGTH, { quality: 'preview' });
const lawOf = (slip, penetration) => uniformWallLaw(pipe.mesh.points.length / 3, slip, penetration);
const solve = (wallLaw, options, rest) =>
  simulateFlow({ problem: { ...ductProblem(pipe, options), wallLaw }, threads: 1, ...rest });
const dropOf = ({ openings }) => openings[pipe.inlet].pressure[0] - openings[pipe.outlet].pressure[0];
const levelOf = ({ checks }, name) => checks.find((check) => check.name === name).level;
const silent = () => undefined;

describe('a tube', () => {
  it('that slips has the exact drop, Q L / (πR⁴/8μ + πR³/2C)', async () => {
    const exact = (1e-6 * LENGTH) / ((Math.PI * RADIUS ** 4) / (8 * BLOOD.viscosity) + (Math.PI * RADIUS ** 3) / 20);
    expect(dropOf(await solve(lawOf(10), { flow: constant(1e-6) })) / exact).toBeCloseTo(1, 1);
  });

  it('that slips freely loses no pressure', async () => {
    const poiseuille = (8 * BLOOD.viscosity * 1e-6 * LENGTH) / (Math.PI * RADIUS ** 4);
    expect(Math.abs(dropOf(await solve(lawOf(0), { flow: constant(1e-6) })))).toBeLessThan(0.02 * poiseuille);
  });

  it('leaks (p − p_outer) A / C_n, which the mass balance counts', async () => {
    const law = lawOf(Infinity, 1e7);
    law.outerPressure.fill(2000);
    const solution = await solve(law, { flow: constant(1e-6), condition: fixedPressure(12_000) });
    const exact = (10_000 * 2 * Math.PI * RADIUS * LENGTH) / 1e7;
    expect(sum(solution.wallFlow.leakFlows) / exact).toBeCloseTo(1, 1);
    expect(solution.openings[pipe.outlet].flow[0] + solution.wallFlow.leak[0]).toBeCloseTo(1e-6, 9);
    expect(levelOf(solution, 'mass-balance')).toBe('ok');
  });

  it('that slips loses no mass in a pulsing flow with loose solves', async () => {
    const flow = { period: 1, amplitudes: [complex(1e-6), complex(0, -1.5e-6)] };
    const solution = await solve(lawOf(10), { flow }, { time: { cycles: 1, stepsPerCycle: 50 } });
    expect(Math.max(...solution.wallFlow.leak.map(Math.abs))).toBeLessThan(1e-10);
    expect(levelOf(solution, 'mass-balance')).toBe('ok');
  });
});

it('slip-bend holds on a coarser mesh', async () => {
  const figures = await slipBend({ threads: 1, progress: silent }, 4);
  expect(figures.filter((figure) => !figureHolds(figure))).toEqual([]);
}, 60_000);

it('a case slips by a ratio everywhere, and leaks on a stretch', async () => {
  const folder = scratchFolder();
  const run = async (walls) => {
    const caseFile = writeTubeCase(folder, {
      walls,
      mesh: { quality: 'preview', extensions: 1 },
      outlets: [{ at: [0, 0, 12], pressure: '10 kPa' }],
    });
    await runCase({ caseFile, outDir: join(folder, 'out') }, { threads: 1, progressOf: () => silent });
    return JSON.parse(readFileSync(join(folder, 'out', 'summary.json'), 'utf8'));
  };
  const { walls, leakage } = await run([
    { slipRatio: 0.2 },
    { region: { from: [0, 0, 4], to: [0, 0, 8] }, penetration: '1e8 Pa s/m' },
  ]);
  // The wall moves at α of the peak, and so at 2α/(1 + α) of the mean.
  expect(walls[0].meanSlipSpeed_m_s / ((0.4 / 1.2) * (0.2e-6 / (Math.PI * RADIUS ** 2)))).toBeCloseTo(1, 0.8);
  expect(walls[1].area_mm2 / (2 * Math.PI * 2 * 4)).toBeCloseTo(1, 0.4);
  expect(leakage.flow_mL_min / (60 * walls[1].area_mm2 * 1e-4)).toBeCloseTo(1, 1);
  expect(leakage.rate_percent).toBeCloseTo((100 * leakage.flow_mL_min) / 12, 3);
  expect(new Set(readVtp(join(folder, 'out', 'wall.vtp')).pointData.WallRegion.values)).toEqual(new Set([1, 2]));
  await expect(run([{ region: { name: 'plaque' }, slip: '1 Pa s/m' }])).rejects.toThrow(
    /walls\[0\].region: no face of the wall is named "plaque"/,
  );
}, 60_000);

it.each([
  [{}, /changes nothing/],
  [{ slip: 100 }, /has no unit/],
  [{ slip: '1 Pa s/m', slipRatio: 0.1 }, /exclude each other/],
  [{ slip: '1 Pa s/m', outerPressure: '1 Pa' }, /goes with "penetration"/],
  [{ slip: '1 Pa s/m', region: { from: [0, 0, 0] } }, /both "from" and "to"/],
])('refuses the wall condition %j', (wall, message) =>
  expect(() => parseCase({ format: 1, source: { surface: 'a.stl' }, walls: [wall] })).toThrow(message),
);
