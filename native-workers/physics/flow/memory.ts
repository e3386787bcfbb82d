import { totalmem } from 'node:os';
import { InputError } from '../../../app/model/errors.ts';
import type { Precision } from '../../kernels/load.ts';
import { HEAP_LIMIT_BYTES, type Heap } from '../../parallel/heap.ts';

export interface SolveSize {
  nodes: number;
  tets: number;
  fill: number;
  precision: Precision;
  frames: number;
  /** Present if PETSc solves, with the matrix shared among so many. */
  ranks?: number;
}

/** Blocks in a row of the coarse space's matrices, and vectors in use with a full Krylov basis and without one. */
const [COARSE_BLOCKS, VECTORS, RANK_VECTORS] = [10, 80, 24];

/** What a flow solve takes in the shared heap, and in all. */
export function estimateMemory({ nodes, tets, fill, precision, frames, ranks }: SolveSize): {
  heap: number;
  total: number;
} {
  const real = precision === 'single' ? 4 : 8;
  // Euler's formula gives a tetrahedral mesh about nodes + tets edges, and each edge is two blocks.
  const blocks = 3 * nodes + 2 * tets;
  const factorBlocks = 1.1 * blocks * (1 + fill) ** 1.3;
  const matrices = (blocks + factorBlocks + COARSE_BLOCKS * nodes) * (16 * real + 4);
  const cells = tets * (16 * real + 52);
  if (ranks) {
    // Every rank has whole vectors, and room for all cells that it does not fill. PETSc's arrays are outside the heap.
    const vectors = nodes * (4 * real * RANK_VECTORS + 7 * 32);
    const own = (blocks * (16 * real + 4)) / ranks;
    const inPetsc = ((2 * blocks + factorBlocks) * 132 + nodes * 32 * VECTORS) / ranks;
    return {
      heap: own + cells + vectors,
      total: own + cells / ranks + vectors + inPetsc + 120 * tets + 16 * nodes * frames + 2e8,
    };
  }
  const heap = matrices + cells + nodes * (4 * real * VECTORS + 7 * 32);
  return { heap, total: heap + 120 * tets + 16 * nodes * frames + 2e8 };
}

export function fitsInMemory(size: SolveSize): boolean {
  const { heap, total } = estimateMemory(size);
  return heap < HEAP_LIMIT_BYTES && total < machineMemory();
}

export const machineMemory = (): number => Math.min(totalmem(), process.constrainedMemory() || Infinity);

/** Whether a solve under way can take so many more bytes, and leave half of the computer's memory to the rest. */
export const hasRoomFor = ({ usedBytes }: Heap, bytes: number): boolean =>
  usedBytes + bytes < Math.min(HEAP_LIMIT_BYTES, machineMemory() / 2);

export function refuseIfTooLarge(size: SolveSize): void {
  if (fitsInMemory(size)) return;
  const { heap, total } = estimateMemory(size);
  const gigabytes = (bytes: number): string => `${(bytes / 1e9).toFixed(1)} GB`;
  const shortfall =
    heap < HEAP_LIMIT_BYTES
      ? `${gigabytes(total)} of memory, and this computer has ${gigabytes(machineMemory())}`
      : `${gigabytes(heap)} of solver memory, and the solver can address ${gigabytes(HEAP_LIMIT_BYTES)}`;
  throw new InputError(
    `mesh: solving ${size.tets.toLocaleString('en')} tetrahedra needs about ${shortfall}. ` +
      'Use a lower mesh quality or a larger size, crop the anatomy, keep fewer frames, or lower solver.fill.',
  );
}
