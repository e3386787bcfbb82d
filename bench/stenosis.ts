import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../app/model/package-root.ts';
import { METRES_PER_MM } from '../app/model/scale.ts';
import type { Summary } from '../app/model/summary.ts';
import { testDataPath } from '../native-workers/test-data.ts';
import type { BenchFigure } from './figure.ts';
import { inTemporaryFolder, run } from './peer-process.ts';

const SURFACE = testDataPath('surfaces/stenosis-eccentric-idealised.stl');
/** Of the pipe in that file (mm). */
const PIPE = { inlet: [-9.525, 0, 0], throat: [0, 0, 0], radius: 3.169, length: 22.025 };
const [DENSITY, VISCOSITY, REYNOLDS] = [1060, 0.0035, 300];

const RADIUS = PIPE.radius * METRES_PER_MM;
/** Re = 2 ρ Q / (π μ R) */
const FLOW = (REYNOLDS * Math.PI * VISCOSITY * RADIUS) / (2 * DENSITY);
const POISEUILLE_DROP = (8 * VISCOSITY * PIPE.length * METRES_PER_MM * FLOW) / (Math.PI * RADIUS ** 4);

async function runPipe(folder: string, name: string, keys: object): Promise<Summary> {
  const written = {
    format: 1,
    source: { surface: SURFACE, units: 'mm' },
    blood: { density: `${DENSITY} kg/m3`, viscosity: `${VISCOSITY} Pa s` },
    inlets: [{ at: PIPE.inlet, flow: `${1e6 * FLOW} mL/s`, waveform: 'steady' }],
    ...keys,
  };
  writeFileSync(join(folder, `${name}.json`), JSON.stringify(written));
  const command = [process.execPath, packageFile('app/bin/hemodesk.cjs'), 'run', `${name}.json`, '--out', name];
  await run(command, { cwd: folder });
  return JSON.parse(readFileSync(join(folder, name, 'summary.json'), 'utf8'));
}

const dropOf = ({ openings: [inlet, outlet] }: Summary): number => inlet.meanPressure_Pa! - outlet.meanPressure_Pa!;
const percentOff = (value: number, reference: number): number => 100 * Math.abs(value / reference - 1);

/** Steady flow at Re 300 through a pipe narrowed off-centre by 60 %: on two meshes, with slip, and repaired. */
export async function benchStenosis(): Promise<BenchFigure[]> {
  if (!existsSync(SURFACE)) {
    console.log(`SKIPPED: an eccentric stenosis. Not found: ${SURFACE}`);
    return [];
  }
  return inTemporaryFolder(async (folder) => {
    const standard = await runPipe(folder, 'standard', { repairs: [{ stenosis: PIPE.throat }] });
    const slipping = await runPipe(folder, 'slipping', { walls: [{ slip: '10 Pa s/m' }] });
    const fine = await runPipe(folder, 'fine', { mesh: { quality: 'fine' } });
    const degree = standard.stenoses![0].degree_percent;
    const repaired = standard.repair!.after.pressureDrop_Pa!;
    const failed = [standard, slipping, fine].flatMap(({ checks }) => checks.filter(({ level }) => level === 'failed'));
    const atMost = (label: string, value: number, target: number): BenchFigure => ({
      label,
      value,
      target,
      atMost: true,
    });
    return [
      { label: 'narrowing by diameter (%)', value: degree },
      atMost('narrowing, from 60 % (points)', Math.abs(degree - 60), 5),
      { label: 'pressure drop, standard (Pa)', value: dropOf(standard) },
      { label: 'pressure drop, fine (Pa)', value: dropOf(fine) },
      atMost('standard against fine (%)', percentOff(dropOf(standard), dropOf(fine)), 5),
      { label: 'pressure drop with a slip of 10 Pa s/m (Pa)', value: dropOf(slipping) },
      atMost('with slip over without', dropOf(slipping) / dropOf(standard), 0.99),
      { label: 'pressure drop, repaired (Pa)', value: repaired },
      { label: 'pressure drop of a straight pipe, by Poiseuille (Pa)', value: POISEUILLE_DROP },
      atMost('repaired against a straight pipe (%)', percentOff(repaired, POISEUILLE_DROP), 15),
      atMost('failed checks, such as of a steady state', failed.length, 0),
    ];
  });
}
