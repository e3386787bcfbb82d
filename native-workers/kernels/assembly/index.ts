export { blocksTimesDiagonals, diagonalsTimesBlocks } from './galerkin';
export { factorSubdomains, solveSubdomains } from './ilu';
export { assembleDarcy } from './darcy';
export { assembleFlow } from './flow-assembly';
export { blockProduct, diagonalProduct } from './products';
export { factorSkyline, solveSkyline } from './skyline';
export { addToState, combine, combineStates, narrow, weightedDots } from './vectors';
