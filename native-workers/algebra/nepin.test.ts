import { describe, expect, it } from 'vitest';
import { Pool } from '../parallel/pool.ts';
import { BlockMatrix } from './block-matrix.ts';
import { DirectNewton } from './direct-newton.ts';
import { buildGraph, rowOf } from './graph.ts';
import { backtrackingStep, solveNepin } from './nepin.ts';
import { Elimination, ELIMINATION } from './nepin-elimination.ts';
import { SparseLu } from './sparse-lu.ts';
import { VectorSpace } from './vector-space.ts';

const [NODES, HOT] = [100, 40];
const exactAt = (node) => 0.3 * Math.sin(node);

/** Diffusion with decay along a chain, and a reaction e^{10x} at one node, where the first guess is far too high. */
function reactingChain(pool) {
  const pattern = buildGraph(NODES, NODES, (row, add) =>
    [row - 1, row, row + 1].filter((n) => n >= 0 && n < NODES).forEach(add),
  );
  const matrix = new BlockMatrix(pool, pattern);
  const space = new VectorSpace(pool, NODES);
  const [state, residual] = [space.createState(), space.createState()];
  const free = space.create();
  for (let node = 0; node < NODES; node++) free[4 * node] = 1;
  const reaction = (node, x) => (node === HOT ? Math.exp(10 * x) : 0);
  const leftSide = (node, at) =>
    rowOf(matrix, node).reduce((sum, other) => sum + (other === node ? 3 : -1) * at(other), reaction(node, at(node)));
  function assemble(linearisation) {
    for (let node = 0; node < NODES; node++) {
      residual[4 * node] = leftSide(node, (other) => state[4 * other]) - leftSide(node, exactAt);
      if (!linearisation) continue;
      for (const other of rowOf(matrix, node)) matrix.values[matrix.blockAt(node, other)] = -1;
      [3 + 10 * reaction(node, state[4 * node]), 1, 1, 1].forEach(
        (value, i) => (matrix.values[matrix.blockAt(node, node) + 5 * i] = value),
      );
    }
  }
  state[4 * HOT] = 2;
  const equations = { pool, matrix, space, state, residual, free, assemble };
  return { equations, problem: new DirectNewton(equations), factors: new SparseLu(pool, matrix, { active: free }) };
}

const solve = (settings) =>
  Pool.with(1, 'double', (pool) => {
    const { equations, problem, factors } = reactingChain(pool);
    const elimination = settings && new Elimination(equations, factors, settings);
    const before = pool.heap.usedBytes;
    const result = solveNepin(problem, backtrackingStep(problem, 0), { target: 1e-9, maxIterations: 50, elimination });
    expect(result.reason).toBe('converged');
    expect(pool.heap.usedBytes).toBe(before);
    for (let node = 0; node < NODES; node++) expect(equations.state[4 * node]).toBeCloseTo(exactAt(node), 8);
    return { iterations: result.iterations, accepted: elimination?.accepted };
  });

describe('nonlinear elimination', () => {
  it('takes a local nonlinearity out of the global iteration', async () => {
    const [plain, helped] = [await solve(), await solve(ELIMINATION)];
    expect(plain.iterations).toBeGreaterThan(15);
    expect(helped.iterations).toBeLessThan(plain.iterations / 3);
  });

  it('is plain Newton where no set is small enough', async () => {
    expect(await solve({ ...ELIMINATION, largestShare: 0.02 })).toEqual({ ...(await solve()), accepted: 0 });
  });
});
