import { spawnSync } from 'node:child_process';
import { readdirSync, utimesSync, writeFileSync } from 'node:fs';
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

it("leaves another computer's partial file until it is old", () => {
  const folder = scratchFolder();
  const dead = spawnSync(process.execPath, ['--version']).pid;
  const [fresh, old] = [1, 2].map((value) => `mesh-${digestOf(value)}.artifact.on-elsewhere.${dead}.partial`);
  for (const name of [fresh, old]) writeFileSync(join(folder, name), 'half');
  utimesSync(join(folder, old), 0, 0);
  new ArtifactStore(folder);
  expect(readdirSync(folder)).toEqual([fresh]);
});
