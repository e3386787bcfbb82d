import { mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { syntheticSummary } from '../../bench/synthetic-library.ts';
import { scratchFolder, writeTubeCase } from '../../native-workers/stages/tube-case.fixture.ts';
import { JobQueue } from '../jobs/queue.ts';
import { Batch, newRecord, recordFile } from './batch.ts';
import { FolderHome } from './folder-home.ts';

export const standInSummary = () => ({ ...syntheticSummary(0), checks: [], files: ['summary.json'] });

/** `open` plans a sweep of a tube's flow as a new process would, from what is on the disk. */
export function sweepOfTube(solve?) {
  const folder = scratchFolder();
  const written = JSON.parse(readFileSync(writeTubeCase(folder), 'utf8'));
  const [out, library] = [join(folder, 'out'), join(folder, 'library')];
  mkdirSync(dirname(recordFile(out)), { recursive: true });
  const runOf = (flow) => ({
    key: flow[0],
    name: `Zebulon ${flow}`,
    state: 'waiting',
    settings: { 'inlets[0].flow': flow },
    caseFile: join(out, flow[0], 'case.json'),
    document: {
      ...written,
      name: `Zebulon ${flow}`,
      source: { surface: join(folder, 'tube.vtp') },
      inlets: [{ ...written.inlets[0], flow }],
    },
  });
  function open(...flows) {
    const home = new FolderHome(out, new JobQueue(), solve);
    return home.replan(Batch.read(home) ?? new Batch(home, { ...newRecord(), library }, []), flows.map(runOf));
  }
  return { folder, out, library, open };
}
