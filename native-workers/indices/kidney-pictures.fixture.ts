import { add, pointAt } from '../../app/model/vec3.ts';
import { straightTube } from '../geometry/shapes.ts';
import { compactSurface, extendSurface } from '../geometry/topology.ts';

const AXIS_ORDERS = ['012', '021', '102', '120', '201', '210'];

/** Four territories: the upper and lower halves, anterior (1, 2) and posterior (3, 4). The upper anterior is clamped. */
function withValues(shape) {
  const at = (value) => Array.from({ length: shape.points.length / 3 }, (_, i) => value(pointAt(shape.points, i)));
  const territory = at(([, y, z]) => 1 + Number(z < 0) + 2 * Number(y > 4));
  return {
    ...shape,
    territory,
    perfusion: at(([, , z]) => (z < 0 ? 100 : 400)),
    pressure: at(([, , z]) => 133.322 * (50 + z / 2.5)),
    clamped: territory.map((id) => Number(id === 1)),
  };
}

/** An ellipsoid of 60 × 40 × 100 mm, mapped from a cube of `n`³ boxes, with a seen trunk and grown branches. */
export function inventedKidney(n = 7) {
  const place = (index) => {
    const cube = index.map((i) => (2 * i) / n - 1);
    const toBall = Math.max(...cube.map(Math.abs)) / (Math.hypot(...cube) || 1);
    return cube.map((x, axis) => x * toBall * [30, 20, 50][axis]);
  };
  const grid = (count) =>
    Array.from({ length: count ** 3 }, (_, i) => [1, count, count ** 2].map((step) => Math.floor(i / step) % count));
  const number = ([i, j, k]) => i + (n + 1) * (j + (n + 1) * k);
  const points = Float64Array.from(grid(n + 1).flatMap(place));
  const [tets, faces] = [[], []];
  for (const corner of grid(n)) {
    for (const order of AXIS_ORDERS) {
      const path = [corner];
      for (const axis of order) path.push(path.at(-1).with(axis, path.at(-1)[axis] + 1));
      tets.push(...path.map(number));
      const isEven = '01201'.includes(order);
      if (corner[order[0]] === n - 1) faces.push(...(isEven ? [1, 2, 3] : [1, 3, 2]).map((c) => number(path[c])));
      if (corner[order[2]] === 0) faces.push(...(isEven ? [0, 2, 1] : [0, 1, 2]).map((c) => number(path[c])));
    }
  }
  let walls = { points: new Float64Array(), triangles: new Int32Array() };
  const [vein, synthetic] = [[], []];
  for (const shift of [
    [0, 5, 4],
    [0, -5, -4],
  ]) {
    for (const end of [
      [-55, 0, 0],
      [5, 0, 30],
      [5, 0, -30],
    ]) {
      const tube = straightTube({ start: add([-15, 0, 0], shift), end: add(end, shift), radius: 2.5, around: 12 });
      walls = extendSurface(
        walls,
        tube.points,
        tube.triangles.map((point) => point + vein.length),
      );
      vein.push(...Array(tube.points.length / 3).fill(Number(shift[1] < 0)));
      synthetic.push(...Array(tube.points.length / 3).fill(Number(end[0] > 0)));
    }
  }
  return [
    withValues(compactSurface({ points, triangles: Int32Array.from(faces) }).surface),
    withValues({ points, tets: Int32Array.from(tets) }),
    { ...walls, vein, synthetic },
  ];
}
