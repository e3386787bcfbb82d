import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { readVtp } from '../../native-workers/formats/vtp.ts';
import { syntheticAngiogram } from '../../native-workers/imaging/phantom.ts';
import { scratchFolder, writeTubeCase } from '../../native-workers/stages/tube-case.fixture.ts';
import { packageFile } from '../model/package-root.ts';
import { distance } from '../model/vec3.ts';

function start(cwd, ...args) {
  const child = spawn(process.execPath, [packageFile('app/bin/hemodesk.cjs'), ...args], { cwd });
  onTestFinished(() => void child.kill());
  const output = { stdout: '', stderr: '' };
  for (const stream in output) child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text));
  return { child, output, ended: once(child, 'close').then(([code]) => ({ code, ...output })) };
}

const hemodesk = (...args) => start(...args).ended;

it('runs the bundled example to numbers that fit the synthetic artery', { timeout: 900_000 }, async () => {
  const folder = scratchFolder();
  const { code, stdout, stderr } = await hemodesk(folder, 'demo', '--out', 'demo', '--threads', '1');
  expect(code, stderr).toBe(0);
  const read = (name) => readFileSync(join(folder, 'demo', name), 'utf8');
  expect(readFileSync(stdout.trim(), 'utf8')).toContain('Synthetic aneurysm');

  const { openings, aneurysms, wall, checks, files } = JSON.parse(read('summary.json'));
  const truth = syntheticAngiogram();
  const radii = [truth.radii.inlet, ...truth.radii.outlets];
  expect(openings.map(({ name }) => name)).toEqual(['inlet-1', 'outlet-1', 'outlet-2']);
  [truth.inlet, ...truth.outlets].forEach((centre, index) => {
    expect(distance(openings[index].center_mm, centre)).toBeLessThan(radii[index]);
    expect(Math.abs(openings[index].radius_mm / radii[index] - 1)).toBeLessThan(0.05);
  });
  const [inflow, ...outflows] = openings.map(({ meanFlow_mL_s }) => meanFlow_mL_s);
  expect(inflow).toBeCloseTo(3, 2);
  expect((outflows[0] + outflows[1]) / inflow).toBeCloseTo(1, 2);
  // Poiseuille's 4 μ Q / (π r³) in the parent; bends and the fork raise it, but not threefold.
  const parentShear = (4 * 0.0035 * 3e-6) / (Math.PI * 0.002 ** 3);
  expect(wall.tawss_Pa.median).toBeGreaterThan(0.9 * parentShear);
  expect(wall.tawss_Pa.median).toBeLessThan(3 * parentShear);
  const sphere = 4 * Math.PI * truth.radii.aneurysm ** 2;
  expect(aneurysms[0].area_mm2).toBeGreaterThan(0.4 * sphere);
  expect(aneurysms[0].area_mm2).toBeLessThan(sphere);
  expect(aneurysms[0].tawss_Pa).toBeGreaterThan(0);
  expect(checks.filter(({ level }) => level === 'failed')).toEqual([]);

  expect(files.filter((name) => !existsSync(join(folder, 'demo', name)))).toEqual([]);
  expect(files).toEqual(expect.arrayContaining(['report.pdf', 'report-figures.json', 'thumbnail.png']));
  const firstReport = read('report.html');
  for (const name of ['report.html', 'report.pdf']) rmSync(join(folder, 'demo', name));
  const [html, pdf] = (await hemodesk(folder, 'report', 'demo')).stdout.trim().split('\n');
  expect(readFileSync(html, 'utf8') === firstReport).toBe(true);
  expect(readFileSync(pdf, 'latin1')).toMatch(/^%PDF/);
  expect(read('flow.pvd').match(/<DataSet /g)).toHaveLength(20);
  expect(read('openings.csv')).toMatch(/^time_s,inlet-1_flow_mL_s,inlet-1_pressure_Pa,outlet-1_flow_mL_s/);
  const { OSI } = readVtp(join(folder, 'demo', 'wall.vtp')).pointData;
  expect(OSI.values.every((osi) => osi >= 0 && osi <= 0.5)).toBe(true);
});

it('prints only the result on standard output', async () => {
  const folder = scratchFolder();
  writeTubeCase(folder);
  const { stdout, stderr } = await hemodesk(folder, 'run', 'case.json', '--out', 'out', '--until', 'surface');
  expect(JSON.parse(readFileSync(stdout.trim(), 'utf8'))).toMatchObject({ format: 1, until: 'surface' });
  expect(stderr).toContain('Building the surface');
  expect(JSON.parse((await hemodesk(folder, 'inspect', 'tube.vtp', '--json')).stdout).kind).toBe('surface');
});

it.each([
  [['run', 'case.json', '--out', 'out'], /case.json: blood.viscosity: 4 has no unit/],
  [['run', 'case.json', '--out', 'tube.vtp'], /tube.vtp: a file is in the way/],
  [['run', 'case.json'], /--out/],
  [['run', 'case.json', '--out', 'out', '--threads', '0'], /whole number/],
  [['verify', 'poiseule'], /Did you mean "poiseuille"\?/],
  [['example', '.'], /case.json: the example would replace this file/],
  [['demo', '--name', 'liver'], /Allowed choices are aneurysm, kidney, stenosis/],
  [['report', '.'], /summary.json: there is no such file/],
  [['walk'], /unknown command/],
])('refuses %j with exit code 2 and no stack trace', async (args, cause) => {
  const folder = scratchFolder();
  writeTubeCase(folder, { blood: { viscosity: 4 } });
  const { code, stdout, stderr } = await hemodesk(folder, ...args);
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr).toMatch(cause);
  expect(stderr).not.toMatch(/^\s+at /m);
});

// The worker is found through /proc.
describe.skipIf(process.platform !== 'linux')('a run that is under way', () => {
  async function startLongRun() {
    const folder = scratchFolder();
    writeTubeCase(folder, { mesh: { quality: 'fine', extensions: 20 } });
    const run = start(folder, 'run', 'case.json', '--out', 'out');
    await vi.waitFor(() => expect(run.output.stderr).toContain('Meshing'), { timeout: 120_000 });
    const worker = Number(readFileSync(`/proc/${run.child.pid}/task/${run.child.pid}/children`, 'utf8'));
    expect(worker).toBeGreaterThan(1);
    const isRunning = () =>
      existsSync(`/proc/${worker}`) && !readFileSync(`/proc/${worker}/stat`, 'utf8').includes(') Z');
    return { ...run, worker, isRunning };
  }

  it('stops with its worker on Ctrl-C', async () => {
    const { child, ended, isRunning } = await startLongRun();
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ code: 130, stdout: '', stderr: expect.stringContaining('Cancelled') });
    expect(isRunning()).toBe(false);
  });

  it('leaves no worker behind when it is killed', async () => {
    const { child, isRunning } = await startLongRun();
    child.kill('SIGKILL');
    await vi.waitFor(() => expect(isRunning()).toBe(false), { timeout: 30_000 });
  });

  it('fails with the step and the likely cause when its worker is killed', async () => {
    const { worker, ended } = await startLongRun();
    process.kill(worker, 'SIGKILL');
    expect(await ended).toMatchObject({ code: 1, stderr: expect.stringMatching(/"Meshing" was killed.*memory/) });
  });
});
