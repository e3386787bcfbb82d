import { rowCount, type Graph } from './graph.ts';

const [UNUSED, SOURCE] = [-1, -2];
const [OUTSIDE, INSIDE, SINK] = [0, 1, 2];

export interface Separation {
  near: Int32Array;
  cut: Int32Array;
  far: Int32Array;
}

/**
 * Least vertex cuts, from the most paths that share no node (Menger). Node v is entered in state 2v and left in 2v + 1,
 * and lets one path through.
 */
export class Separators {
  private readonly graph: Graph;
  private readonly role: Uint8Array;
  /** The node before each on its path. */
  private readonly previous: Int32Array;
  /** By state: the search that last reached it, from which state, and from which source. */
  private readonly reachedIn: Int32Array;
  private readonly reachedFrom: Int32Array;
  private readonly sourceOf: Int32Array;
  private readonly queue: Int32Array;
  /** By source: the search in which it last found a path. */
  private readonly servedIn: Int32Array;
  private search = 0;

  constructor(graph: Graph) {
    const nodes = rowCount(graph);
    this.graph = graph;
    this.role = new Uint8Array(nodes);
    [this.previous, this.servedIn] = [0, 1].map(() => new Int32Array(nodes));
    [this.reachedIn, this.reachedFrom, this.sourceOf, this.queue] = [0, 1, 2, 3].map(() => new Int32Array(2 * nodes));
  }

  /** The fewest of `nodes` that part the first `ends` of them from the last `ends`. */
  separate(nodes: Int32Array, ends: number): Separation {
    const { role, previous, reachedIn } = this;
    nodes.forEach((node, i) => {
      role[node] = i < nodes.length - ends ? INSIDE : SINK;
      previous[node] = UNUSED;
    });
    while (this.addPaths(nodes.subarray(0, ends)));
    for (const node of nodes) role[node] = OUTSIDE;
    const isReached = (state: number): boolean => reachedIn[state] === this.search;
    return {
      near: nodes.filter((node) => isReached(2 * node + 1)),
      cut: nodes.filter((node) => isReached(2 * node) && !isReached(2 * node + 1)),
      far: nodes.filter((node) => !isReached(2 * node) && !isReached(2 * node + 1)),
    };
  }

  /** Grows a tree from every source at once, and takes at most one path from each. Returns whether it found any. */
  private addPaths(sources: Int32Array): boolean {
    const { role, previous, reachedIn, reachedFrom, sourceOf, servedIn, queue } = this;
    const { rowStart, columns } = this.graph;
    const search = ++this.search;
    let [tail, found] = [0, false];
    const reach = (state: number, from: number, source: number): void => {
      if (reachedIn[state] === search) return;
      reachedIn[state] = search;
      reachedFrom[state] = from;
      sourceOf[state] = source;
      queue[tail++] = state;
    };
    for (const source of sources) reach(2 * source, SOURCE, source);
    for (let head = 0; head < tail; head++) {
      const state = queue[head];
      const node = state >> 1;
      const source = sourceOf[state];
      if (servedIn[source] === search) continue;
      if (!(state & 1)) {
        if (previous[node] !== SOURCE)
          reach(2 * (previous[node] === UNUSED ? node : previous[node]) + 1, state, source);
      } else if (role[node] === SINK) {
        this.reroute(state);
        servedIn[source] = search;
        found = true;
      } else {
        for (let entry = rowStart[node], end = rowStart[node + 1]; entry < end; entry++)
          if (role[columns[entry]] !== OUTSIDE) reach(2 * columns[entry], state, source);
      }
    }
    return found;
  }

  private reroute(last: number): void {
    for (let state = last; state !== SOURCE; state = this.reachedFrom[state]) {
      const from = this.reachedFrom[state];
      if (!(state & 1)) this.previous[state >> 1] = from === SOURCE ? SOURCE : from === state + 1 ? UNUSED : from >> 1;
    }
  }
}
