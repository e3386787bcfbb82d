import type { Surface } from '../../../app/model/anatomy.ts';
import { distance, pointAt, type Vec3 } from '../../../app/model/vec3.ts';
import { boundingBox } from '../measure.ts';
import { pointNeighbours, row, type Rows } from '../topology.ts';
import { TriangleTree } from '../triangle-tree.ts';

/** A set of a wall's points that can be grown along it. */
export class WallPatch {
  readonly points: Set<number>;
  private readonly wall: Surface;
  private readonly neighbours: Rows;

  private constructor(wall: Surface, neighbours: Rows, points: Iterable<number>) {
    this.wall = wall;
    this.neighbours = neighbours;
    this.points = new Set(points);
  }

  /** The points of a wall that lie on a part of it, to within `slack`. */
  static on(wall: Surface, part: Surface, slack: number): WallPatch {
    const tree = new TriangleTree(part);
    const [low, high] = boundingBox(part.points);
    const isOn = (point: Vec3): boolean =>
      point.every((x, axis) => x > low[axis] - slack && x < high[axis] + slack) &&
      tree.closestPoint(point).distance < slack;
    const all = Array.from({ length: wall.points.length / 3 }, (_, point) => point);
    return new WallPatch(
      wall,
      pointNeighbours(wall),
      all.filter((point) => isOn(pointAt(wall.points, point))),
    );
  }

  /** The positions of its points that have a neighbour outside it. */
  get border(): Vec3[] {
    return [...this.points]
      .filter((point) => row(this.neighbours, point).some((next) => !this.points.has(next)))
      .map((point) => pointAt(this.wall.points, point));
  }

  /** With the wall that `accepts` within `reach` of it. The way there is along the wall, and so passes no gap. */
  grown(reach: number, accepts: (point: Vec3) => boolean = () => true): WallPatch {
    const at = (point: number): Vec3 => pointAt(this.wall.points, point);
    const origins = new Map([...this.points].map((point) => [point, point]));
    for (const [point, origin] of origins) {
      for (const next of row(this.neighbours, point)) {
        if (!origins.has(next) && distance(at(next), at(origin)) < reach && accepts(at(next)))
          origins.set(next, origin);
      }
    }
    return new WallPatch(this.wall, this.neighbours, origins.keys());
  }
}
