import type { BlockMatrix } from '../../../algebra/block-matrix.ts';
import { Cells } from '../../../fem/cells.ts';
import { MovingCells } from '../../../fem/moving-cells.ts';
import type { Pool } from '../../../parallel/pool.ts';
import { CellAssembly, type Fluid } from '../../flow/cell-assembly.ts';

/** Cells at a time, which stay in the cache. */
const BATCH = 512;
/** Of a difference, as a share of the cell's height. */
const STEP = 1e-7;

/** What the cells' residual depends on. The arrays have four values a node. */
export interface MovingFields {
  positions: Float64Array;
  meshVelocity: Float64Array;
  state: Float64Array;
  history: Float64Array;
  rateFactor: number;
  timeScale: number;
}

/**
 * The derivative of the flow's cell terms by the nodes' displacement, through the cells' shape and the mesh's velocity.
 * It takes differences of the flow's own residual on copies of the cells that share no node, so that one evaluation
 * moves the same vertex of them all.
 */
export class ShapeDerivative {
  /** Laid out as the values of the flow's matrix. */
  readonly values: Float64Array;
  private readonly cells: Cells;
  private readonly rowStart: Int32Array;
  private readonly moving: MovingCells;
  private readonly assembly: CellAssembly;
  private readonly copy: MovingFields & { residual: Float64Array; free: Float64Array };

  constructor(pool: Pool, cells: Cells, matrix: BlockMatrix, fluid: Fluid) {
    const nodeCount = cells.size * BATCH;
    const points = new Float64Array(3 * nodeCount);
    const tets = new Int32Array(4 * BATCH).map((_, at) => cells.size * (at >> 2) + ((at & 3) % cells.size));
    const noPattern = { rowStart: new Int32Array(nodeCount + 1), columns: new Int32Array() };
    const apart = new Cells(pool, { points, tets, nodeCount }, noPattern, nodeCount);
    const [positions, meshVelocity, state, history, residual, free] = Array.from({ length: 6 }, () =>
      pool.heap.doubles(4 * nodeCount),
    );
    this.cells = cells;
    this.rowStart = matrix.rowStart;
    this.values = new Float64Array(matrix.values.length);
    this.moving = new MovingCells(pool, apart, points);
    this.assembly = new CellAssembly(pool, apart, matrix, nodeCount, fluid);
    this.copy = { positions, meshVelocity, state, history, residual, free, rateFactor: 0, timeScale: 0 };
  }

  /** The cells must be at `fields.positions`. */
  update(fields: MovingFields): void {
    const { cells, copy } = this;
    this.values.fill(0);
    [copy.rateFactor, copy.timeScale] = [fields.rateFactor, fields.timeScale];
    for (let first = 0; first < cells.count; first += BATCH) {
      const count = Math.min(BATCH, cells.count - first);
      this.gather(fields, first, count);
      const base = this.evaluate().slice();
      for (let vertex = 0; vertex < cells.size; vertex++) {
        const steps = new Float64Array(count).map((_, i) => {
          const [g, at] = [cells.geometry, 16 * (first + i) + 3 * vertex];
          return STEP / Math.sqrt(g[at] ** 2 + g[at + 1] ** 2 + g[at + 2] ** 2);
        });
        for (let axis = 0; axis < cells.size - 1; axis++) {
          this.shift(4 * vertex + axis, steps, 1);
          this.addColumns(first, vertex, axis, steps, base, this.evaluate());
          this.shift(4 * vertex + axis, steps, -1);
        }
      }
    }
  }

  /** Positions are taken from each cell's first vertex, which keeps their digits. */
  private gather({ positions, meshVelocity, state, history }: MovingFields, first: number, count: number): void {
    const { tets, size } = this.cells;
    const { copy } = this;
    for (let cell = first, at = 0; cell < first + count; cell++) {
      for (let local = 0; local < 4 * size; local++, at++) {
        const slot = 4 * tets[4 * cell + (local >> 2)] + (local & 3);
        copy.positions[at] = positions[slot] - positions[4 * tets[4 * cell] + (local & 3)];
        copy.meshVelocity[at] = meshVelocity[slot];
        copy.state[at] = state[slot];
        copy.history[at] = history[slot];
      }
    }
  }

  private evaluate(): Float64Array {
    const { copy } = this;
    this.moving.moveTo(copy.positions);
    this.assembly.assemble(copy, copy.timeScale);
    return copy.residual;
  }

  private shift(local: number, steps: Float64Array, sign: number): void {
    const { positions, meshVelocity, rateFactor } = this.copy;
    for (let i = 0, at = local; i < steps.length; i++, at += 4 * this.cells.size) {
      positions[at] += sign * steps[i];
      meshVelocity[at] += sign * steps[i] * rateFactor;
    }
  }

  private addColumns(
    first: number,
    vertex: number,
    axis: number,
    steps: Float64Array,
    base: Float64Array,
    changed: Float64Array,
  ): void {
    const { values, rowStart } = this;
    const { tets, slots, size } = this.cells;
    for (let cell = first, at = 0; cell < first + steps.length; cell++) {
      const factor = 1 / steps[cell - first];
      for (let a = 0; a < size; a++) {
        const column = 16 * (rowStart[tets[4 * cell + a]] + slots[16 * cell + 4 * a + vertex]) + 4 * axis;
        for (let i = 0; i < 4; i++, at++) values[column + i] += factor * (changed[at] - base[at]);
      }
    }
  }
}
