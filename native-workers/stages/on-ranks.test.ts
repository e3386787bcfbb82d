import { writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { ArtifactStore } from './artifact-store.ts';
import { checkpointsOf } from './checkpoints.ts';
import { solveOnRanks } from './on-ranks.ts';
import { scratchFolder } from './tube-case.fixture.ts';

/** Stands in for MPI, and answers with what it was ordered to solve. */
const LAUNCHER = `#!/usr/bin/env node
import('${new URL('./container.ts', import.meta.url)}').then(({ pack, unpack }) => {
  const { readFileSync, writeFileSync } = process.getBuiltinModule('node:fs');
  const { simulation, checkpoint, resultFile } = unpack(readFileSync(process.argv.at(-1)));
  writeFileSync(resultFile, Buffer.concat(pack({ solution: { ...simulation, checkpoint }, memories_MB: [1] })));
});`;

it.skipIf(process.platform === 'win32')('keeps apart two solves with one cache and one process ID', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'launcher'), LAUNCHER, { mode: 0o700 });
  vi.stubEnv('PATH', `${folder}${delimiter}${process.env.PATH}`);
  vi.stubEnv('HEMODESK_MPI_LAUNCHER', 'launcher');
  vi.stubEnv('HEMODESK_PETSC_BINDING', join(folder, 'launcher'));
  const store = new ArtifactStore(folder);
  store.checkpoints.save('solution', 'b', { step: 3 });
  const solve = (key) =>
    solveOnRanks('flow', { key }, { threads: 2, checkpoints: checkpointsOf(store, 'solution', key) }, () => ({}));
  expect(await Promise.all(['a', 'b'].map(solve))).toEqual([{ key: 'a' }, { key: 'b', checkpoint: { step: 3 } }]);
});
