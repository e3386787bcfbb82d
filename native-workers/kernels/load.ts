import { readFileSync } from 'node:fs';
import { packageFile } from '../../app/model/package-root.ts';

/** Of matrices, preconditioners and Krylov vectors. States and residuals are always double precision. */
export type Precision = 'single' | 'double';

/** These take (thread, threads) first, and are run by every thread at once. */
export const parallelKernels = [
  'addRows',
  'addToState',
  'ascendFronts',
  'assembleDarcy',
  'assembleFlow',
  'assembleSolid',
  'assembleTwoPhase',
  'blockProduct',
  'blocksTimesDiagonals',
  'combine',
  'combineStates',
  'descendFronts',
  'diagonalProduct',
  'diagonalsTimesBlocks',
  'factorFronts',
  'factorSubdomains',
  'moveCells',
  'narrow',
  'residualOfRows',
  'solveSubdomains',
  'weightedDots',
  'blocksTimesBlocks',
] as const;

export type ParallelKernel = (typeof parallelKernels)[number];
export type SerialKernel = 'factorSkyline' | 'solveSkyline';
export type Kernels = Record<ParallelKernel | SerialKernel, (...numbers: number[]) => void>;

export function compileKernels(precision: Precision): WebAssembly.Module {
  return new WebAssembly.Module(readFileSync(packageFile('build', 'kernels', `${precision}.wasm`)));
}

export function instantiateKernels(module: WebAssembly.Module, memory: WebAssembly.Memory): Kernels {
  return new WebAssembly.Instance(module, { env: { memory } }).exports as Kernels;
}
