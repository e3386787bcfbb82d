import type { Reals } from '../parallel/heap.ts';
import type { Ranks } from '../parallel/ranks.ts';
import { allNodes } from './breadth-first.ts';
import { buildGraph, groupByKey, invertOrder, rowCount, type Graph } from './graph.ts';
import type { Decomposition } from './schwarz.ts';

/** The rows of `graph` that are `kept`, with the others empty. */
export const keptRows = (graph: Graph, width: number, kept: (row: number) => boolean): Graph =>
  buildGraph(rowCount(graph), width, (row, add) => {
    if (kept(row))
      for (let entry = graph.rowStart[row]; entry < graph.rowStart[row + 1]; entry++) add(graph.columns[entry]);
  });

/** One rank's rows of a matrix. It alone holds their values, while every rank holds whole vectors. */
export class RowShare {
  readonly ranks: Ranks;
  /** Of the whole matrix. */
  readonly pattern: Graph;
  /** This rank's, in the order of elimination. */
  readonly rows: Int32Array;
  /** Each row's place when all ranks' `rows` are put end to end. */
  readonly numberOf: Int32Array;
  /** This rank's part of a vector, in the order of `rows`. */
  readonly part: Float64Array;
  private readonly first: number;
  private readonly starts: Int32Array;
  private readonly whole: Float64Array;

  /** Each rank takes an even run of the subdomains. */
  constructor(ranks: Ranks, pattern: Graph, { subdomains, partOf, rank }: Omit<Decomposition, 'overlap' | 'fill'>) {
    const swept = allNodes(partOf.length).sort((a, b) => rank[a] - rank[b]);
    const { rowStart, columns } = groupByKey(
      swept.map((row) => Math.floor((partOf[row] * ranks.size) / subdomains)),
      ranks.size,
    );
    const order = columns.map((place) => swept[place]);
    this.ranks = ranks;
    this.pattern = pattern;
    this.first = rowStart[ranks.rank];
    this.rows = order.slice(this.first, rowStart[ranks.rank + 1]);
    this.numberOf = invertOrder(order);
    this.starts = rowStart.map((row) => 4 * row);
    this.whole = new Float64Array(4 * order.length);
    this.part = this.whole.subarray(this.starts[ranks.rank], this.starts[ranks.rank + 1]);
  }

  readonly owns = (row: number): boolean =>
    this.numberOf[row] >= this.first && this.numberOf[row] < this.first + this.rows.length;

  /** part ← weights ⊙ vector */
  take(vector: Reals, weights?: Reals): void {
    const { rows, part } = this;
    for (let at = 0; at < part.length; at++) {
      const slot = 4 * rows[at >> 2] + (at & 3);
      part[at] = weights ? weights[slot] * vector[slot] : vector[slot];
    }
  }

  /** Undoes `take`, in this rank's rows. */
  put(vector: Reals, weights: Reals): void {
    const { rows, part } = this;
    for (let at = 0; at < part.length; at++) {
      const slot = 4 * rows[at >> 2] + (at & 3);
      vector[slot] = part[at] / weights[slot];
    }
  }

  /** vector ← kept · vector + all ranks' parts */
  gather(vector: Reals, kept: 0 | 1): void {
    const { numberOf, whole } = this;
    this.ranks.binding.gather(whole, this.starts);
    if (!kept) vector.fill(0);
    for (let slot = 0; slot < vector.length; slot++) vector[slot] += whole[4 * numberOf[slot >> 2] + (slot & 3)];
  }

  /** Gives every rank the values that each has in its own rows. */
  complete(vector: Reals): void {
    this.take(vector);
    this.gather(vector, 0);
  }
}
