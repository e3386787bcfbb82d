import type { Surface } from '../../../app/model/anatomy.ts';
import { addScaled, distance, subtract, type Vec3 } from '../../../app/model/vec3.ts';
import { indicesIn, perAxis } from '../../imaging/grid.ts';
import { boundingBox, enclosedVolume } from '../measure.ts';
import { cheapestRoutes, indexOfLeast, traceRoute, type LinkedBall } from '../medial-graph.ts';
import { TriangleTree } from '../triangle-tree.ts';

/** Of an adult's kidney (mm³). Lengths that are given for it scale with the cube root of the volume. */
export const TYPICAL_VOLUME = 150_000;
/** Lattice steps along the side of a cube as large as the kidney. Every second node is a sample. */
const STEPS = 36;
/** The lattice has this many nodes each way, centred on the kidney. */
const SPAN = 1024;

const keyOf = (i: number, j: number, k: number): number => i + SPAN * (j + SPAN * k);

/** The space inside a kidney's capsule: how deep a point lies, and the ways through it. */
export class TissueShape {
  readonly capsule: TriangleTree;
  /** In mm³. */
  readonly volume: number;
  /** Its size beside a typical kidney's, as a ratio of lengths. */
  readonly scale: number;
  /** Points that stand for equal volumes. Each one's radius is its depth. */
  readonly samples: LinkedBall[] = [];
  private readonly step: number;
  private readonly origin: Vec3;
  /** At the lattice's nodes, as far as they have been asked for. */
  private readonly depths = new Map<number, number>();
  private lastTriangle = 0;

  constructor(surface: Surface) {
    this.capsule = new TriangleTree(surface);
    this.volume = enclosedVolume(surface);
    this.scale = Math.cbrt(this.volume / TYPICAL_VOLUME);
    this.step = Math.cbrt(this.volume) / STEPS;
    const [low, high] = boundingBox(surface.points);
    this.origin = perAxis((axis) => (low[axis] + high[axis] - SPAN * this.step) / 2);

    const [from, to] = [low, high].map((corner) =>
      perAxis((axis) => Math.round((corner[axis] - this.origin[axis]) / (2 * this.step))),
    );
    const earlier = [...indicesIn({ from: [-1, -1, -1], to: [1, 1, 1] })]
      .slice(0, 13)
      .map((offset) => keyOf(...offset));
    const sampleAt = new Map<number, number>();
    for (const index of indicesIn({ from, to })) {
      const center = addScaled(this.origin, index, 2 * this.step);
      if (!this.capsule.contains(center)) continue;
      const key = keyOf(...index);
      const neighbours = earlier.flatMap((offset) => sampleAt.get(key + offset) ?? []);
      for (const other of neighbours) this.samples[other].neighbours.push(this.samples.length);
      sampleAt.set(key, this.samples.length);
      this.samples.push({ center, radius: Math.max(1e-3, this.depthAtNode(2 * key)), neighbours });
    }
  }

  /** The distance below the capsule, negative outside, by trilinear interpolation. Its gradient is left in `gradient`. */
  depth(point: Vec3, gradient: Vec3 = [0, 0, 0]): number {
    const { origin, step } = this;
    // prettier-ignore
    const x = (point[0] - origin[0]) / step, y = (point[1] - origin[1]) / step, z = (point[2] - origin[2]) / step,
      i = Math.floor(x), j = Math.floor(y), k = Math.floor(z);
    gradient.fill(0);
    if (Math.min(i, j, k) < 0 || Math.max(i, j, k) > SPAN - 2) return -this.capsule.closestPoint(point).distance;
    let depth = 0;
    for (let corner = 0; corner < 8; corner++) {
      // prettier-ignore
      const a = corner & 1, b = (corner >> 1) & 1, c = corner >> 2,
        u = a ? x - i : i + 1 - x, v = b ? y - j : j + 1 - y, w = c ? z - k : k + 1 - z;
      const value = this.depthAtNode(keyOf(i + a, j + b, k + c));
      depth += u * v * w * value;
      gradient[0] += ((2 * a - 1) * v * w * value) / step;
      gradient[1] += ((2 * b - 1) * u * w * value) / step;
      gradient[2] += ((2 * c - 1) * u * v * value) / step;
    }
    return depth;
  }

  /** The nearest sample that lies at least so deep, or else the deepest. */
  sampleNear(point: Vec3, depth = 0): number {
    return indexOfLeast(
      this.samples,
      ({ center, radius }) => distance(center, point) + 1e3 * Math.max(0, depth - radius),
    );
  }

  /** A way between two points inside that stays so deep if it can: the straight line, or else the least ∫ ds / depth². */
  route(from: Vec3, to: Vec3, depth: number): Vec3[] {
    const along = subtract(to, from);
    const shares = [1, 2, 3, 4, 5, 6, 7].map((eighths) => eighths / 8);
    if (shares.every((share) => this.depth(addScaled(from, along, share)) > depth)) return [from, to];
    const routes = cheapestRoutes(this.samples, [[this.sampleNear(to), 0]], 2);
    const between = traceRoute(routes, this.sampleNear(from)).slice(1, -1);
    return [from, ...between.map((sample) => this.samples[sample].center), to];
  }

  private depthAtNode(key: number): number {
    let depth = this.depths.get(key);
    if (depth !== undefined) return depth;
    const point = addScaled(
      this.origin,
      perAxis((axis) => Math.floor(key / SPAN ** axis) % SPAN),
      this.step,
    );
    const nearest = this.capsule.closestPoint(point, this.lastTriangle);
    this.lastTriangle = nearest.triangle;
    depth = this.capsule.contains(point) ? nearest.distance : -nearest.distance;
    this.depths.set(key, depth);
    return depth;
  }
}
