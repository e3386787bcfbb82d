import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { PRIVATE_FOLDER } from '../app/model/job.ts';
import { petscBindingPath } from '../app/model/petsc.ts';
import { scratchFolder } from '../native-workers/stages/tube-case.fixture.ts';
import { launch, writeTinyCase } from './kills-process.ts';
import { disagreement, readSolved } from './petsc.ts';

function start(folder, engine, keys = {}, env = {}) {
  const caseFile = writeTinyCase(folder, { solver: { engine, linearTolerance: 1e-3 }, ...keys });
  return launch(['run', caseFile, '--out', join(folder, 'out'), '--threads', '2'], env);
}

it('says how to get PETSc where its binding is not built', async () => {
  const folder = scratchFolder();
  const { ended, output } = start(folder, 'petsc', {}, { HEMODESK_PETSC_BINDING: join(folder, 'absent.node') });
  expect(await ended).toBe(2);
  expect(output.stderr).toMatch(/solver.engine.*hemodesk build-petsc/);
});

describe.skipIf(!existsSync(petscBindingPath()))('on two ranks with PETSc', () => {
  it('a flow agrees with the embedded engine’s', async () => {
    const folders = [scratchFolder(), scratchFolder()];
    expect(await start(folders[0], 'petsc').ended).toBe(0);
    expect(await start(folders[1], 'embedded').ended).toBe(0);
    const [onRanks, embedded] = folders.map((folder) => readSolved(join(folder, 'out')));
    expect(onRanks.summary.solver.ranks).toBe(2);
    expect(disagreement(onRanks, embedded)).toBeLessThan(0.1);
  });

  it('a rank that dies is named, and leaves a checkpoint', async () => {
    const folder = scratchFolder();
    const cache = join(folder, 'out', PRIVATE_FOLDER);
    const hasCheckpoint = () => existsSync(cache) && readdirSync(cache).some((name) => name.endsWith('.checkpoint'));
    const run = start(
      folder,
      'petsc',
      { time: { cycles: 500, stepsPerCycle: 20 } },
      { HEMODESK_CHECKPOINT_SECONDS: '0' },
    );
    expect(await run.reaches(hasCheckpoint)).toBe(true);
    const newestRank = execFileSync('pgrep', ['-nf', `rank.ts ${cache}`], { encoding: 'utf8' });
    process.kill(Number(newestRank), 'SIGKILL');
    expect(await run.ended).toBe(1);
    expect(run.output.stderr).toMatch(/MPI rank \d died during the solve.*last checkpoint/);
    expect(hasCheckpoint()).toBe(true);
  });

  it('a missing launcher is named', async () => {
    const { ended, output } = start(scratchFolder(), 'petsc', {}, { HEMODESK_MPI_LAUNCHER: 'no-such-launcher' });
    expect(await ended).toBe(2);
    expect(output.stderr).toMatch(/no-such-launcher, which was not found/);
  });
});
