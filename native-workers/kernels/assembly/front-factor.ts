// Multifrontal block LDU without pivoting. The arithmetic is double precision; L and Uᵀ are kept in single.
import {
  addDouble,
  boundarySize,
  entryOf,
  FIRST_CHILD,
  INVERSES,
  LOWER,
  NEGATIVE_PIVOTS,
  NEXT_SIBLING,
  PADDING,
  PIVOT_TILES,
  PLACES_IN_PARENT,
  rowOfTiles,
  SLOTS,
  TILE,
  TILES,
  UPPER,
  WORK,
} from './front';
import { clear, doubleAt, indexAt, realAt, setIndex } from './lanes';

function less(a: v128, b: v128, from: v128): v128 {
  return f64x2.relaxed_nmadd(a, b, from);
}

/** target −= Σ left[p] · right[p]ᵀ, over `count` tiles. */
function subtractProducts(target: usize, left: usize, right: usize, count: usize): void {
  let a0 = v128.load(target),
    a1 = v128.load(target, 16),
    b0 = v128.load(target, 32),
    b1 = v128.load(target, 48);
  let c0 = v128.load(target, 64),
    c1 = v128.load(target, 80),
    d0 = v128.load(target, 96),
    d1 = v128.load(target, 112);
  for (let at = left, other = right, end = left + count * TILE; at < end; at += 32, other += 32) {
    const top = v128.load(at),
      bottom = v128.load(at, 16);
    let factor = v128.load_splat<f64>(other);
    a0 = less(top, factor, a0);
    a1 = less(bottom, factor, a1);
    factor = v128.load_splat<f64>(other, 8);
    b0 = less(top, factor, b0);
    b1 = less(bottom, factor, b1);
    factor = v128.load_splat<f64>(other, 16);
    c0 = less(top, factor, c0);
    c1 = less(bottom, factor, c1);
    factor = v128.load_splat<f64>(other, 24);
    d0 = less(top, factor, d0);
    d1 = less(bottom, factor, d1);
  }
  v128.store(target, a0);
  v128.store(target, a1, 16);
  v128.store(target, b0, 32);
  v128.store(target, b1, 48);
  v128.store(target, c0, 64);
  v128.store(target, c1, 80);
  v128.store(target, d0, 96);
  v128.store(target, d1, 112);
}

/** target = tile · inverse, whose entry (p, c) is at p · down + c · across. `kept` gets it in single precision. */
function divide(target: usize, kept: usize, tile: usize, inverse: usize, down: usize, across: usize): void {
  for (let half: usize = 0; half < 8; half++) {
    const rows = tile + ((half & 1) << 4),
      column = inverse + (half >> 1) * across;
    let sum = f64x2.mul(v128.load(rows), v128.load_splat<f64>(column));
    sum = f64x2.relaxed_madd(v128.load(rows, 32), v128.load_splat<f64>(column + down), sum);
    sum = f64x2.relaxed_madd(v128.load(rows, 64), v128.load_splat<f64>(column + 2 * down), sum);
    sum = f64x2.relaxed_madd(v128.load(rows, 96), v128.load_splat<f64>(column + 3 * down), sum);
    v128.store(target + (half << 4), sum);
    v128.store64_lane(kept + (half << 3), f32x4.demote_f64x2_zero(sum), 0);
  }
}

/** By Gauss-Jordan, which keeps more digits than minors do. An unknown with no pivot drops out. Returns the negative pivots. */
function invertPivot(inverse: usize, lower: usize, upper: usize): usize {
  let negatives: usize = 0;
  for (let entry: usize = 0; entry < 16; entry++) {
    const i = entry & 3,
      j = entry >> 2;
    store<f64>(inverse + (entry << 3), i >= j ? doubleAt(lower, entry) : doubleAt(upper, 4 * i + j));
  }
  for (let p: usize = 0; p < 4; p++) {
    const pivot = doubleAt(inverse, 5 * p),
      factor = pivot == 0 ? 0 : 1 / pivot;
    if (pivot < 0) negatives++;
    store<f64>(inverse + 40 * p, 1);
    for (let j: usize = 0; j < 4; j++) store<f64>(inverse + 32 * j + 8 * p, factor * doubleAt(inverse, 4 * j + p));
    for (let i: usize = 0; i < 4; i++) {
      if (i == p) continue;
      const multiple = doubleAt(inverse, 4 * p + i);
      store<f64>(inverse + 32 * p + 8 * i, 0);
      for (let j: usize = 0; j < 4; j++) addDouble(inverse + 32 * j + 8 * i, -multiple * doubleAt(inverse, 4 * j + p));
    }
  }
  return negatives;
}

