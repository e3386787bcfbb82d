import { addScaled, cross, dot, normalize, perpendicularPair, subtract, type Vec3 } from '../../../app/model/vec3.ts';
import type { Grid } from '../../../app/model/volume.ts';
import { perAxis, pointToIndex } from '../grid.ts';
import { DIRECTIONS } from '../surroundings.ts';
import { sampleAt, type Image } from './occupancy.ts';

/** The first axis is the long one. */
export interface Ellipsoid {
  center: Vec3;
  axes: Vec3[];
  radii: Vec3;
}

/** 1 on the surface. */
export function relativeRadius({ center, axes, radii }: Ellipsoid, point: Vec3): number {
  const offset = subtract(point, center);
  return Math.sqrt(axes.reduce((sum, axis, at) => sum + (dot(offset, axis) / radii[at]) ** 2, 0));
}

/** Spread over its surface or, with a share under 1, over a smaller one within. */
export const pointsOn = ({ center, axes, radii }: Ellipsoid, share = 1): Vec3[] =>
  DIRECTIONS.map((direction) =>
    axes.reduce((point, axis, at) => addScaled(point, axis, share * direction[at] * radii[at]), center),
  );

/** From a small child's kidney to a much enlarged one (mm). */
const [LEAST_RADII, MOST_RADII] = [
  [25, 13, 13],
  [85, 48, 48],
];
const FIRST_RADII: Vec3[] = [
  [58, 32, 28],
  [38, 21, 19],
];

const SHORTLIST = 4;
/** A fit that no small step improves is tried again from this far away (mm). */
const LEAP = 24;

const inGridAxes = ({ axes, spacing }: Grid, vector: Vec3): Vec3 =>
  perAxis((axis) => dot(vector, axes[axis]) / spacing[axis]);

/** The mean fall in likeness across the surface. Either of two depths may show the fall, as no kidney is an ellipsoid. */
export function edgeScore(likeness: Image, { center, axes, radii }: Ellipsoid, stride = 1): number {
  const [cx, cy, cz] = pointToIndex(likeness, center);
  const [a, b, c] = axes.map((axis) => inGridAxes(likeness, axis));
  let [sum, total] = [0, 0];
  for (let at = 0; at < DIRECTIONS.length; at += stride) {
    const d = DIRECTIONS[at];
    const p = d[0] * radii[0],
      q = d[1] * radii[1],
      r = d[2] * radii[2];
    const x = cx + p * a[0] + q * b[0] + r * c[0],
      y = cy + p * a[1] + q * b[1] + r * c[1],
      z = cz + p * a[2] + q * b[2] + r * c[2];
    // The normal, whose length is in proportion to the area that this sample stands for.
    const s = d[0] / radii[0],
      t = d[1] / radii[1],
      u = d[2] / radii[2];
    const area = Math.sqrt(s * s + t * t + u * u);
    const nx = (s * a[0] + t * b[0] + u * c[0]) / area,
      ny = (s * a[1] + t * b[1] + u * c[1]) / area,
      nz = (s * a[2] + t * b[2] + u * c[2]) / area;
    const out = (mm: number): number => sampleAt(likeness, x + mm * nx, y + mm * ny, z + mm * nz, 0.6);
    sum += area * ((out(-3) + out(-8)) / 2 - Math.min(out(2), out(5.5)));
    total += area;
  }
  return sum / total;
}

/** The  ellipsoids that differ from one by about `step` mm: moved, stretched or turned. */
function* neighbours({ center, axes, radii }: Ellipsoid, step: number): Generator<Ellipsoid> {
  for (let axis = 0; axis < 3; axis++) {
    for (const move of [step, -step]) {
      // One side is moved and the other is held.
      for (const side of [0.5, -0.5]) {
        const stretched = radii.with(axis, radii[axis] + move / 2) as Vec3;
        if (stretched[axis] >= LEAST_RADII[axis] && stretched[axis] <= MOST_RADII[axis])
          yield { center: addScaled(center, axes[axis], side * move), axes, radii: stretched };
      }
      const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
      const turned = normalize(addScaled(axes[next], axes[last], move / (axis === 0 ? 15 : 40)));
      yield { center, radii, axes: axes.with(next, turned).with(last, cross(axes[axis], turned)) };
    }
  }
}

export interface Search {
  seeds: Vec3[];
  exclude: Vec3[];
  /** A fit's score goes with this power of its volume, and falls again beyond the largest (mL). */
  sizePower: number;
  largest: number;
}

export interface Fit {
  ellipsoid: Ellipsoid;
  score: number;
}

function climb(start: Ellipsoid, steps: number[], scoreOf: (ellipsoid: Ellipsoid) => number): Fit {
  let best = { ellipsoid: start, score: scoreOf(start) };
  for (const step of steps) {
    for (let round = 0, before; round < 25 && before !== best; round++) {
      before = best;
      for (const ellipsoid of neighbours(before.ellipsoid, step)) {
        const score = scoreOf(ellipsoid);
        if (score > best.score) best = { ellipsoid, score };
      }
    }
  }
  return best;
}

/** The ellipsoid of a kidney's proportions that holds the seeds, leaves out the exclusions and lies best on edges. */
export function fitEllipsoid(likeness: Image, { seeds, exclude, sizePower, largest }: Search, start?: Ellipsoid): Fit {
  const scoreWith =
    (stride: number) =>
    (ellipsoid: Ellipsoid): number => {
      const [long, wide, thick] = ellipsoid.radii;
      const faults = [
        // A further seed that no fit can hold, as one in the other kidney, must not spoil this one.
        ...seeds.map((seed, at) => Math.min(relativeRadius(ellipsoid, seed) - 1.03, at === 0 ? Infinity : 0.25)),
        // The renal pelvis, which is often excluded, lies a little inside.
        ...exclude.map((point) => 0.5 * (0.75 - relativeRadius(ellipsoid, point))),
        0.5 * (1.25 - long / Math.max(wide, thick)),
        0.3 * (Math.max(wide / thick, thick / wide) - 1.6),
      ];
      // Of two that fit as well, the larger is the organ and the smaller one of its poles.
      const bulk = ((4 / 3) * Math.PI * long * wide * thick) / (1000 * largest);
      const size = Math.min(bulk ** sizePower, bulk ** -0.3);
      return size * edgeScore(likeness, ellipsoid, stride) - faults.reduce((sum, fault) => sum + Math.max(0, fault), 0);
    };
  const starts = DIRECTIONS.filter((_, at) => at % 9 === 4).flatMap((direction) =>
    FIRST_RADII.map((radii): Ellipsoid => ({
      center: addScaled(seeds[0], direction, 0.8 * radii[1]),
      axes: [direction, ...perpendicularPair(direction)],
      radii,
    })),
  );
  const bestFirst = (a: Fit, b: Fit): number => b.score - a.score;
  const roughly = (start: Ellipsoid): Fit => climb(start, [10, 5], scoreWith(3));
  const polished = (fits: Fit[]): Fit =>
    fits
      .sort(bestFirst)
      .slice(0, SHORTLIST)
      .map(({ ellipsoid }) => climb(ellipsoid, [6, 3, 1.5], scoreWith(1)))
      .sort(bestFirst)[0];
  for (let best = polished((start ? [start] : starts).map(roughly)); ;) {
    const next = polished([...neighbours(best.ellipsoid, LEAP)].map(roughly));
    if (next.score < best.score + 0.005) return next.score > best.score ? next : best;
    best = next;
  }
}
