import type { Opening, Surface } from '../../../app/model/anatomy.ts';
import { addScaled, dot, normalize, pointAt, subtract, type Vec3 } from '../../../app/model/vec3.ts';
import { crossingPoints } from '../../geometry/crossings.ts';
import { TriangleTree } from '../../geometry/triangle-tree.ts';
import { clearanceOf, clearingDirection } from '../boundary-layers.ts';
import {
  average,
  meanOf,
  neighboursOf,
  NO_OPENING,
  spanOf,
  tangential,
  triangleNormal,
  type EditableSurface,
  type Triangle,
  type Vertex,
} from '../editable-surface.ts';
import { convergence } from './convergence.ts';

/** Posts whose heads keep less than the first share of the distance between their feet are spread to the second. */
const [CROWDED, ROOMY] = [0.4, 0.7];
const MOST_SWEEPS = 200;
/** The least cosine between a post that is turned and the triangles at its foot. */
const LEAST_CLEARANCE = 0.4;
/** The wall is thinned where a triangle keeps less than this share of its area on the outer side. */
const FOLDING = 0.08;
/** A leaning post is lengthened to keep the thickness, as far as this cosine. */
const MOST_LEAN = 0.6;
/** Walls that meet are thinned to no less than this, and then overlap: thinner ones would show a false peak of stress. */
const LEAST_SHARED = 0.6;
/** The most that the kept share of the thickness changes along an edge. */
const SHARE_STEP = 0.12;

export const cornersOf = (triangles: Triangle[]): Vertex[] => [...new Set(triangles.flatMap(({ corners }) => corners))];
export const trianglesAt = (vertices: Vertex[]): Triangle[] => [...new Set(vertices.flatMap((v) => v.triangles))];

/** The straight lines along which a wall is grown from the vertices of a surface, clear of each other. */
export class Posts {
  readonly vertices: Vertex[];
  readonly directions: Vec3[];
  /** By vertex: how much of the planned thickness there is room for. */
  readonly shares: number[];
  /** By vertex: the share that is added to the thickness in a hollow. */
  readonly fillings: number[];
  /** Where two walls still pass through each other. */
  readonly overlapping: Vertex[];
  private readonly normals: Vec3[];
  private readonly planned: number[];
  private readonly openings: Opening[];

  constructor(surface: EditableSurface, normals: Vec3[], planned: number[], openings: Opening[]) {
    this.vertices = surface.numbered();
    this.normals = normals;
    this.planned = planned;
    this.openings = openings;
    this.shares = planned.map(() => 1);
    this.fillings = planned.map(() => 0);
    this.directions = this.vertices.map((vertex) =>
      clearingDirection(vertex.triangles.map(triangleNormal), normals[vertex.index], (way) =>
        this.allowed(vertex, way),
      ),
    );
    const triangles = [...surface.triangles];
    this.fill(this.spread(triangles));
    this.unfold(triangles);
    this.overlapping = this.part(triangles);
  }

  /** The length along a post of a unit of thickness. */
  slant(vertex: number): number {
    return 1 / Math.max(MOST_LEAN, dot(this.directions[vertex], this.normals[vertex]));
  }

  thickness(vertex: number): number {
    return this.planned[vertex] * this.shares[vertex] * (1 + this.fillings[vertex]);
  }

  /** Lowers the share at some vertices, and less and less around them. Returns all that changed. */
  thin(vertices: Vertex[], shareOf: (present: number, vertex: Vertex) => number): Vertex[] {
    const { shares } = this;
    const queue = [...vertices];
    for (const vertex of vertices)
      shares[vertex.index] = Math.min(shares[vertex.index], shareOf(shares[vertex.index], vertex));
    for (const vertex of queue) {
      for (const other of neighboursOf(vertex)) {
        if (shares[other.index] <= shares[vertex.index] + SHARE_STEP) continue;
        shares[other.index] = shares[vertex.index] + SHARE_STEP;
        queue.push(other);
      }
    }
    return [...new Set(queue)];
  }

  private length(vertex: number): number {
    return this.thickness(vertex) * this.slant(vertex);
  }

  private allowed({ opening }: Vertex, direction: Vec3): Vec3 {
    return normalize(opening === NO_OPENING ? direction : tangential(direction, this.openings[opening].normal));
  }

