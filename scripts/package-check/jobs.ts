import assert from 'node:assert/strict';
import { spawn, spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Summary } from '../../app/model/summary.ts';
import { TUBE, writeTubeScan } from './scan.ts';

/** What a program prints. Throws, with all that it said, if it fails. */
export function output(program: string, args: string[], options: SpawnSyncOptions = {}): string {
  const { status, stdout, stderr, error } = spawnSync(program, args, { ...options, encoding: 'utf8' });
  assert(status === 0, `${[program, ...args].join(' ')} failed:\n${error?.message ?? stdout + stderr}`);
  return stdout;
}

const CASE = {
  format: 1,
  source: { scan: 'scan' },
  segmentation: { seeds: [[0, 0, TUBE.length_mm / 2]] },
  mesh: { quality: 'preview' },
  blood: { viscosity: '0.0035 Pa s' },
  inlets: [{ at: [0, 0, 0], flow: '0.2 mL/s', waveform: 'steady' }],
};
/** Poiseuille's 4 μ Q / (π r³), in Pa. */
const EXACT_SHEAR = (4 * 0.0035 * 0.2e-6) / (Math.PI * (TUBE.radius_mm / 1000) ** 3);

async function checkServer(launcher: string, cwd: string): Promise<void> {
  const server = spawn(process.execPath, [launcher, 'serve', '--library', 'library'], {
    cwd,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(server, 'exit');
  try {
    const [line] = await Promise.race([once(createInterface(server.stdout), 'line'), exited]);
    assert(typeof line === 'string', 'The server ended without printing its address.');
    const headers = { Authorization: `Bearer ${new URL(line).searchParams.get('token')}` };
    const get = async (path: string): Promise<string> => {
      const response = await fetch(new URL(path, line), { headers });
      assert(response.ok, `The server answered ${path} with status ${response.status}.`);
      return response.text();
    };
    const assets = (await get('/')).match(/assets\/[^"]+/g) ?? [];
    assert(
      assets.some((path) => path.endsWith('.js')),
      'The first page has no script.',
    );
    for (const path of assets) await get(path);
    assert.equal(JSON.parse(await get('/api/cases')).length, 1, 'The library does not list the case that was run.');
    console.log(`Serves the first page, its ${assets.length} assets and the library`);
  } finally {
    server.kill('SIGTERM');
    await exited;
  }
}

/** Runs the package at `root` in the new folder `cwd`. Two threads, so that the solver's own workers are started. */
export async function checkJobs(root: string, cwd: string): Promise<void> {
  const launcher = join(root, 'app/bin/hemodesk.cjs');
  const hemodesk = (...args: string[]): string => output(process.execPath, [launcher, ...args], { cwd });
  const pixelSum = writeTubeScan(join(cwd, 'scan'));
  const [series] = JSON.parse(hemodesk('inspect', 'scan', '--json', '--sums')).series;
  assert.match(series.patientName, /Müller/);
  assert.equal(series.pixelSum, pixelSum);
  console.log('Decodes a compressed DICOM series exactly');

  writeFileSync(join(cwd, 'case.json'), JSON.stringify(CASE));
  hemodesk('run', 'case.json', '--out', 'results', '--threads', '2', '--library', 'library');
  const summary: Summary = JSON.parse(readFileSync(join(cwd, 'results/summary.json'), 'utf8'));
  const shear = summary.wall!.tawss_Pa.median;
  assert(Math.abs(shear / EXACT_SHEAR - 1) < 0.1, `Wall shear is ${shear} Pa, not ${EXACT_SHEAR} Pa.`);
  assert.match(readFileSync(join(cwd, 'results/report.pdf'), 'latin1'), /^%PDF.*DejaVuSansCondensed.*%%EOF\s*$/s);
  console.log(
    `Runs that scan to a PDF report: wall shear ${shear.toFixed(3)} Pa, exactly ${EXACT_SHEAR.toFixed(3)} Pa`,
  );

  const report = hemodesk('run', hemodesk('example', 'example').trim(), '--out', 'example/results').trim();
  assert.match(readFileSync(report, 'utf8'), /Synthetic/);
  console.log('Runs the bundled example to its report');

  await checkServer(launcher, cwd);
}
