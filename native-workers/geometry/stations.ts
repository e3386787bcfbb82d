import type { VesselTree } from '../../app/model/anatomy.ts';
import { distance, pointAt, type Vec3 } from '../../app/model/vec3.ts';
import { BoxTree } from './box-tree.ts';

/** The shortest ways from some stations to all others. */
export interface Ways {
  /** In mm. */
  distances: Float64Array;
  /** The station before each, or -1 at a start. */
  previous: Int32Array;
}

/** The points of all branches under one numbering, which is that of centerlines.vtp. A fork is in each of its branches. */
export class Stations {
  readonly tree: VesselTree;
  readonly points: Float64Array;
  /** Of a circle with the section's area (mm). */
  readonly radii: Float64Array;
  /** Of the inscribed ball (mm). */
  readonly clearances: Float64Array;
  readonly branchOf: Int32Array;
  /** Each branch's first station, and then the number of stations. */
  readonly firsts: number[] = [0];
  /** The stations at each node of the tree. */
  readonly atNode: number[][];
  private readonly neighbours: number[][] = [];
  private readonly boxes: BoxTree;
  private readonly widest: number;

  constructor(tree: VesselTree) {
    const { nodes, branches } = tree;
    this.tree = tree;
    this.points = Float64Array.from(branches.flatMap(({ points }) => [...points]));
    this.radii = Float64Array.from(branches.flatMap(({ areas }) => [...areas])).map((a) => Math.sqrt(a / Math.PI));
    this.clearances = Float64Array.from(branches.flatMap(({ radii }) => [...radii]));
    this.branchOf = Int32Array.from(branches.flatMap(({ radii }, branch) => Array.from(radii, () => branch)));
    this.atNode = nodes.map(() => []);
    for (const { from, to, radii } of branches) {
      const [first, last] = [this.neighbours.length, this.neighbours.length + radii.length - 1];
      for (let at = first; at <= last; at++)
        this.neighbours.push([at - 1, at + 1].filter((n) => n >= first && n <= last));
      this.atNode[from].push(first);
      this.atNode[to].push(last);
      this.firsts.push(last + 1);
    }
    for (const joined of this.atNode)
      for (const station of joined) this.neighbours[station].push(...joined.filter((other) => other !== station));
    this.boxes = new BoxTree(this.points, Int32Array.from(this.radii.keys()), 1);
    this.widest = this.clearances.reduce((a, b) => Math.max(a, b));
  }

  position(station: number): Vec3 {
    return pointAt(this.points, station);
  }

  ofBranch(branch: number): number[] {
    return Array.from(this.tree.branches[branch].radii, (_, index) => this.firsts[branch] + index);
  }

  atOpening(opening: number): number {
    return this.atNode[this.tree.nodes.findIndex((node) => node.opening === opening)][0];
  }

  /** The station whose ball comes nearest to holding a point, so a wide vessel keeps its wall beside a thin branch. */
  nearest([x, y, z]: Vec3): number {
    const { points, clearances, widest } = this;
    let [nearest, least] = [0, Infinity];
    this.boxes.searchNear(x, y, z, Infinity, (at) => {
      const squared = (points[3 * at] - x) ** 2 + (points[3 * at + 1] - y) ** 2 + (points[3 * at + 2] - z) ** 2;
      const gap = Math.sqrt(squared) - clearances[at];
      if (gap < least) {
        least = gap;
        nearest = at;
      }
      return (least + widest) ** 2;
    });
    return nearest;
  }

  nearestToEach(points: Float64Array): Int32Array {
    return new Int32Array(points.length / 3).map((_, point) => this.nearest(pointAt(points, point)));
  }

  waysFrom(starts: number[]): Ways {
    const distances = new Float64Array(this.radii.length).fill(Infinity);
    const previous = new Int32Array(this.radii.length).fill(-1);
    const queue = [...starts];
    for (const start of starts) distances[start] = 0;
    for (const station of queue) {
      for (const next of this.neighbours[station]) {
        const reach = distances[station] + distance(this.position(station), this.position(next));
        if (reach >= distances[next]) continue;
        [distances[next], previous[next]] = [reach, station];
        queue.push(next);
      }
    }
    return { distances, previous };
  }
}

/** The stations from the nearest start to `end`. */
export function wayTo({ previous }: Ways, end: number): number[] {
  const way = [end];
  for (let at = previous[end]; at >= 0; at = previous[at]) way.push(at);
  return way.reverse();
}
