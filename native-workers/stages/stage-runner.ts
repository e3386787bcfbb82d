import type { Case } from '../../app/model/case.ts';
import type { ReportProgress } from '../../app/model/progress.ts';
import type { StageName } from '../../app/model/stages.ts';
import { VERSION } from '../../app/model/version.ts';
import { readInputFile } from '../formats/files.ts';
import type { ArtifactStore } from './artifact-store.ts';
import { checkpointsOf } from './checkpoints.ts';
import { digestOf } from './container.ts';
import type { Stage } from './stage.ts';

/** A value, and a key that changes whenever the value could. */
export interface Artifact<Value> {
  key: string;
  value: Value;
}

export type Artifacts<Values> = { [Name in keyof Values]: Artifact<Values[Name]> };

/** For values that no stage makes, such as what was read from a file. */
export const keyedByContent = <Value>(value: Value): Artifact<Value> => ({ key: digestOf(value), value });

export const partOf = <Value, Part extends keyof Value & string>(
  { key, value }: Artifact<Value>,
  part: Part,
): Artifact<Value[Part]> => ({ key: `${key}.${part}`, value: value[part] });

export interface TaskContext {
  threads: number;
  /** The progress callback of a named step. */
  progressOf(stage: string): ReportProgress;
}

/** Runs the stages of one case, taking from the store whatever is still valid. */
export class StageRunner {
  readonly reused: StageName[] = [];
  readonly seconds: Partial<Record<StageName, number>> = {};
  private readonly theCase: Case;
  private readonly store: ArtifactStore;
  private readonly context: TaskContext;

  constructor(theCase: Case, store: ArtifactStore, context: TaskContext) {
    this.theCase = theCase;
    this.store = store;
    this.context = context;
  }

  /** Reports and times work whose result is not stored. */
  async step<Value>(name: StageName, work: (progress: ReportProgress) => Value | Promise<Value>): Promise<Value> {
    const started = performance.now();
    const progress = this.context.progressOf(name);
    progress(0);
    const value = await work(progress);
    progress(1, this.reused.includes(name) ? 'reused' : undefined);
    this.seconds[name] = (this.seconds[name] ?? 0) + (performance.now() - started) / 1000;
    return value;
  }

  run<Settings, Upstream, Output>(
    stage: Stage<Settings, Upstream, Output>,
    upstream: NoInfer<Artifacts<Upstream>>,
  ): Promise<Artifact<Output>> {
    const inputs = Object.entries<Artifact<unknown>>(upstream);
    const settings = stage.settings(this.theCase);
    const key = digestOf({
      code: [VERSION, stage.name, stage.version],
      settings,
      files: stage.files?.(settings).map((path) => new Uint8Array(readInputFile(path))),
      upstream: inputs.map(([name, artifact]) => [name, artifact.key]),
    });
    return this.step(stage.name, async (progress) => {
      const checkpoints = checkpointsOf(this.store, stage.name, key);
      const stored = this.store.load(stage.name, key);
      if (stored !== undefined) {
        checkpoints.clear();
        this.reused.push(stage.name);
        return { key, value: stored as Output };
      }
      const values = Object.fromEntries(inputs.map(([name, artifact]) => [name, artifact.value])) as Upstream;
      const value = await stage.compute(settings, values, { threads: this.context.threads, progress, checkpoints });
      this.store.save(stage.name, key, value);
      checkpoints.clear();
      return { key, value };
    });
  }
}
