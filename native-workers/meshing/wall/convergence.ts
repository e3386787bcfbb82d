import { addScaled, dot, normalize, perpendicularPair, scale, subtract, type Vec3 } from '../../../app/model/vec3.ts';
import { meanOf } from '../editable-surface.ts';

/**
 * How fast unit directions at a triangle's corners close in on each other (1/mm), and along which line across them they do
 * so fastest: the least eigenvalue, negated, of the symmetric part of their gradient, and its vector.
 */
export function convergence(corners: Vec3[], directions: Vec3[]): { rate: number; across: Vec3 } {
  const [u, v] = perpendicularPair(normalize(meanOf(directions)));
  const flat = (of: Vec3[]): number[] => {
    const [first, second] = [subtract(of[1], of[0]), subtract(of[2], of[0])];
    return [dot(first, u), dot(first, v), dot(second, u), dot(second, v)];
  };
  const [x1, y1, x2, y2] = flat(corners);
  const [a1, b1, a2, b2] = flat(directions);
  const area = x1 * y2 - x2 * y1;
  if (!(area > 0)) return { rate: 0, across: u };
  const xx = (a1 * y2 - a2 * y1) / area;
  const yy = (b2 * x1 - b1 * x2) / area;
  const xy = (a2 * x1 - a1 * x2 + b1 * y2 - b2 * y1) / (2 * area);
  const angle = Math.atan2(-2 * xy, yy - xx) / 2;
  return {
    rate: Math.sqrt(((xx - yy) / 2) ** 2 + xy * xy) - (xx + yy) / 2,
    across: addScaled(scale(u, Math.cos(angle)), v, Math.sin(angle)),
  };
}
