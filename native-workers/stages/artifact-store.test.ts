import { spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ArtifactStore } from './artifact-store.ts';
import { digestOf } from './container.ts';
import { scratchFolder } from './tube-case.fixture.ts';

it('keeps three finished outputs, however many checkpoints follow them', () => {
  const store = new ArtifactStore(scratchFolder());
  for (const value of [1, 2, 3]) store.save('solution', digestOf(value), value);
  for (const value of [4, 5, 6, 7]) store.checkpoints.save('solution', digestOf(value), value);
  expect([1, 2, 3, 7].map((value) => store.load('solution', digestOf(value)))).toEqual([1, 2, 3, undefined]);
});

it("clears a dead process's partial file, and leaves a living one's", () => {
  const folder = scratchFolder();
  const pids = [spawnSync(process.execPath, ['--version']).pid, process.pid];
  const names = pids.map((pid) => `mesh-${digestOf(1)}.artifact.${pid}.partial`);
  for (const name of names) writeFileSync(join(folder, name), 'half');
  new ArtifactStore(folder);
  expect(readdirSync(folder)).toEqual([names[1]]);
});
