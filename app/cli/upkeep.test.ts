import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { launch } from '../../bench/kills-process.ts';
import { scratchFolder } from '../../native-workers/stages/tube-case.fixture.ts';
import { storedLibrary } from '../library/library.fixture.ts';

it('backs up, restores only where asked and checks, naming no patient', async () => {
  const [library, backup, restored] = [storedLibrary(2), join(scratchFolder(), 'backup'), scratchFolder()];
  const hemodesk = async (...args) => {
    const { ended, output } = launch(['library', ...args]);
    const code = await ended;
    expect(output.stdout + output.stderr).not.toMatch(/Zebedee|ZQ-4711|tube/i);
    return { code, ...output };
  };
  expect(await hemodesk('backup', backup, '--library', library)).toMatchObject({ code: 0, stdout: `${backup}\n` });
  expect((await hemodesk('restore', backup, '--library', library)).code).toBe(2);
  expect(await hemodesk('restore', backup, '--library', restored)).toMatchObject({ stdout: 'Restored 2 cases.\n' });
  rmSync(join(restored, 'cases'), { recursive: true });
  expect(await hemodesk('check', '--library', restored)).toMatchObject({
    code: 1,
    stdout: 'Checked 2 cases and 1 finished run: 2 faults.\n',
  });
});
