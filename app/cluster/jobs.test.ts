import { expect, it } from 'vitest';
import { parseSlurmSettings } from '../model/slurm.ts';
import { VERSION } from '../model/version.ts';
import { reidentified } from './collect.ts';
import { jobScript, sbatchOptions } from './job-script.ts';
import { outcomeOfJob } from './job-state.ts';

it('asks for cores for threads, and for tasks for MPI ranks', () => {
  const settings = { cores: 4, ranks: 16, time: '90', memory: '8G' };
  const [threaded, ranked] = [false, true].map((usesMpi) => ({ name: 'ab', count: usesMpi ? 1 : 3, usesMpi }));
  expect(sbatchOptions(settings, threaded).join(' ')).toBe(
    '--array=0-2 --output=ab-%a.log --open-mode=append --nodes=1 --ntasks=1 --cpus-per-task=4 --time=90 --mem=8G',
  );
  expect(sbatchOptions(settings, ranked).join(' ')).toBe(
    '--output=ab-0.log --open-mode=append --ntasks=16 --time=90 --mem=8G',
  );
  expect(jobScript(settings, ranked)).toContain('--threads 16\n');
});

it.each([
  { ssh: '-v' },
  { ssh: 'a b' },
  { partition: 'a\nb' },
  { time: '2 h' },
  { memory: '16' },
  { cores: 0 },
  { folder: 'a%j' },
  { command: '"open' },
])('refuses the setting %j by name', (given) => {
  expect(() => parseSlurmSettings(given, (key) => `--${key}`)).toThrow(`--${Object.keys(given)[0]}: give`);
});

const begun = 'hemodesk-started\nMeshing\nSolving the flow: 40 %\n';
const killed = (why) => `${begun}slurmstepd: error: *** JOB 7 ON n1 CANCELLED AT 2026-01-01T00:00:00 ${why}***\n`;

it.each([
  ['PENDING', '', 'queued', /Resources/],
  ['PENDING', killed('DUE TO PREEMPTION '), 'queued', /Resources/],
  ['RUNNING', begun, 'running', /40 %/],
  ['TIMEOUT', `${begun}hemodesk-exit 143\n`, 'failed', /time limit.*checkpoint/],
  [undefined, killed('DUE TO TIME LIMIT '), 'failed', /time limit/],
  [undefined, killed(''), 'cancelled', /cancelled/],
  [undefined, 'hemodesk-cancelled\n', 'cancelled', /cancelled/],
  ['OUT_OF_MEMORY', begun, 'failed', /out of memory/],
  ['FAILED', `${begun}ab-1.json: inlets: no outlet is left.\nhemodesk-exit 2\n`, 'refused', /^inlets: no outlet/],
  [undefined, `${killed('DUE TO PREEMPTION ')}${begun}It diverged.\nhemodesk-exit 1\n`, 'failed', /^It diverged\.$/],
  ['FAILED', 'hemodesk-started\nhemodesk: not found\nhemodesk-exit 127\n', 'failed', /remote command/],
  [undefined, begun, 'failed', /died before it finished/],
  [undefined, '', 'failed', /wrote no log/],
])('explains a job that is %s with the log %j', (state, log, ending, message) => {
  expect(outcomeOfJob(state && { state, reason: 'Resources' }, log)).toEqual({
    state: ending,
    message: expect.stringMatching(message),
  });
});

it('gives a summary back the warnings that the scan’s plain copy hides', () => {
  const summary = { version: VERSION, name: 'Case 1F', source: { kind: 'scan', file: 'scan.mha' }, checks: [] };
  const run = { document: { name: 'Aorta', source: { scan: 'a/CTA' } }, sent: { warnings: ['A slice is missing.'] } };
  expect(reidentified(summary, run)).toMatchObject({
    name: 'Aorta',
    source: { file: 'CTA' },
    checks: [{ name: 'scan', level: 'warning', message: 'A slice is missing.' }],
  });
});
