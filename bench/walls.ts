import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../app/model/package-root.ts';
import type { Summary } from '../app/model/summary.ts';
import { testDataPath } from '../native-workers/test-data.ts';
import type { BenchFigure } from './figure.ts';
import { inTemporaryFolder, run } from './peer-process.ts';

/** From a real aneurysm's surface to its report, at preview quality. Nothing if the surface is absent. */
async function onAneurysm(
  file: string,
  keys: object,
  figuresOf: (summary: Summary) => BenchFigure[],
): Promise<BenchFigure[]> {
  const surface = testDataPath(`surfaces/${file}`);
  if (!existsSync(surface)) {
    console.log(`SKIPPED: a real aneurysm's wall. Not found: ${surface}`);
    return [];
  }
  return inTemporaryFolder(async (folder) => {
    const written = { format: 1, source: { surface, units: 'mm' }, mesh: { quality: 'preview' }, ...keys };
    writeFileSync(join(folder, 'case.json'), JSON.stringify(written));
    await run([process.execPath, packageFile('app/bin/hemodesk.cjs'), 'run', 'case.json', '--out', 'out'], {
      cwd: folder,
    });
    return figuresOf(JSON.parse(readFileSync(join(folder, 'out', 'summary.json'), 'utf8')));
  });
}

export const benchWall = (): Promise<BenchFigure[]> =>
  onAneurysm(
    'aneurysm-sidewall-id1.vtp',
    { study: 'wall', aneurysms: [{ at: [50.1, 47.1, 41.5] }] },
    ({ time_s, peakMemory_MB, wallMechanics }) => [
      { label: 'unknowns (thousands)', value: wallMechanics!.solver!.unknowns / 1000 },
      { label: 'peak stress on the sac (kPa)', value: wallMechanics!.aneurysms![0].peakVonMises_Pa / 1000 },
      { label: 'surface to results (s)', value: time_s.total },
      { label: 'peak memory (GB)', value: peakMemory_MB! / 1000, target: 3, atMost: true },
    ],
  );

const COUPLED = {
  study: 'fsi',
  aneurysms: [{ at: [44.4, 38, 34.7] }],
  inlets: [{ at: [28.73, 35.25, 41.09], flow: '2 mL/s' }],
  wall: { viscoelastic: { order: 0.3 } },
  time: { cycles: 1 },
};

export const benchCoupled = (): Promise<BenchFigure[]> =>
  onAneurysm('aneurysm-terminal-id2.vtp', COUPLED, ({ time_s, peakMemory_MB, fsi }) => [
    { label: 'sub-iterations a step', value: fsi!.iterationsPerStep },
    { label: 'swing of the sac’s volume (%)', value: fsi!.sacVolumes[0].swing_percent },
    { label: 'TAWSS, moving against rigid (%)', value: fsi!.rigid!.tawssChange_percent },
    { label: 'rigid solve (s)', value: fsi!.rigid!.time_s! },
    {
      label: 'coupled solve over rigid',
      value: time_s['fsi-solution']! / fsi!.rigid!.time_s!,
      target: 10,
      atMost: true,
    },
    { label: 'peak memory (GB)', value: peakMemory_MB! / 1000, target: 4, atMost: true },
  ]);
