import { pastLimit, requireWithin } from '../../app/model/limits.ts';
import type { Grid } from '../../app/model/volume.ts';
import { damagedFile } from './files.ts';

const product = (lengths: number[]): number => lengths.reduce((all, length) => all * length, 1);

/** Why a volume or a slice of this size is too large; undefined if it is not. */
export function sizeProblem(size: number[]): string | undefined {
  const excess = pastLimit('side', Math.max(...size)) ?? pastLimit('voxels', product(size));
  return excess && `It has ${excess}`;
}

/** Why a grid cannot be used. That of sheared or uneven slices can be far larger than they are. */
export function gridProblem({ size, spacing, origin, axes }: Grid): string | undefined {
  const extent = size.map((count, axis) => count * spacing[axis]);
  const isSound = [...extent, ...origin, ...axes.flat()].every(Number.isFinite) && extent.every((length) => length > 0);
  return isSound ? sizeProblem(size) : 'Its spacing, position or orientation is damaged. Export it again.';
}

/** Checks the lengths that a header states, three of space and then any others, and gives their product. */
export function countVoxels(path: string, lengths: number[]): number {
  if (lengths.length > 16 || !lengths.every((length) => Number.isInteger(length) && length > 0)) {
    throw damagedFile(path, 'its header gives no whole number of voxels along each axis');
  }
  const size = lengths.slice(0, 3);
  requireWithin('side', Math.max(...size), path);
  requireWithin('voxels', product(size), path);
  requireWithin('volumes', product(lengths.slice(3)), path);
  return product(lengths);
}
