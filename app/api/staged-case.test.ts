import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { Store } from '../library/store.ts';
import { withStagedCase } from './staged-case.ts';

it('keeps the frames to which the latest failure points, and says where', async () => {
  const store = new Store(mkdtempSync(join(tmpdir(), 'hemodesk-staged-')));
  onTestFinished(() => rmSync(store.root, { recursive: true }));
  mkdirSync(store.caseFolder('a'), { recursive: true });
  const fail = (file, messageOf) =>
    withStagedCase(store, 'a', { format: 1, source: { surface: 'a.stl' } }, async ({ outDir }) => {
      mkdirSync(outDir);
      writeFileSync(join(outDir, file), '');
      throw new Error(messageOf(outDir));
    }).catch(({ message }) => message);

  const kept = store.stoppedFolder('a');
  expect(await fail('first', (outDir) => `See ${outDir}`)).toBe(`See ${kept}`);
  expect(await fail('second', (outDir) => `See ${outDir}\nA doubt.`)).toBe(`See ${kept}\nA doubt.`);
  await fail('third', (outDir) => `${join(outDir, 'third')}: the disk is full.`);
  expect(readdirSync(kept)).toEqual(['second']);
});
