import { InputError } from '../../app/model/errors.ts';
import type { Checkpoints } from '../../app/model/progress.ts';
import type { StageName } from '../../app/model/stages.ts';
import type { ArtifactStore } from './artifact-store.ts';
import type { CheckpointPlace } from './rank-order.ts';

const LEAST_INTERVAL_MS = 10_000;
/** Saving takes at most this share of the time. */
const SHARE = 0.02;

/** The time until the next checkpoint, after one that took `savingMs` to save. */
function intervalMs(savingMs: number): number {
  const chosen = process.env.HEMODESK_CHECKPOINT_SECONDS?.trim();
  if (!chosen) return Math.max(LEAST_INTERVAL_MS, savingMs / SHARE);
  if (Number(chosen) >= 0) return 1000 * Number(chosen);
  throw new InputError(`HEMODESK_CHECKPOINT_SECONDS: "${chosen}" is not a number of seconds. Give one, such as 60.`);
}

/** The checkpoints of the computation of one artifact. */
export function checkpointsOf(
  artifacts: ArtifactStore,
  stage: StageName,
  key: string,
): Checkpoints & { place: CheckpointPlace; clear(): void } {
  const store = artifacts.checkpoints;
  let due = performance.now() + intervalMs(0);
  return {
    place: { folder: store.folder, stage, key },
    load: () => store.load(stage, key),
    offer(state) {
      const started = performance.now();
      if (started < due) return;
      store.save(stage, key, state());
      due = performance.now() + intervalMs(performance.now() - started);
    },
    clear: () => store.remove(stage, key),
  };
}
