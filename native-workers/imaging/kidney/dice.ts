import { voxelPoint, voxelVolume } from '../grid.ts';
import { valueAt, voxelsAbove, type Image } from './occupancy.ts';

/** 2 |A ∩ B| / (|A| + |B|) of where a field is negative and where a mask is 1, on any two grids. */
export function diceWith(field: Image, mask: Image): number {
  const marked = voxelsAbove(mask);
  const both = marked.filter((voxel) => valueAt(field, voxelPoint(mask, voxel), 1) < 0).length;
  const found = (field.values.filter((value) => value < 0).length * voxelVolume(field)) / voxelVolume(mask);
  return (2 * both) / (marked.length + found);
}
