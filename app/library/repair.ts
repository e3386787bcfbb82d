import type { CheckReport } from './check.ts';
import type { Library } from './library.ts';

/** Makes the records agree with the files, and checks again. Files in doubt are set aside, not deleted. */
export async function repairLibrary(library: Library): Promise<CheckReport & { repaired: number }> {
  const { cases, runs, store } = library;
  const { findings } = await library.check();
  const reparable = findings.filter(({ kind }) => kind !== 'records' && kind !== 'input');
  for (const { kind, caseId, runId } of reparable) {
    if (kind === 'results') runs.markLost(runId!);
    if (kind === 'folder') await cases.remove(caseId!);
    else await store.setAside(caseId!, runId);
  }
  return { ...(await library.check()), repaired: reparable.length };
}
