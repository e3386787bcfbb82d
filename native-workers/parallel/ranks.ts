import { createRequire } from 'node:module';
import { petscBindingPath } from '../../app/model/petsc.ts';
import type { Reals } from './heap.ts';

/** assets/petsc/binding.c. Every rank must make the same calls in the same order. */
interface Binding {
  start(): [rank: number, size: number];
  /** Ends the process. */
  finish(): never;
  /** In place, over all ranks. */
  sum(values: Reals): void;
  /** In place: rank r brings the values from starts[r] up to starts[r + 1], and all get all. */
  gather(values: Float64Array, starts: Int32Array): void;
  /** A matrix of 4×4 blocks and its solver. For each of this rank's rows: the blocks in its own columns, and in others'. */
  create(own: Int32Array, others: Int32Array, restart: number, overlap: number, fill: number, hasCoarse: number): void;
  /** Copies these rows of a `BlockMatrix`, each equation times its weight. `numberOf` gives PETSc's number of any row. */
  setValues(
    rows: Int32Array,
    numberOf: Int32Array,
    rowStart: Int32Array,
    columns: Int32Array,
    values: Reals,
    weights: Reals,
  ): void;
  /** `vector` is this rank's part of the right side, and then of the solution. `correctCoarsely` changes it in place meanwhile. */
  solve(
    vector: Float64Array,
    target: number,
    maxIterations: number,
    refreshes: number,
    correctCoarsely: () => void,
  ): [outcome: number, iterations: number, initialNorm: number, finalNorm: number];
}

/** This process's place among the MPI ranks of one solve, and its way to the others. */
export interface Ranks {
  rank: number;
  size: number;
  binding: Binding;
}

export function joinRanks(): Ranks {
  const binding: Binding = createRequire(import.meta.url)(petscBindingPath());
  const [rank, size] = binding.start();
  return { rank, size, binding };
}
