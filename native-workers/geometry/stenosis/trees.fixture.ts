import { addScaled, distance, subtract } from '../../../app/model/vec3.ts';

/** Straight branches between `positions`, each as [from, to, radius by the distance along it]. Ends are openings. */
export function treeOf(positions, branches) {
  const isEnd = (node) => branches.filter(([from, to]) => from === node || to === node).length === 1;
  return {
    nodes: positions.map((position, node) => ({ position, opening: isEnd(node) ? node : undefined })),
    blindTips: [],
    branches: branches.map(([from, to, radiusAt], id) => {
      const [start, end] = [positions[from], positions[to]];
      const steps = Math.round(distance(start, end) / 0.3);
      const shares = Array.from({ length: steps + 1 }, (_, i) => i / steps);
      const radii = Float64Array.from(shares, (share) => radiusAt(share * distance(start, end)));
      const points = Float64Array.from(shares.flatMap((share) => addScaled(start, subtract(end, start), share)));
      return { name: `branch-${id}`, from, to, points, radii, areas: radii.map((radius) => Math.PI * radius ** 2) };
    }),
  };
}

export const pipe = (length, radiusAt) =>
  treeOf(
    [
      [0, 0, 0],
      [0, 0, length],
    ],
    [[0, 1, radiusAt]],
  );

/** A trunk along z that goes on at z = 40, where a branch leaves along x. */
export const fork = (trunk, onward, side) =>
  treeOf(
    [
      [0, 0, 0],
      [0, 0, 80],
      [40, 0, 40],
      [0, 0, 40],
    ],
    [
      [0, 3, trunk],
      [3, 1, onward],
      [3, 2, side],
    ],
  );

/** What a cosine plaque leaves of the radius. A negative degree is a bulge. */
export const plaque = (s, middle, length, degree) =>
  Math.abs(s - middle) < length / 2 ? 1 - degree * Math.cos((Math.PI * (s - middle)) / length) ** 2 : 1;
