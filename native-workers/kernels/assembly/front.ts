// A front is the dense matrix on which some unknowns are eliminated, in 4×4 tiles of doubles, each stored by columns.
// It is held as the lower triangle of A and, unless A is symmetric, that of Aᵀ after it. Its record is described in
// algebra/front-plan.ts.
import { indexAt } from './lanes';

export const TILE: usize = 128;
/** In a list of slots or places: an unknown that only fills up a tile. */
export const PADDING: usize = 0xffffffff;

export const PIVOT_TILES: usize = 0,
  TILES: usize = 1,
  SLOTS: usize = 2,
  PLACES_IN_PARENT: usize = 3,
  OWNED: usize = 4,
  WORK: usize = 5,
  LOWER: usize = 6,
  UPPER: usize = 7,
  INVERSES: usize = 8,
  VECTOR: usize = 9,
  PARENT: usize = 10,
  FIRST_CHILD: usize = 11,
  NEXT_SIBLING: usize = 12,
  NEGATIVE_PIVOTS: usize = 13;

export function rowOfTiles(triangle: usize, row: usize): usize {
  return triangle + ((row * (row + 1)) >> 1) * TILE;
}

/** Of entry (i, j), where i ≥ j. */
export function entryOf(triangle: usize, i: usize, j: usize): usize {
  return rowOfTiles(triangle, i >> 2) + (j << 5) + ((i & 3) << 3);
}

/** The unknowns that a front hands on to its parent, padding included. */
export function boundarySize(front: usize): usize {
  return 4 * (indexAt(front, TILES) - indexAt(front, PIVOT_TILES));
}

export function addDouble(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}
