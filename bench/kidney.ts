import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../app/model/package-root.ts';
import type { Summary } from '../app/model/summary.ts';
import { testDataPath } from '../native-workers/test-data.ts';
import type { BenchFigure } from './figure.ts';
import { inTemporaryFolder, run } from './peer-process.ts';

const SCAN = testDataPath('scans/abdomen-ct.nii.gz');
const RIGHT_KIDNEY = [80, 140.3, 316.3];

async function runKidney(folder: string, name: string, artery: object): Promise<Summary> {
  const written = {
    format: 1,
    study: 'perfusion',
    source: { scan: SCAN, frame: 'RAS' },
    kidneys: [{ at: RIGHT_KIDNEY, artery }],
    mesh: { quality: 'preview' },
    inlets: [{ flow: '500 mL/min' }],
    bloodPressure: '120/80 mmHg',
  };
  writeFileSync(join(folder, `${name}.json`), JSON.stringify(written));
  await run([process.execPath, packageFile('app/bin/hemodesk.cjs'), 'run', `${name}.json`, '--out', name], {
    cwd: folder,
  });
  return JSON.parse(readFileSync(join(folder, name, 'summary.json'), 'utf8'));
}

function figuresOf(name: string, { kidneys, time_s, peakMemory_MB }: Summary): BenchFigure[] {
  const { inflow_mL_min, outflow_mL_min, territories, volume_mL, vesselVolume_mL, renalFfr } = kidneys![0];
  const supplied = territories!.reduce((sum, territory) => sum + territory.volume_mL, vesselVolume_mL!);
  return [
    {
      label: `${name}: outflow against inflow (%)`,
      value: 100 * Math.abs(outflow_mL_min! / inflow_mL_min! - 1),
      target: 1,
      atMost: true,
    },
    {
      label: `${name}: territories and vessels against the kidney (%)`,
      value: 100 * Math.abs(supplied / volume_mL - 1),
      target: 1,
      atMost: true,
    },
    { label: `${name}: inflow (mL/min)`, value: inflow_mL_min! },
    { label: `${name}: renal FFR`, value: renalFfr! },
    { label: `${name}: scan to results (s)`, value: time_s.total },
    { label: `${name}: peak memory (GB)`, value: peakMemory_MB! / 1000, target: 3, atMost: true },
  ];
}

/** A real kidney with grown trees, from its scan to its report, with an open artery and with a narrowed one. */
export async function benchKidney(): Promise<BenchFigure[]> {
  if (!existsSync(SCAN)) {
    console.log(`SKIPPED: a real kidney. Not found: ${SCAN}`);
    return [];
  }
  return inTemporaryFolder(async (folder) => {
    const open = await runKidney(folder, 'open', {});
    const narrowed = await runKidney(folder, 'narrowed', { stenosis: { degree: 0.7 } });
    const ratio = narrowed.kidneys![0].renalFfr! / open.kidneys![0].renalFfr!;
    return [
      ...figuresOf('open artery', open),
      ...figuresOf('70 % stenosis', narrowed),
      { label: 'renal FFR, narrowed over open', value: ratio, target: 0.9, atMost: true },
    ];
  });
}
