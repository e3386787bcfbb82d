// The two sweeps with multifrontal factors. Each front has a vector of its own, so threads never write the same entry.
import {
  addDouble,
  boundarySize,
  FIRST_CHILD,
  INVERSES,
  LOWER,
  NEXT_SIBLING,
  OWNED,
  PADDING,
  PARENT,
  PIVOT_TILES,
  PLACES_IN_PARENT,
  SLOTS,
  TILE,
  TILES,
  UPPER,
  VECTOR,
} from './front';
import { clear, doubleAt, indexAt, Real, REAL, realAt } from './lanes';

const KEPT_TILE: usize = TILE / 2;

function widened(address: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(address));
}

/** Two rows of a kept tile, times four values. */
function rowsTimes(rows: usize, x: usize): v128 {
  let sum = f64x2.mul(widened(rows), v128.load_splat<f64>(x));
  sum = f64x2.relaxed_madd(widened(rows + 16), v128.load_splat<f64>(x, 8), sum);
  sum = f64x2.relaxed_madd(widened(rows + 32), v128.load_splat<f64>(x, 16), sum);
  return f64x2.relaxed_madd(widened(rows + 48), v128.load_splat<f64>(x, 24), sum);
}

/** Two columns of a kept tile, each dotted with (top, bottom). */
function columnsTimes(columns: usize, top: v128, bottom: v128): v128 {
  const first = f64x2.relaxed_madd(widened(columns), top, f64x2.mul(widened(columns + 8), bottom));
  const second = f64x2.relaxed_madd(widened(columns + 16), top, f64x2.mul(widened(columns + 24), bottom));
  return f64x2.add(f64x2.shuffle(first, second, 0, 2), f64x2.shuffle(first, second, 1, 3));
}

/** Leaves D⁻¹ L⁻¹ r in the fronts' vectors. */
export function descendFronts(thread: usize, _threads: usize, listStart: usize, list: usize, r: usize): void {
  for (let entry = indexAt(listStart, thread), end = indexAt(listStart, thread + 1); entry < end; entry++) {
    const front = indexAt(list, entry);
    const pivots = indexAt(front, PIVOT_TILES),
      tiles = indexAt(front, TILES),
      vector = indexAt(front, VECTOR);
    clear(vector, vector + 32 * tiles);
    for (let i: usize = 0; i < 4 * pivots; i++) {
      const slot = indexAt(indexAt(front, SLOTS), i);
      if (slot != PADDING) store<f64>(vector + (i << 3), realAt(r, slot));
    }
    for (let child = indexAt(front, FIRST_CHILD); child; child = indexAt(child, NEXT_SIBLING)) {
      const places = indexAt(child, PLACES_IN_PARENT),
        rest = indexAt(child, VECTOR) + 32 * indexAt(child, PIVOT_TILES);
      for (let i: usize = 0, size = boundarySize(child); i < size && indexAt(places, i) != PADDING; i++)
        addDouble(vector + (indexAt(places, i) << 3), doubleAt(rest, i));
    }
    for (let i: usize = 1, tile = indexAt(front, LOWER); i < tiles; i++) {
      let top = v128.load(vector + 32 * i),
        bottom = v128.load(vector + 32 * i, 16);
      for (let x = vector, last = vector + 32 * min(i, pivots); x < last; x += 32, tile += KEPT_TILE) {
        top = f64x2.sub(top, rowsTimes(tile, x));
        bottom = f64x2.sub(bottom, rowsTimes(tile + 8, x));
      }
      v128.store(vector + 32 * i, top);
      v128.store(vector + 32 * i, bottom, 16);
    }
    for (let x = vector, inverse = indexAt(front, INVERSES); x < vector + 32 * pivots; x += 32) {
      let top = f64x2.splat(0),
        bottom = f64x2.splat(0);
      for (let j: usize = 0; j < 32; j += 8, inverse += 32) {
        top = f64x2.relaxed_madd(v128.load(inverse), v128.load_splat<f64>(x + j), top);
        bottom = f64x2.relaxed_madd(v128.load(inverse, 16), v128.load_splat<f64>(x + j), bottom);
      }
      v128.store(x, top);
      v128.store(x, bottom, 16);
    }
  }
}

/** Applies U⁻¹, parents first, and writes the unknowns that a front owns to z. */
export function ascendFronts(thread: usize, _threads: usize, listStart: usize, list: usize, z: usize): void {
  for (let entry = indexAt(listStart, thread + 1), first = indexAt(listStart, thread); entry > first; entry--) {
    const front = indexAt(list, entry - 1);
    const pivots = indexAt(front, PIVOT_TILES),
      tiles = indexAt(front, TILES),
      vector = indexAt(front, VECTOR);
    const places = indexAt(front, PLACES_IN_PARENT);
    for (let i: usize = 0, size = boundarySize(front); i < size && indexAt(places, i) != PADDING; i++)
      store<f64>(
        vector + 32 * pivots + (i << 3),
        doubleAt(indexAt(indexAt(front, PARENT), VECTOR), indexAt(places, i)),
      );
    let row = indexAt(front, UPPER) + (tiles * pivots - ((pivots * (pivots + 1)) >> 1)) * KEPT_TILE;
    for (let next = tiles; next > 1; next--) {
      const count = min(next - 1, pivots);
      const top = v128.load(vector + 32 * next - 32),
        bottom = v128.load(vector + 32 * next - 16);
      row -= count * KEPT_TILE;
      for (let x = vector, columns = row, last = vector + 32 * count; x < last; x += 16, columns += 32)
        v128.store(x, f64x2.sub(v128.load(x), columnsTimes(columns, top, bottom)));
    }
    for (let i: usize = 0; i < 4 * pivots; i++)
      if (load<u8>(indexAt(front, OWNED) + i))
        store<Real>(z + indexAt(indexAt(front, SLOTS), i) * REAL, <Real>doubleAt(vector, i));
  }
}
