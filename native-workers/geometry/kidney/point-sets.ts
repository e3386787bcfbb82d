import {
  add,
  addScaled,
  cross,
  dot,
  normalize,
  perpendicularPair,
  scale,
  subtract,
  type Vec3,
} from '../../../app/model/vec3.ts';

export const centroid = (points: Vec3[]): Vec3 => scale(points.reduce(add), 1 / points.length);

/** Right-handed unit vectors along which the points spread most, less and least: power iteration on their covariance. */
export function principalAxes(points: Vec3[]): [Vec3, Vec3, Vec3] {
  const center = centroid(points);
  const offsets = points.map((point) => subtract(point, center));
  const rows = [0, 1, 2].map((k) =>
    offsets.reduce<Vec3>((sum, offset) => addScaled(sum, offset, offset[k]), [0, 0, 0]),
  );
  // The shift keeps a direction alive where the points do not spread at all.
  const shift = 1e-6 * (1 + rows[0][0] + rows[1][1] + rows[2][2]);
  const dominant = (axis: Vec3, without: Vec3): Vec3 => {
    for (let step = 0; step < 60; step++) {
      const image = addScaled([dot(rows[0], axis), dot(rows[1], axis), dot(rows[2], axis)], axis, shift);
      axis = normalize(addScaled(image, without, -dot(image, without)));
    }
    return axis;
  };
  const first = dominant(normalize([0.31, 0.53, 0.79]), [0, 0, 0]);
  const second = dominant(addScaled(...perpendicularPair(first), 0.6), first);
  return [first, second, cross(first, second)];
}

/** The points in their order along the direction in which they spread most. */
export function sortedAlongLength(points: Vec3[]): Vec3[] {
  const [axis] = principalAxes(points);
  return points.toSorted((a, b) => dot(a, axis) - dot(b, axis));
}

/** Compact parts with equally many points, by halving across the longest direction again and again. */
export function equalParts(points: Vec3[], count: number): Vec3[][] {
  if (count <= 1) return count === 1 ? [points] : [];
  const sorted = sortedAlongLength(points);
  const half = count >> 1;
  const cut = Math.round((points.length * half) / count);
  return [...equalParts(sorted.slice(0, cut), half), ...equalParts(sorted.slice(cut), count - half)];
}
