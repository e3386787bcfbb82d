import { BreadthFirst } from './breadth-first.ts';
import { rowCount, type Graph } from './graph.ts';
import { Separators } from './separator.ts';

const LARGEST_LEAF = 8;
/** A cut leaves about this share of the nodes, or more, on either side. Small parts have few cuts to choose from. */
const endShare = (nodes: number): number => (nodes > 200 ? 0.3 : 0.2);

/** Nodes that are eliminated together. */
export interface Front {
  pivots: Int32Array;
  /** The later nodes to which they are joined by then, in the order of elimination. */
  boundary: Int32Array;
  children: Front[];
  domain: number;
}

/** Nested dissection of parts of one graph, whose rows must include their own node. */
export class Dissection {
  private readonly graph: Graph;
  private readonly search: BreadthFirst;
  private readonly separators: Separators;
  private readonly position: Int32Array;

  constructor(graph: Graph) {
    this.graph = graph;
    this.search = new BreadthFirst(graph);
    this.separators = new Separators(graph);
    this.position = new Int32Array(rowCount(graph)).fill(-1);
  }

  /** The roots of the trees of fronts that eliminate `nodes`. */
  of(nodes: Int32Array, domain: number): Front[] {
    const roots = this.split(nodes, domain);
    const fronts = childrenFirst(roots);
    const order = new Int32Array(nodes.length);
    let count = 0;
    for (const { pivots } of fronts) for (const node of pivots) order[(this.position[node] = count++)] = node;
    const lastFrontWith = new Int32Array(nodes.length).fill(-1);
    fronts.forEach((front, number) => {
      const last = this.position[front.pivots.at(-1)!];
      const places: number[] = [];
      const add = (node: number): void => {
        const place = this.position[node];
        if (place <= last || lastFrontWith[place] === number) return;
        lastFrontWith[place] = number;
        places.push(place);
      };
      const { rowStart, columns } = this.graph;
      for (const node of front.pivots)
        for (let entry = rowStart[node]; entry < rowStart[node + 1]; entry++) add(columns[entry]);
      for (const { boundary } of front.children) boundary.forEach(add);
      front.boundary = Int32Array.from(places)
        .sort()
        .map((place) => order[place]);
    });
    for (const node of nodes) this.position[node] = -1;
    return roots;
  }

  private split(nodes: Int32Array, domain: number): Front[] {
    const frontOf = (pivots: Int32Array, children: Front[]): Front[] =>
      pivots.length ? [{ pivots, boundary: pivots, children, domain }] : children;
    if (nodes.length <= LARGEST_LEAF) return frontOf(nodes, []);
    const { order } = this.search.sweep(nodes, [this.search.farthestFrom(nodes, nodes[0])]);
    const { near, cut, far } = this.separators.separate(order, Math.ceil(endShare(nodes.length) * nodes.length));
    if (!near.length || !far.length) return frontOf(nodes, []);
    return frontOf(cut, [...this.split(near, domain), ...this.split(far, domain)]);
  }
}

export function childrenFirst(roots: Front[], fronts: Front[] = []): Front[] {
  for (const root of roots) childrenFirst(root.children, fronts).push(root);
  return fronts;
}