/** Row by row. The front keeps L·D and Uᵀ·Dᵀ, and `scratch` the rows of L and Uᵀ in hand. */
// Not inlined, and exported to stay so: V8 optimises a function only for its next call, and a factorisation is one long call.
export function eliminate(front: usize, a: usize, b: usize, scratch: usize): void {
  const pivots = indexAt(front, PIVOT_TILES),
    inverses = indexAt(front, INVERSES);
  setIndex(front, NEGATIVE_PIVOTS, 0);
  const upperRow = scratch + pivots * TILE;
  let lower = indexAt(front, LOWER),
    upper = indexAt(front, UPPER);
  for (let i: usize = 0, tiles = indexAt(front, TILES); i < tiles; i++) {
    const aRow = rowOfTiles(a, i),
      bRow = rowOfTiles(b, i);
    for (let j: usize = 0; j <= i; j++) {
      const at = j * TILE;
      subtractProducts(aRow + at, scratch, rowOfTiles(b, j), min(j, pivots));
      if (a != b) subtractProducts(bRow + at, upperRow, rowOfTiles(a, j), min(j, pivots));
      if (j >= pivots) continue;
      if (j == i) {
        setIndex(
          front,
          NEGATIVE_PIVOTS,
          indexAt(front, NEGATIVE_PIVOTS) + invertPivot(inverses + at, aRow + at, bRow + at),
        );
        continue;
      }
      divide(scratch + at, lower, aRow + at, inverses + at, 8, 32);
      if (a != b) divide(upperRow + at, upper, bRow + at, inverses + at, 32, 8);
      lower += TILE / 2;
      upper += TILE / 2;
    }
  }
}

/** Adds what a child's elimination left of one triangle. Its places in the parent ascend. */
function addRemainder(child: usize, source: usize, target: usize): void {
  const first: usize = 4 * indexAt(child, PIVOT_TILES),
    places = indexAt(child, PLACES_IN_PARENT);
  for (let i: usize = 0, size = boundarySize(child); i < size && indexAt(places, i) != PADDING; i++) {
    const from = entryOf(source, first + i, first),
      to = entryOf(target, indexAt(places, i), 0);
    for (let j: usize = 0; j <= i; j++) addDouble(to + (indexAt(places, j) << 5), load<f64>(from + (j << 5)));
  }
}

function markSlots(front: usize, marker: usize, isOn: bool): void {
  const slots = indexAt(front, SLOTS);
  for (let i: usize = 0, size: usize = 4 * indexAt(front, TILES); i < size; i++)
    if (indexAt(slots, i) != PADDING) setIndex(marker, indexAt(slots, i), isOn ? i + 1 : 0);
}

/** The pivots' rows and columns of the matrix. `mirrors` gives the place of block (c, r) for that of (r, c). */
function addEntries(
  front: usize,
  a: usize,
  b: usize,
  marker: usize,
  rowStart: usize,
  columns: usize,
  values: usize,
  mirrors: usize,
  shifts: usize,
): void {
  for (let j: usize = 0, count: usize = 4 * indexAt(front, PIVOT_TILES); j < count; j++) {
    const slot = indexAt(indexAt(front, SLOTS), j);
    store<f64>(entryOf(a, j, j), slot == PADDING ? 1 : shifts ? doubleAt(shifts, slot) : 0);
    if (slot == PADDING) continue;
    for (let entry = indexAt(rowStart, slot >> 2), end = indexAt(rowStart, (slot >> 2) + 1); entry < end; entry++) {
      for (let s: usize = 0; s < 4; s++) {
        const mark = indexAt(marker, 4 * indexAt(columns, entry) + s);
        if (mark <= j) continue;
        const below = realAt(values, 16 * indexAt(mirrors, entry) + 4 * (slot & 3) + s);
        const above = realAt(values, 16 * entry + 4 * s + (slot & 3));
        addDouble(entryOf(a, mark - 1, j), a == b ? 0.5 * (below + above) : below);
        if (a != b) addDouble(entryOf(b, mark - 1, j), above);
      }
    }
  }
}

function secondTriangle(front: usize, isSymmetric: bool): usize {
  return isSymmetric ? indexAt(front, WORK) : rowOfTiles(indexAt(front, WORK), indexAt(front, TILES));
}

/** Each thread takes its own list of fronts, children first. Its `scratch` is a zeroed index a slot, and then two rows of tiles. */
export function factorFronts(
  thread: usize,
  _threads: usize,
  listStart: usize,
  list: usize,
  scratch: usize,
  scratchBytes: usize,
  nodes: usize,
  rowStart: usize,
  columns: usize,
  values: usize,
  mirrors: usize,
  shifts: usize,
  isSymmetric: bool,
): void {
  const marker = scratch + thread * scratchBytes;
  for (let entry = indexAt(listStart, thread), end = indexAt(listStart, thread + 1); entry < end; entry++) {
    const front = indexAt(list, entry);
    const a = indexAt(front, WORK),
      b = secondTriangle(front, isSymmetric);
    clear(a, rowOfTiles(b, indexAt(front, TILES)));
    markSlots(front, marker, true);
    addEntries(front, a, b, marker, rowStart, columns, values, mirrors, shifts);
    markSlots(front, marker, false);
    for (let child = indexAt(front, FIRST_CHILD); child; child = indexAt(child, NEXT_SIBLING)) {
      addRemainder(child, indexAt(child, WORK), a);
      if (!isSymmetric) addRemainder(child, secondTriangle(child, false), b);
    }
    eliminate(front, a, b, marker + 16 * nodes);
  }
}
