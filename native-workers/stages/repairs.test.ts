import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { encodeVtp } from '../formats/vtk-writer.ts';
import { readVtp } from '../formats/vtp.ts';
import { sweptTube } from '../geometry/shapes.ts';
import { runCase } from './run-case.ts';
import { scratchFolder, writeTubeCase } from './tube-case.fixture.ts';

const [LENGTH, RADIUS, FLOW] = [20, 2, 0.4e-6];

it('compares a repair under the outlets that were tuned without it, and keeps both solutions', async () => {
  const folder = scratchFolder();
  const path = Array.from({ length: 51 }, (_, i) => [0, 0, (i * LENGTH) / 50]);
  const radii = path.map(([, , z]) => RADIUS - (Math.abs(z - 10) < 3 ? Math.cos((Math.PI * (z - 10)) / 6) ** 2 : 0));
  const caseFile = writeTubeCase(folder, {
    source: { surface: 'narrowed.vtp', units: 'mm' },
    bloodPressure: '120/80 mmHg',
    hyperaemia: { flowFactor: 2 },
    repairs: [{ stenosis: [0, 0, 10] }],
  });
  writeFileSync(join(folder, 'narrowed.vtp'), encodeVtp(sweptTube(path, radii, 32)));
  const outDir = join(folder, 'out');
  const details = [];
  const progressOf = (stage) => (_, detail) => details.push(`${stage}: ${detail}`);
  const run = async (until) => (await runCase({ caseFile, outDir, until }, { threads: 1, progressOf })).summary;

  const early = await run('regions');
  expect(early.repair.after).toEqual({ lumenVolume_mL: expect.closeTo((Math.PI * RADIUS ** 2 * LENGTH) / 1000, 2) });
  expect(['surface', 'wall'].map((name) => existsSync(join(outDir, `repaired-${name}.vtp`)))).toEqual([true, false]);

  const { repair } = await run();
  const { before, after } = repair;
  const poiseuille = (8 * 0.0035 * (LENGTH / 1000) * FLOW) / (Math.PI * (RADIUS / 1000) ** 4);
  expect(Math.abs(after.pressureDrop_Pa / poiseuille - 1)).toBeLessThan(0.15);
  expect(before.pressureDrop_Pa).toBeGreaterThan(2 * poiseuille);
  expect(after.sites[0].maxTawss_Pa).toBeLessThan(before.sites[0].maxTawss_Pa / 4);
  // Tuned again, the outlet would rise by the drop that was relieved.
  const relieved = before.pressureDrop_Pa - after.pressureDrop_Pa;
  expect(Math.abs(after.outlets[0].meanPressure_Pa - before.outlets[0].meanPressure_Pa)).toBeLessThan(0.1 * relieved);
  expect(readVtp(join(outDir, 'repaired-wall.vtp')).pointData).toHaveProperty('FFR');

  details.length = 0;
  expect((await run()).repair).toEqual(repair);
  expect(details).toEqual(expect.arrayContaining(['solution: reused', 'solution: repaired lumen, reused']));
});
