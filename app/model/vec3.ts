export type Vec3 = [number, number, number];

export const add = (a: Vec3, b: Vec3): Vec3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const subtract = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scale = (a: Vec3, factor: number): Vec3 => [a[0] * factor, a[1] * factor, a[2] * factor];
export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vec3): number => Math.sqrt(dot(a, a));
export const distance = (a: Vec3, b: Vec3): number => norm(subtract(a, b));

/** a + factor · b */
export const addScaled = (a: Vec3, b: Vec3, factor: number): Vec3 => [
  a[0] + factor * b[0],
  a[1] + factor * b[1],
  a[2] + factor * b[2],
];

export const cross = (a: Vec3, b: Vec3): Vec3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** The zero vector stays zero. */
export const normalize = (a: Vec3): Vec3 => scale(a, 1 / (norm(a) || 1));

/** Point `index` of a packed x, y, z array. */
export const pointAt = (packed: ArrayLike<number>, index: number): Vec3 => [
  packed[3 * index],
  packed[3 * index + 1],
  packed[3 * index + 2],
];

/** Unit vectors u and v such that (u, v, axis) is right-handed; `axis` is a unit vector. */
export function perpendicularPair(axis: Vec3): [Vec3, Vec3] {
  const u = normalize(cross(axis, Math.abs(axis[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0]));
  return [u, cross(axis, u)];
}

/** A position for a message, such as "(1.0, -2.5, 30.2) mm (LPS)". */
export const describePoint = (point: Vec3): string =>
  `(${point.map((x) => x.toFixed(1).replace('-0.0', '0.0')).join(', ')}) mm (LPS)`;
