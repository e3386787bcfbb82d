import type { Heap, Reals } from '../parallel/heap.ts';
import { childrenFirst, type Front } from './dissection.ts';
import { graphOfRows, type Graph } from './graph.ts';

export const TILE_BYTES = 128;
const RECORD = 14;
const PADDING = -1;
/** Subtrees are split until no thread has more than this times its share of their work. */
const IMBALANCE = 1.1;

/** What the fronts' kernels run on. A row of a schedule lists the addresses of one thread's fronts, children first. */
export interface FrontLayout {
  /** The threads' own subtrees, and then the fronts above those, which the first thread takes. */
  schedules: Graph[];
  mostPivotTiles: number;
  /** Of the last factorisation. */
  negativePivots(): number;
}

/** The sizes of a multifrontal factorisation, and its place in the heap. */
export class FrontPlan {
  /** Of the factors. */
  readonly bytes: number;
  /** Multiplications and additions of one factorisation. */
  readonly operations: number;
  private readonly roots: Front[];
  private readonly active: Reals;
  private readonly triangles: number;
  private readonly tiles = new Map<Front, { pivots: number; all: number; work: number }>();

  /** Only the slots where `active` is not 0 are unknowns. */
  constructor(roots: Front[], active: Reals, isSymmetric: boolean) {
    this.roots = roots;
    this.active = active;
    this.triangles = isSymmetric ? 1 : 2;
    let kept = 0;
    for (const front of childrenFirst(roots)) {
      const [pivots, rest] = [front.pivots, front.boundary].map((nodes) => this.slotsOf(nodes).length / 4);
      const own = 128 * this.triangles * pivots * (pivots ** 2 / 6 + (pivots * rest) / 2 + rest ** 2 / 2);
      const work = front.children.reduce((sum, child) => sum + this.workBelow(child), own);
      this.tiles.set(front, { pivots, all: pivots + rest, work });
      kept += this.keptTiles(front);
    }
    this.bytes = (this.triangles * kept * TILE_BYTES) / 2;
    this.operations = roots.reduce((sum, root) => sum + this.workBelow(root), 0);
  }

  /** A solve writes a node's unknowns from the domain that `owns` it. */
  place(heap: Heap, threads: number, owns: (node: number, domain: number) => boolean): FrontLayout {
    const fronts = childrenFirst(this.roots);
    const records = heap.allocate(Uint32Array, RECORD * fronts.length);
    const addressOf = new Map(fronts.map((front, i) => [front, records.byteOffset + 4 * RECORD * i]));
    const { subtrees, top } = this.share(threads);
    const workOf = new Map(
      [...subtrees.map((roots) => childrenFirst(roots)), top].flatMap((list) => this.stack(heap, list)),
    );
    const placeOf = new Int32Array(this.active.length);
    const family = new Map<Front, number[]>();
    for (const front of fronts.toReversed()) {
      const { pivots, all } = this.tiles.get(front)!;
      const slots = heap.copyIndices([...this.slotsOf(front.pivots), ...this.slotsOf(front.boundary)]);
      slots.forEach((slot, place) => slot !== PADDING && (placeOf[slot] = place));
      front.children.forEach((child, i) => {
        const places = heap.copyIndices(this.slotsOf(child.boundary).map((slot) => placeOf[slot] ?? PADDING));
        family.set(child, [places.byteOffset, addressOf.get(front)!, addressOf.get(front.children[i + 1]) ?? 0]);
      });
      const owned = heap.allocate(Uint8Array, 4 * pivots);
      for (let i = 0; i < owned.length; i++)
        owned[i] = Number(slots[i] !== PADDING && owns(slots[i] >> 2, front.domain));
      const factors = Array.from({ length: this.triangles }, () =>
        heap.allocate(Float32Array, 16 * this.keptTiles(front)),
      );
      const [places, parent, sibling] = family.get(front) ?? [0, 0, 0];
      const arrays = [factors[0], factors.at(-1)!, heap.doubles(16 * pivots), heap.doubles(4 * all)];
      // In the order of kernels/assembly/front.ts.
      records.set(
        [
          pivots,
          all,
          slots.byteOffset,
          places,
          owned.byteOffset,
          workOf.get(front)!,
          ...arrays.map(({ byteOffset }) => byteOffset),
          parent,
          addressOf.get(front.children[0]) ?? 0,
          sibling,
        ],
        (addressOf.get(front)! - records.byteOffset) / 4,
      );
    }
    const schedule = (lists: Front[][]): Graph => {
      const { rowStart, columns } = graphOfRows(
        lists.map((list) => Int32Array.from(list, (front) => addressOf.get(front)!)),
      );
      return { rowStart: heap.copyIndices(rowStart), columns: heap.copyIndices(columns) };
    };
    return {
      schedules: [subtrees.map((roots) => childrenFirst(roots)), subtrees.map((_, thread) => (thread ? [] : top))].map(
        schedule,
      ),
      negativePivots: () => fronts.reduce((sum, _, i) => sum + records[RECORD * (i + 1) - 1], 0),
      mostPivotTiles: fronts.reduce((most, front) => Math.max(most, this.tiles.get(front)!.pivots), 0),
    };
  }

