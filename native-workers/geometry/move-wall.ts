import type { Lumen, Surface } from '../../app/model/anatomy.ts';
import { add, addScaled, distance, dot, norm, normalize, pointAt, scale, type Vec3 } from '../../app/model/vec3.ts';
import { crossingPoints } from './crossings.ts';
import { areaVector, openingOfRim, vertexAreas, vertexNormals } from './measure.ts';
import { groupByKey, pointNeighbours, row, triangleOf, type Rows } from './topology.ts';
import { TriangleTree } from './triangle-tree.ts';

/** A point goes at most this share of the way to the wall that it faces, which may be coming toward it. */
export const OF_THE_WAY = 0.3;
/** Most that the length of the move changes for each unit of distance along the wall. */
const SLOPE = 0.5;
/** A triangle has folded if it keeps less than this share of its area, seen along its old normal. */
const KEPT_AREA = 0.15;
/** In squares of its longest edge. A sliver turns over at the least bend, and does no harm. */
const SLIVER_AREA = 0.005;
const MOST_ROUNDS = { unfolding: 300, parting: 6 };
/** Wall that has gone less than this share of the distance was held back. */
const ENOUGH = 0.75;

export interface MovedLumen {
  lumen: Lumen;
  /** The share of the wall's area that could not go the whole distance. */
  heldBack: number;
}

/** A move for each point of a wall. Those of a rim stay in its plane. */
class Moves {
  readonly vectors: Vec3[];
  private readonly wall: Surface;
  private readonly neighbours: Rows;
  private readonly rimNormals: Map<number, Vec3>;

  /** Along the normals, averaged over the distance to go, since finer ripples would only cross. */
  constructor({ wall, openings }: Lumen, normals: Float64Array, offset: number) {
    this.wall = wall;
    this.neighbours = pointNeighbours(wall);
    this.rimNormals = new Map(openings.flatMap(({ rim, normal }) => Array.from(rim, (point) => [point, normal])));
    let directions = Array.from({ length: normals.length / 3 }, (_, point) => pointAt(normals, point));
    for (let pass = 0; pass < 3; pass++) {
      directions = directions.map((own, point, all) => {
        const gather = (sum: Vec3, next: number): Vec3 =>
          addScaled(sum, all[next], Math.exp(-((this.gap(point, next) / offset) ** 2)));
        return normalize(this.inPlane(point, row(this.neighbours, point).reduce(gather, own)));
      });
    }
    this.vectors = directions.map((direction) => scale(direction, offset));
  }

  get moved(): Surface {
    return { ...this.wall, points: this.wall.points.map((x, i) => x + this.vectors[(i / 3) | 0][i % 3]) };
  }

  private gap(point: number, other: number): number {
    return distance(pointAt(this.wall.points, point), pointAt(this.wall.points, other));
  }

  private inPlane(point: number, vector: Vec3): Vec3 {
    const normal = this.rimNormals.get(point);
    return normal ? addScaled(vector, normal, -dot(vector, normal)) : vector;
  }

  /** Shortens some moves to these lengths, and those around them so that no step is left. */
  shorten(lengths: [point: number, length: number][]): void {
    for (const [point, length] of lengths) {
      if (length >= norm(this.vectors[point]) * (1 - 1e-6)) continue;
      this.vectors[point] = scale(normalize(this.vectors[point]), length);
      for (const next of row(this.neighbours, point)) lengths.push([next, length + SLOPE * this.gap(point, next)]);
    }
  }

  /** Keeps a thin vessel open, and two that are close apart. */
  keepClear(isOutward: boolean): void {
    const { points, triangles } = this.wall;
    const tree = new TriangleTree(this.wall);
    this.shorten(
      this.vectors.flatMap((vector, point): [number, number][] => {
        // A ray from a rim starts just within the vessel, or it would slip past the rim opposite.
        const start = addScaled(pointAt(points, point), this.rimNormals.get(point) ?? [0, 0, 0], -0.01 * norm(vector));
        const hit = tree.castRay(start, vector, 1 / OF_THE_WAY, (t) => !pointAt(triangles, t).includes(point));
        if (!hit || hit.leaving === isOutward) return [];
        // Where a thin vessel widens, the next point's ray slants away along it and finds too much room.
        return [point, ...row(this.neighbours, point)].map((near) => [near, OF_THE_WAY * hit.distance * norm(vector)]);
      }),
    );
  }

  /** In a crease the normals meet. Moves are averaged there until the triangles travel together. */
  unfold(): void {
    const { wall, vectors, moved } = this;
    const leaving = groupByKey(wall.triangles, vectors.length);
    const hasFolded = (triangle: number): boolean => {
      const [a, b, c] = pointAt(wall.triangles, triangle);
      const before = areaVector(wall, triangle);
      const slack = SLIVER_AREA * Math.max(this.gap(a, b), this.gap(b, c), this.gap(c, a)) ** 2;
      return dot(areaVector(moved, triangle), normalize(before)) < KEPT_AREA * norm(before) - slack;
    };
    let suspects = Array.from({ length: wall.triangles.length / 3 }, (_, triangle) => triangle);
    for (let round = 0; round < MOST_ROUNDS.unfolding && suspects.length > 0; round++) {
      const corners = suspects.filter(hasFolded).flatMap((triangle) => pointAt(wall.triangles, triangle));
      const near = [...new Set(corners.flatMap((point) => [...row(this.neighbours, point)]))];
      for (const point of near) {
        const around = [point, ...row(this.neighbours, point)].map((each) => vectors[each]);
        vectors[point] = this.inPlane(point, scale(around.reduce(add), 1 / around.length));
        moved.points.set(add(pointAt(wall.points, point), vectors[point]), 3 * point);
      }
      suspects = [...new Set(near.flatMap((point) => Array.from(row(leaving, point), triangleOf)))];
    }
  }
}

/**
 * Moves the wall outward by `offset` (mm), or inward if that is negative. It keeps its triangles, and each opening keeps
 * its plane and its place in the list. Any small fold that is left is for the mesher to round off.
 */
export function moveWall(lumen: Lumen, offset: number): MovedLumen {
  const normals = vertexNormals(lumen.wall);
  const moves = new Moves(lumen, normals, offset);
  moves.keepClear(offset > 0);
  moves.unfold();
  const crossedBefore = new Set(crossingPoints(lumen.wall));
  for (let round = 0; round < MOST_ROUNDS.parting; round++) {
    const crossed = crossingPoints(moves.moved).filter((point) => !crossedBefore.has(point));
    if (crossed.length === 0) break;
    moves.shorten(crossed.map((point) => [point, norm(moves.vectors[point]) / 2]));
    moves.unfold();
  }
  const wall = moves.moved;
  const openings = lumen.openings.map((opening) => ({ ...opening, ...openingOfRim(wall.points, opening.rim) }));
  const areas = vertexAreas(lumen.wall);
  const isHeld = (point: number): boolean => dot(moves.vectors[point], pointAt(normals, point)) / offset < ENOUGH;
  const held = areas.reduce((sum, area, point) => sum + (isHeld(point) ? area : 0), 0);
  return { lumen: { ...lumen, wall, openings }, heldBack: held / areas.reduce((sum, area) => sum + area) };
}
