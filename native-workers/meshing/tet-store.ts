import { orient3d } from 'robust-predicates';
import { pointAt, type Vec3 } from '../../app/model/vec3.ts';
import { cornersOfCells, leastDihedralSine, NO_NEIGHBOUR, sideVertex } from './tetrahedra.ts';

function doubled<T extends Int32Array | Float64Array>(array: T): T {
  const larger = new (array.constructor as new (length: number) => T)(2 * array.length);
  larger.set(array);
  return larger;
}

/** Tetrahedra with their neighbours, changed only by `replace`. The arrays are reallocated as they grow. */
export class TetStore {
  points = new Float64Array(3 * 1024);
  pointCount = 0;
  /** Four vertices a cell, in positive order; the first is −1 in a free slot. */
  tets = new Int32Array(4 * 1024);
  /** For each side, the side across it or `NO_NEIGHBOUR`. */
  across = new Int32Array(4 * 1024);
  slotCount = 0;
  /** A cell at each vertex. */
  cellAt = new Int32Array(1024);

  private marks = new Int32Array(1024);
  private stamp = 0;
  private readonly freeSlots: number[] = [];
  private table = new Int32Array(4096);

  addPoint(position: Vec3): number {
    if (this.pointCount === this.cellAt.length) {
      this.points = doubled(this.points);
      this.cellAt = doubled(this.cellAt);
    }
    this.movePoint(this.pointCount, position);
    this.cellAt[this.pointCount] = -1;
    return this.pointCount++;
  }

  movePoint(point: number, position: Vec3): void {
    for (let axis = 0; axis < 3; axis++) this.points[3 * point + axis] = position[axis];
  }

  isAlive(cell: number): boolean {
    return this.tets[4 * cell] >= 0;
  }

  quality(cell: number): number {
    const { tets } = this;
    return leastDihedralSine(this.points, tets[4 * cell], tets[4 * cell + 1], tets[4 * cell + 2], tets[4 * cell + 3]);
  }

  /** Which corner of the cell the vertex is, or −1. */
  cornerOf(cell: number, vertex: number): number {
    for (let corner = 0; corner < 4; corner++) if (this.tets[4 * cell + corner] === vertex) return corner;
    return -1;
  }

  /** Positive if the point is on the cell's side of this face, zero if in its plane; the sign is exact. */
  depthBehind(side: number, point: number): number {
    const p = this.points;
    const a = 3 * sideVertex(this.tets, side, 0);
    const b = 3 * sideVertex(this.tets, side, 1);
    const c = 3 * sideVertex(this.tets, side, 2);
    const d = 3 * point;
    // prettier-ignore
    return orient3d(p[a], p[a + 1], p[a + 2], p[b], p[b + 1], p[b + 2], p[c], p[c + 1], p[c + 2], p[d], p[d + 1], p[d + 2]);
  }

  /** Unmarks every cell. */
  clearMarks(): void {
    this.stamp++;
  }

  mark(cell: number): void {
    this.marks[cell] = this.stamp;
  }

  isMarked(cell: number): boolean {
    return this.marks[cell] === this.stamp;
  }

  /** The cells at a vertex, each as its side opposite the vertex. */
  ball(vertex: number): number[] {
    const first = this.cellAt[vertex];
    const sides = [4 * first + this.cornerOf(first, vertex)];
    this.clearMarks();
    this.mark(first);
    for (let i = 0; i < sides.length; i++) {
      for (let turn = 1; turn < 4; turn++) {
        const other = this.across[sides[i] ^ turn];
        if (other === NO_NEIGHBOUR || this.isMarked(other >> 2)) continue;
        this.mark(other >> 2);
        sides.push((other & ~3) + this.cornerOf(other >> 2, vertex));
      }
    }
    return sides;
  }

  /** Appends the cell that joins a side to a point behind it. */
  cone(side: number, point: number, into: number[]): void {
    into.push(point, sideVertex(this.tets, side, 0), sideVertex(this.tets, side, 1), sideVertex(this.tets, side, 2));
  }

