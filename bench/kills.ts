import type { BenchFigure } from './figure.ts';
import { killServers } from './kills-library.ts';
import { killAndResume, MOST_DIFFERENCE } from './kills-resume.ts';
import { inTemporaryFolder } from './peer-process.ts';

const KILLS = { import: 25, meshing: 25, solving: 25, saving: 15, filing: 10 };
const SEED = 1;

/** What SIGKILL costs: a server's library, and the command line's run. */
export async function benchKills(): Promise<BenchFigure[]> {
  const { landed, faults, finishedRuns } = await inTemporaryFolder((folder) => killServers(folder, KILLS, SEED));
  for (const fault of faults) console.log(fault);
  const { resumedAt, difference } = await inTemporaryFolder(killAndResume);
  return [
    ...Object.entries(landed).map(([phase, value]) => ({ label: `Kills: ${phase}`, value })),
    { label: 'Kills in all', value: Object.values(landed).reduce((sum, count) => sum + count), target: 100 },
    { label: 'Finished runs in the library', value: finishedRuns },
    { label: 'Failed checks, lost runs and leftover files', value: faults.length, target: 0, atMost: true },
    { label: 'Step at which the killed run resumed', value: resumedAt, target: 2 },
    {
      label: 'Its difference from an unbroken run, over the peak',
      value: difference,
      target: MOST_DIFFERENCE,
      atMost: true,
    },
  ];
}
