import type { FlowSolution, WallShear } from '../../app/model/solution.ts';
import { wallIndices, type WallIndices } from '../indices/wall-indices.ts';
import { keyedByContent, type StageRunner } from './stage-runner.ts';
import type { Stage } from './stage.ts';

const indicesStage: Stage<null, { wallShear: WallShear }, WallIndices> = {
  name: 'indices',
  version: 1,
  settings: () => null,
  compute: (_, { wallShear }) => wallIndices(wallShear),
};

/** Keyed by content: a solution that is computed again, on other threads, keeps its key but renumbers its wall. */
export const indicesOf = async (runner: StageRunner, { wallShear }: FlowSolution): Promise<WallIndices> =>
  (await runner.run(indicesStage, { wallShear: keyedByContent(wallShear) })).value;
