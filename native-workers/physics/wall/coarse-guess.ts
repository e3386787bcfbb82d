import type { QuadraticMesh } from '../../../app/model/wall-mesh.ts';
import type { WallFrame } from '../../../app/model/wall-solution.ts';
import { Interpolation } from '../../fem/interpolation.ts';
import type { WallSystem } from './system.ts';

/** A static solution on another mesh: a frame before the load, and one after each stage. */
export interface CoarseSolution {
  mesh: QuadraticMesh;
  frames: Pick<WallFrame, 'displacement'>[];
}

/**
 * Returns a function that adds to the system's state what the coarse wall moved from stage `from` to stage `to`. What the finer
 * mesh has already put right is so kept.
 */
export function coarseGuess(
  { problem, state, free }: WallSystem,
  { mesh, frames }: CoarseSolution,
): (to: number, from?: number) => void {
  const interpolation = new Interpolation(mesh, problem.mesh.points);
  return (to, from = to - 1) => {
    const change = frames[to].displacement.map((value, i) => value - frames[from].displacement[i]);
    interpolation.apply(change, 3).forEach((value, i) => {
      const slot = i + Math.floor(i / 3);
      state[slot] += free[slot] * value;
    });
  };
}