  /** The least share of its area that a triangle keeps on its way out, seen along the posts. */
  private keptArea({ corners }: Triangle): number {
    const length = average(corners.map(({ index }) => this.length(index)));
    const [base, ...raised] = [0, 0.5, 1].map((part) => {
      const [a, b, c] = corners.map(({ position, index }) =>
        addScaled(position, this.directions[index], part * length),
      );
      return spanOf(a, b, c);
    });
    const ways = corners.map(({ index }) => this.directions[index]);
    return Math.min(...raised.flatMap((span) => ways.map((way) => dot(span, way) / Math.abs(dot(base, way)))));
  }

  /**
   * Fans posts out where they converge, which carries the turn of a crease or a throat into the wall beside it. Plain
   * smoothing would also tip those around a narrow vessel along it. Returns the vertices whose posts may have moved.
   */
  private spread(triangles: Triangle[]): Vertex[] {
    const { directions } = this;
    const faces = this.vertices.map((vertex) => vertex.triangles.map(triangleNormal));
    const moved = new Set<Vertex>();
    for (let sweep = 0, suspects = triangles; sweep < MOST_SWEEPS && suspects.length > 0; sweep++) {
      const turned = new Set<Vertex>();
      for (const { corners } of suspects) {
        const feet = corners.map(({ position }) => position);
        const length = average(corners.map(({ index }) => this.length(index)));
        const { rate, across } = convergence(
          feet,
          corners.map(({ index }) => directions[index]),
        );
        if (1 - rate * length > CROWDED) continue;
        const center = meanOf(feet);
        for (const vertex of corners) {
          const { index, position } = vertex;
          const turn = (rate - (1 - ROOMY) / length) * dot(subtract(position, center), across);
          const trial = this.allowed(vertex, addScaled(directions[index], across, turn));
          const clearance = clearanceOf(faces[index], trial);
          if (clearance < LEAST_CLEARANCE && clearance < clearanceOf(faces[index], directions[index])) continue;
          directions[index] = trial;
          turned.add(vertex);
          moved.add(vertex);
        }
      }
      suspects = trianglesAt([...turned]);
    }
    return [...moved];
  }

  /** Upright posts between leaning ones are drawn out as far as those, or a hollow would keep a notch on the outside. */
  private fill(region: Vertex[]): void {
    const slants = this.vertices.map(({ index }) => this.slant(index));
    const rings = region.map(neighboursOf);
    for (let sweep = 0; sweep < 60; sweep++) {
      region.forEach(({ index }, i) => {
        slants[index] = Math.max(slants[index], average(rings[i].map((other) => slants[other.index])));
      });
    }
    for (const { index } of region) this.fillings[index] = slants[index] / this.slant(index) - 1;
  }

  private unfold(triangles: Triangle[]): void {
    for (let round = 0, suspects = triangles; round < 15 && suspects.length > 0; round++) {
      const folding = suspects.filter((triangle) => this.keptArea(triangle) < FOLDING);
      suspects = trianglesAt(this.thin(cornersOf(folding), (share) => 0.88 * share));
    }
  }

  /** Shares the gap between walls that face each other. Returns where that was not enough. */
  private part(triangles: Triangle[]): Vertex[] {
    const { vertices, directions, shares } = this;
    const corners = Int32Array.from(triangles.flatMap((triangle) => triangle.corners.map(({ index }) => index)));
    const sheet = (part: number): Surface => ({
      points: Float64Array.from(
        vertices.flatMap(({ position, index }) => addScaled(position, directions[index], part * this.length(index))),
      ),
      triangles: corners,
    });
    const inner = new TriangleTree(sheet(0));
    const room = vertices.map(({ position, index }) => {
      const hit = inner.castRay(position, directions[index], Infinity, (t) => !pointAt(corners, t).includes(index));
      if (!hit || hit.leaving) return Infinity;
      return (shares[index] * 0.95 * hit.distance) / (this.length(index) + this.length(corners[3 * hit.triangle]));
    });
    const tight = vertices.filter(({ index }) => room[index] < shares[index]);
    this.thin(tight, (_, { index }) => Math.max(LEAST_SHARED, room[index]));
    for (let round = 0; ; round++) {
      const crossing = crossingPoints(sheet(1)).map((index) => vertices[index]);
      const yielding = crossing.filter(({ index }) => shares[index] > LEAST_SHARED);
      if (yielding.length === 0 || round === 6) return crossing;
      this.thin(yielding, (share) => Math.max(LEAST_SHARED, 0.88 * share));
    }
  }
}
