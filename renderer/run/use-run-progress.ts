import { useEffect, useState } from 'react';
import type { RunRecord } from '../../app/api/types.ts';
import type { JobProgress } from '../../app/model/job.ts';
import { followRun } from '../state/client.ts';
import { refreshRuns, useCase } from '../state/open-case.ts';
import { caseLink, goTo } from '../state/route.ts';
import { activeRun } from '../state/runs.ts';
import { watchQueue } from './queue-store.ts';

export interface WatchedRun {
  run: Pick<RunRecord, 'id' | 'until'> & Partial<Pick<RunRecord, 'document'>>;
  progress?: JobProgress;
  /** Why progress no longer arrives. */
  lost?: string;
}

/** Follows the open case's run, if it has one, and shows its outcome when it is done. */
export function useRunProgress(): WatchedRun | undefined {
  const run = activeRun(useCase());
  const [watched, setWatched] = useState<WatchedRun>();

  useEffect(() => {
    if (!run) return;
    void watchQueue();
    const leaving = new AbortController();
    async function follow(run: RunRecord): Promise<void> {
      let outcome = run.state;
      await followRun(run.id, leaving.signal, ({ state, progress }) => {
        outcome = state;
        if (state === 'running') setWatched({ run, progress });
      });
      if (outcome === 'running') throw new Error('The connection ended.');
      await refreshRuns();
      if (outcome === 'done' && run.until !== 'surface' && location.hash.includes(run.caseId))
        goTo(caseLink(run.caseId, run.until ? 'anatomy' : 'result'));
    }
    follow(run).catch(() => {
      if (!leaving.signal.aborted)
        setWatched({ run, lost: 'Check that Hemodesk is still running, then reload this page.' });
    });
    return () => leaving.abort();
  }, [run?.id]);

  return run && (watched?.run.id === run.id ? watched : { run });
}
