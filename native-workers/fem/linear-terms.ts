import type { BlockMatrix } from '../algebra/block-matrix.ts';
import type { Reals } from '../parallel/heap.ts';

/** Adds `value` times the unknown in slot `column` to the equation in slot `row`. A node's slots are 4n to 4n + 3. */
export type AddTerm = (row: number, column: number, value: number) => void;

/** Terms with constant coefficients on a few rows, as a boundary has. They are integrated once, and added many times. */
export class LinearTerms {
  /** Three a block: the first slot of its row and of its column, and where it begins in the matrix. */
  private readonly places: Int32Array;
  /** Sixteen a block, column by column. */
  private readonly values: Float64Array;
  private readonly matrix: BlockMatrix;

  constructor(matrix: BlockMatrix, integrate: (add: AddTerm) => void) {
    const firstValueOf = new Map<number, number>();
    const [places, values]: number[][] = [[], []];
    integrate((row, column, value) => {
      const block = matrix.blockAt(row >> 2, column >> 2);
      const key = (row >> 2) * matrix.rows + (column >> 2);
      let first = firstValueOf.get(key);
      if (first === undefined) {
        firstValueOf.set(key, (first = values.length));
        places.push(row & ~3, column & ~3, block);
        for (let i = 0; i < 16; i++) values.push(0);
      }
      values[first + 4 * (column & 3) + (row & 3)] += value;
    });
    this.matrix = matrix;
    this.places = Int32Array.from(places);
    this.values = Float64Array.from(values);
  }

  addToResidual(state: Float64Array, residual: Float64Array): void {
    const { places, values } = this;
    for (let place = 0, at = 0; place < places.length; place += 3) {
      const row = places[place];
      for (let j = 0; j < 4; j++, at += 4) {
        const x = state[places[place + 1] + j];
        for (let i = 0; i < 4; i++) residual[row + i] += values[at + i] * x;
      }
    }
  }

  /** Rows where `free` is 0 are left as they are. */
  addToMatrix(free: Reals): void {
    const { places, values } = this;
    const target = this.matrix.values;
    for (let place = 0, at = 0; place < places.length; place += 3, at += 16) {
      for (let i = 0; i < 16; i++) target[places[place + 2] + i] += free[places[place] + (i & 3)] * values[at + i];
    }
  }
}
