import { MILLIMETRES_PER, type LengthUnit } from '../../app/model/units.ts';
import { damagedFile } from './files.ts';

/** How a file's coordinates are to be read; surface and mesh formats record neither. */
export interface Placement {
  units: LengthUnit;
  frame: 'LPS' | 'RAS';
}

export const AS_STORED: Placement = { units: 'mm', frame: 'LPS' };

/** RAS differs from LPS by half a turn about z, so cells keep their orientation. */
export function placePoints(path: string, points: Float64Array, { units, frame }: Placement): Float64Array {
  const factor = MILLIMETRES_PER[units];
  const inPlane = frame === 'RAS' ? -factor : factor;
  const placed = points.map((value, index) => value * (index % 3 === 2 ? factor : inPlane));
  if (!placed.every(Number.isFinite)) throw damagedFile(path, 'a coordinate is not a number');
  return placed;
}

export function requirePointsExist(path: string, corners: Iterable<number>, pointCount: number): void {
  for (const corner of corners) {
    if (!(Number.isInteger(corner) && corner >= 0 && corner < pointCount))
      throw damagedFile(path, `a cell uses point ${corner}, which is missing`);
  }
}
