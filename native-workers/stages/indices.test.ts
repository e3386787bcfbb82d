import { expect, it } from 'vitest';
import { ArtifactStore } from './artifact-store.ts';
import { indicesOf } from './indices.ts';
import { StageRunner } from './stage-runner.ts';
import { scratchFolder } from './tube-case.fixture.ts';

it('does not reuse indices for a solution whose wall was renumbered', async () => {
  const runner = new StageRunner({}, new ArtifactStore(scratchFolder()), { progressOf: () => () => undefined });
  for (const shears of [
    [1, 2, 3],
    [3, 1, 2],
  ]) {
    const meanVector = Float64Array.from(shears.flatMap((shear) => [shear, 0, 0]));
    const wall = { points: meanVector, triangles: Int32Array.of(0, 1, 2) };
    const wallShear = { wall, meanVector, meanMagnitude: Float64Array.from(shears), atPeakInflow: meanVector };
    expect([...(await indicesOf(runner, { wallShear })).TAWSS]).toEqual(shears);
  }
});
