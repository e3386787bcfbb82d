import type { Reals } from '../parallel/heap.ts';
import type { Pool } from '../parallel/pool.ts';
import { BlockMatrix, DiagonalBlockMatrix } from './block-matrix.ts';
import { buildGraph, groupByKey, multiplyGraphs, transposeGraph, type Graph } from './graph.ts';
import { keptRows, type RowShare } from './row-share.ts';
import { SkylineLu } from './skyline.ts';

/** The extension P from coarse nodes, which have four slots like fine ones. Row i lists fine node i's coarse nodes. */
export interface CoarseBasis extends Graph {
  /** Four an entry: slot s of the fine node gains weight s times slot s of the coarse node. */
  weights: Float32Array;
  /** Four a coarse node: slots with the same label are one unknown, as the components of an axial velocity are. */
  labels: Int32Array;
  /** The slots whose equations may have no diagonal entry. */
  multipliers?: number[];
}

/** Numbers the labels that some fine node uses; an unused slot gets −1. */
function numberUnknowns({ columns, weights, labels }: CoarseBasis): { unknownOf: Int32Array; count: number } {
  const used = new Uint8Array(labels.length);
  for (let i = 0; i < weights.length; i++) if (weights[i] !== 0) used[4 * columns[i >> 2] + (i & 3)] = 1;
  const numbers = new Map<number, number>();
  const unknownOf = labels.map((label, slot) => {
    if (!used[slot]) return -1;
    if (!numbers.has(label)) numbers.set(label, numbers.size);
    return numbers.get(label) as number;
  });
  return { unknownOf, count: numbers.size };
}

/** P, or only the rows of it that are `kept`. */
function extensionOf(pool: Pool, basis: CoarseBasis, kept?: (row: number) => boolean): DiagonalBlockMatrix {
  const extension = new DiagonalBlockMatrix(pool, kept ? keptRows(basis, basis.labels.length / 4, kept) : basis);
  if (!kept) extension.values.set(basis.weights);
  else
    for (let row = 0; row < extension.rows; row++)
      if (kept(row))
        extension.values.set(
          basis.weights.subarray(4 * basis.rowStart[row], 4 * basis.rowStart[row + 1]),
          4 * extension.rowStart[row],
        );
  return extension;
}

/** The Galerkin correction P (Pᵀ A P)⁻¹ Pᵀ, with a direct coarse solve. */
export class CoarseSpace {
  readonly unknowns: number;
  private readonly pool: Pool;
  private readonly matrix: BlockMatrix;
  private readonly extension: DiagonalBlockMatrix;
  private readonly restriction: DiagonalBlockMatrix;
  /** Pᵀ·A, kept because it is far sparser than A. */
  private readonly restricted: BlockMatrix;
  private readonly coarseMatrix: BlockMatrix;
  private readonly direct: SkylineLu;
  /** From the values of `coarseMatrix`, and from coarse slots, to their places in `direct`; −1 for none. */
  private readonly entryPlaces: Int32Array;
  private readonly slotPlaces: Int32Array;
  private readonly coarse: Reals;
  private readonly markers: Int32Array;
  private readonly share?: RowShare;

  /** With a `share`, each rank multiplies its own rows, and all solve the coarse problem. */
  constructor(pool: Pool, matrix: BlockMatrix, basis: CoarseBasis, share?: RowShare) {
    const width = basis.labels.length / 4;
    this.pool = pool;
    this.matrix = matrix;
    this.share = share;
    const reached = share && new Set(matrix.columns);
    this.extension = extensionOf(pool, basis, reached && ((row) => reached.has(row)));
    this.restriction = (share ? extensionOf(pool, basis, share.owns) : this.extension).transposed(width);
    this.restricted = new BlockMatrix(pool, multiplyGraphs(this.restriction, matrix, matrix.rows));
    const whole = share ? multiplyGraphs(transposeGraph(basis, width), share.pattern, matrix.rows) : this.restricted;
    this.coarseMatrix = new BlockMatrix(pool, multiplyGraphs(whole, basis, width));
    this.coarse = pool.heap.reals(4 * width);
    this.markers = pool.heap.indices(Math.max(width, matrix.rows) * pool.threads);

    const { unknownOf, count } = numberUnknowns(basis);
    const slotsOf = groupByKey(
      unknownOf.map((unknown) => (unknown < 0 ? count : unknown)),
      count + 1,
    );
    const { rowStart, columns } = this.coarseMatrix;
    const forEachEntry = (row: number, visit: (column: number, value: number) => void): void => {
      for (const slot of slotsOf.columns.subarray(slotsOf.rowStart[row], slotsOf.rowStart[row + 1])) {
        for (let i = 4 * rowStart[slot >> 2]; i < 4 * rowStart[(slot >> 2) + 1]; i++) {
          const column = unknownOf[4 * columns[i >> 2] + (i & 3)];
          if (column >= 0) visit(column, 4 * i + (slot & 3));
        }
      }
    };
    this.unknowns = count;
    const multipliers = (basis.multipliers ?? []).map((slot) => unknownOf[slot]);
    this.direct = new SkylineLu(pool, buildGraph(count, count, forEachEntry), multipliers);
    this.slotPlaces = unknownOf.map((unknown) => (unknown < 0 ? -1 : this.direct.position[unknown]));
    this.entryPlaces = new Int32Array(this.coarseMatrix.values.length).fill(-1);
    for (let row = 0; row < count; row++) {
      forEachEntry(row, (column, value) => (this.entryPlaces[value] = this.direct.entryAt(row, column)));
    }
  }

  refresh(): void {
    const { pool, matrix, restricted, coarseMatrix, markers, entryPlaces } = this;
    const width = coarseMatrix.rows;
    const [restriction, extension] = [this.restriction.arrays, this.extension.arrays];
    pool.run(
      'diagonalsTimesBlocks',
      width,
      matrix.rows,
      markers,
      ...restriction,
      ...matrix.arrays,
      ...restricted.arrays,
    );
    pool.run('blocksTimesDiagonals', width, width, markers, ...restricted.arrays, ...extension, ...coarseMatrix.arrays);
    this.share?.ranks.binding.sum(coarseMatrix.values);
    const values = this.direct.values.fill(0);
    for (let i = 0; i < entryPlaces.length; i++)
      if (entryPlaces[i] >= 0) values[entryPlaces[i]] += coarseMatrix.values[i];
    this.direct.factor();
  }

  /** x += P (PᵀAP)⁻¹ Pᵀ (b − A·x), which leaves a residual with no part in the coarse space. */
  correct(right: Reals, x: Reals): void {
    const { coarse } = this;
    this.restriction.apply(right, coarse);
    this.restricted.subtractFrom(coarse, x, coarse);
    this.solveCoarse();
    this.extension.addTo(coarse, x);
    this.share?.complete(x);
  }

  /** P (PᵀAP)⁻¹ Pᵀ r. It reads, and gives, only this rank's rows. */
  solveOwnRows(residual: Reals, correction: Reals): void {
    this.restriction.apply(residual, this.coarse);
    this.solveCoarse();
    this.extension.apply(this.coarse, correction);
  }

  private solveCoarse(): void {
    const { coarse, slotPlaces } = this;
    const vector = this.direct.vector.fill(0);
    for (let slot = 0; slot < coarse.length; slot++)
      if (slotPlaces[slot] >= 0) vector[slotPlaces[slot]] += coarse[slot];
    this.share?.ranks.binding.sum(vector);
    this.direct.solve();
    for (let slot = 0; slot < coarse.length; slot++) coarse[slot] = slotPlaces[slot] < 0 ? 0 : vector[slotPlaces[slot]];
  }
}
