import { join } from 'node:path';
import type { ReportProgress } from '../../../app/model/progress.ts';
import { STAGE_TITLES, type StageName } from '../../../app/model/stages.ts';
import { ArtifactStore } from '../artifact-store.ts';
import { ResultFolder } from '../result-folder.ts';
import { StageRunner, type TaskContext } from '../stage-runner.ts';
import type { Run } from '../study.ts';
import type { Variant } from './plan.ts';

/** Reads the run's own artifacts too, and stores its own apart, so that it evicts none of them. */
class VariantStore extends ArtifactStore {
  private readonly shared: ArtifactStore;

  constructor(folder: string, shared: ArtifactStore) {
    super(folder);
    this.shared = shared;
  }

  override load(stage: StageName, key: string): unknown {
    return super.load(stage, key) ?? this.shared.load(stage, key);
  }
}

/** Only a variant's findings are kept. */
class DiscardedResults extends ResultFolder {
  override readonly isKept = false;
  protected override record(): void {}
  override write(): void {}
}

/** About the share of a run that comes before its solve. */
const BEFORE_SOLVING = 0.3;

/** Shows all of a variant's stages as one, and keeps its solver's samples out of the run's plots. */
function contextOf(threads: number, progress: ReportProgress): TaskContext {
  let reached = 0;
  return {
    threads,
    progressOf: (stage) => (fraction) => {
      if (stage.endsWith('mesh')) reached = Math.max(reached, BEFORE_SOLVING * fraction);
      if (stage.endsWith('solution')) reached = Math.max(reached, BEFORE_SOLVING + (0.99 - BEFORE_SOLVING) * fraction);
      progress(reached, STAGE_TITLES[stage as StageName].toLowerCase());
    },
  };
}

/** The run of a variant, whose artifacts and checkpoints lie in a folder of its own within `cacheDir`. */
export function runOfVariant(run: Run, variant: Variant, cacheDir: string, progress: ReportProgress): Run {
  const { name, theCase, variation } = variant;
  const folder = join(cacheDir, 'error-bars', name.replaceAll(' ', '-'));
  const store = new VariantStore(folder, new ArtifactStore(cacheDir));
  const runner = new StageRunner(theCase, store, contextOf(run.threads, progress));
  return { ...run, theCase, variation, runner, results: new DiscardedResults(folder, []) };
}
