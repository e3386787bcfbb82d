import { addScaled, distance, subtract, type Vec3 } from '../../app/model/vec3.ts';

/** The point at a length along a polyline, or its last. */
export function pointAlong(line: Vec3[], length: number): Vec3 {
  for (let at = 1, left = length; at < line.length; at++) {
    const step = distance(line[at - 1], line[at]);
    if (left < step) return addScaled(line[at - 1], subtract(line[at], line[at - 1]), left / step);
    left -= step;
  }
  return line.at(-1)!;
}

export const nearestOn = (lines: Vec3[][], point: Vec3): Vec3 =>
  lines.flat().reduce((best, other) => (distance(other, point) < distance(best, point) ? other : best));