  /** Padded to whole tiles. */
  private slotsOf(nodes: Int32Array): number[] {
    const slots: number[] = [];
    for (const node of nodes)
      for (let slot = 4 * node; slot < 4 * node + 4; slot++) if (this.active[slot]) slots.push(slot);
    while (slots.length % 4) slots.push(PADDING);
    return slots;
  }

  private workBelow(front: Front): number {
    return this.tiles.get(front)!.work;
  }

  private keptTiles(front: Front): number {
    const { pivots, all } = this.tiles.get(front)!;
    return all * pivots - (pivots * (pivots + 1)) / 2;
  }

  /** Gives each thread whole subtrees, the largest first to whichever has least. */
  private share(threads: number): { subtrees: Front[][]; top: Front[] } {
    const top: Front[] = [];
    for (let open = [...this.roots]; ;) {
      open.sort((a, b) => this.workBelow(b) - this.workBelow(a));
      const loads = new Array<number>(threads).fill(0);
      const subtrees = loads.map((): Front[] => []);
      for (const front of open) {
        const thread = loads.indexOf(Math.min(...loads));
        subtrees[thread].push(front);
        loads[thread] += this.workBelow(front);
      }
      const isEven = threads * Math.max(...loads) <= IMBALANCE * loads.reduce((sum, load) => sum + load);
      if (isEven || !open[0].children.length)
        return { subtrees, top: childrenFirst(this.roots).filter((front) => top.includes(front)) };
      top.push(open[0]);
      open = [...open[0].children, ...open.slice(1)];
    }
  }

  /** Addresses for fronts that are worked in this order. Generations alternate between two stacks, so none is copied. */
  private stack(heap: Heap, fronts: Front[]): [Front, number][] {
    const sideOf = new Map<Front, number>();
    const members = new Set(fronts);
    for (const front of fronts.toReversed()) {
      if (!sideOf.has(front)) sideOf.set(front, 0);
      for (const child of front.children) sideOf.set(child, 1 - sideOf.get(front)!);
    }
    const bytesOf = (front: Front): number => {
      const { all } = this.tiles.get(front)!;
      return (this.triangles * TILE_BYTES * all * (all + 1)) / 2;
    };
    const [heights, peaks] = [
      [0, 0],
      [0, 0],
    ];
    const offsets = fronts.map((front) => {
      const side = sideOf.get(front)!;
      const offset = heights[side];
      peaks[side] = Math.max(peaks[side], (heights[side] += bytesOf(front)));
      for (const child of front.children) if (members.has(child)) heights[1 - side] -= bytesOf(child);
      return offset;
    });
    const stacks = peaks.map((bytes) => heap.allocate(Uint8Array, bytes).byteOffset);
    return fronts.map((front, i) => [front, stacks[sideOf.get(front)!] + offsets[i]]);
  }
}
