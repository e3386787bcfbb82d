import type { WallFrame } from '../../../app/model/wall-solution.ts';

function greatestBy(frames: WallFrame[], field: 'displacement' | 'vonMises'): number {
  const sizes = frames.map((frame) => frame[field].reduce((sum, value) => sum + value * value, 0));
  return sizes.lastIndexOf(Math.max(...sizes));
}

/** A wall that is prestressed high in its cycle moves farthest where it bears least, so the peak goes by stress. */
export const mostStressed = (frames: WallFrame[]): number => greatestBy(frames, 'vonMises');

export const farthestMove = (frames: WallFrame[]): Float32Array =>
  frames[greatestBy(frames, 'displacement')].displacement;