  /** Puts new cells (four vertices each) in place of `removed`, which they must fill exactly. Returns their slots. */
  replace(removed: number[], vertices: number[]): number[] {
    const added: number[] = [];
    for (let i = 0; i < vertices.length; i += 4) {
      const cell = this.takeSlot();
      for (let corner = 0; corner < 4; corner++) {
        this.tets[4 * cell + corner] = vertices[i + corner];
        this.across[4 * cell + corner] = NO_NEIGHBOUR;
        this.cellAt[vertices[i + corner]] = cell;
      }
      added.push(cell);
    }
    const tableSize = 4 << (32 - Math.clz32(vertices.length));
    if (tableSize > this.table.length) this.table = new Int32Array(tableSize);
    this.table.fill(-1, 0, tableSize);
    for (const cell of removed) this.tets[4 * cell] = -1;
    for (const cell of removed) {
      for (let side = 4 * cell; side < 4 * cell + 4; side++) {
        const outer = this.across[side];
        if (outer !== NO_NEIGHBOUR && this.isAlive(outer >> 2)) this.link(outer, tableSize - 1);
      }
      this.freeSlots.push(cell);
    }
    for (const cell of added) for (let face = 0; face < 4; face++) this.link(4 * cell + face, tableSize - 1);
    return added;
  }

  /** Frees every cell that is not marked; the faces that this lays bare become the boundary. */
  keepMarked(): void {
    for (let cell = 0; cell < this.slotCount; cell++) {
      if (!this.isAlive(cell)) continue;
      if (this.isMarked(cell)) {
        for (let side = 4 * cell; side < 4 * cell + 4; side++) {
          this.cellAt[this.tets[side]] = cell;
          if (!this.isMarked(this.across[side] >> 2)) this.across[side] = NO_NEIGHBOUR;
        }
      } else {
        this.tets[4 * cell] = -1;
        this.freeSlots.push(cell);
      }
    }
  }

  /** A store of these cells alone, with every point under the same number. */
  part(cells: number[]): TetStore {
    const part = new TetStore();
    for (let point = 0; point < this.pointCount; point++) part.addPoint(pointAt(this.points, point));
    part.replace([], Array.from(cornersOfCells(this.tets, cells)));
    return part;
  }

  liveCells(): number[] {
    const cells: number[] = [];
    for (let cell = 0; cell < this.slotCount; cell++) if (this.isAlive(cell)) cells.push(cell);
    return cells;
  }

  private takeSlot(): number {
    const free = this.freeSlots.pop();
    if (free !== undefined) return free;
    if (this.slotCount === this.marks.length) {
      this.tets = doubled(this.tets);
      this.across = doubled(this.across);
      this.marks = doubled(this.marks);
    }
    return this.slotCount++;
  }

  /** Joins a side to its twin if that is already in the hash table, and otherwise leaves it there. */
  private link(side: number, mask: number): void {
    const { tets, table } = this;
    const a = sideVertex(tets, side, 0);
    const b = sideVertex(tets, side, 1);
    const c = sideVertex(tets, side, 2);
    const sum = a + b + c;
    const lowest = Math.min(a, b, c);
    const highest = Math.max(a, b, c);
    let slot = (Math.imul(sum + Math.imul(lowest, 7919) + Math.imul(highest, 104729), 0x9e3779b1) >>> 8) & mask;
    for (; table[slot] >= 0; slot = (slot + 1) & mask) {
      const other = table[slot];
      const p = sideVertex(tets, other, 0);
      const q = sideVertex(tets, other, 1);
      const r = sideVertex(tets, other, 2);
      if (p + q + r !== sum || Math.min(p, q, r) !== lowest || Math.max(p, q, r) !== highest) continue;
      this.across[side] = other;
      this.across[other] = side;
      return;
    }
    table[slot] = side;
  }
}
