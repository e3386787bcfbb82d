import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../native-workers/stages/tube-case.fixture.ts';
import { killServers } from './kills-library.ts';
import { killAndResume, MOST_DIFFERENCE } from './kills-resume.ts';

// Windows has no process groups.
describe.skipIf(process.platform === 'win32')('after SIGKILL', () => {
  it('a library passes its check, and has every finished run', async () => {
    const { faults, finishedRuns } = await killServers(scratchFolder(), { import: 1, solving: 1, saving: 1 }, 8);
    expect(faults).toEqual([]);
    expect(finishedRuns).toBeGreaterThanOrEqual(2);
  });

  it('a run with an RCR outlet resumes to the results of an unbroken one', async () => {
    const { resumedAt, difference, leftOver } = await killAndResume(scratchFolder());
    expect(resumedAt).toBeGreaterThan(1);
    expect(difference).toBeLessThan(MOST_DIFFERENCE);
    expect(leftOver).toEqual([]);
  });
});
