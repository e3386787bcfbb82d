import { describe, expect, it } from 'vitest';
import { Pool } from '../parallel/pool.ts';
import { Anderson } from './anderson.ts';
import { BlockMatrix } from './block-matrix.ts';
import { allNodes } from './breadth-first.ts';
import { buildGraph, graphOfRows, rowOf } from './graph.ts';
import { Separators } from './separator.ts';
import { SparseLu } from './sparse-lu.ts';
import { VectorSpace } from './vector-space.ts';

const [WIDTH, HEIGHT] = [23, 9];
const NODES = WIDTH * HEIGHT;
const grid = buildGraph(NODES, NODES, (node, add) => {
  const [x, y] = [node % WIDTH, Math.floor(node / WIDTH)];
  for (const [i, j] of [
    [x, y],
    [x - 1, y],
    [x + 1, y],
    [x, y - 1],
    [x, y + 1],
  ])
    if (i >= 0 && i < WIDTH && j >= 0 && j < HEIGHT) add(i + WIDTH * j);
});

/** Diagonally dominant, with every seventh slot left out and `negatives` diagonal entries below 0. */
function problemIn(pool, isSymmetric, negatives = 0) {
  const matrix = new BlockMatrix(pool, grid);
  const space = new VectorSpace(pool, NODES);
  const active = space.create().map((_, slot) => Number(slot % 7 !== 6));
  for (let row = 0; row < 4 * NODES; row++)
    for (const node of rowOf(grid, row >> 2))
      for (let column = 4 * node; column < 4 * node + 4; column++) {
        const value = row === column ? (row < negatives ? -20 : 20) : Math.sin(row * column + (isSymmetric ? 0 : row));
        matrix.values[matrix.blockAt(row >> 2, node) + 4 * (column & 3) + (row & 3)] = value;
      }
  const [exact, right, solved] = [0, 1, 2].map(() => space.create());
  exact.forEach((_, slot) => (exact[slot] = active[slot] * Math.cos(slot)));
  return { matrix, space, active, exact, right, solved };
}

describe('SparseLu', () => {
  it.each([
    [1, 'double', true],
    [1, 'single', false],
    [3, 'double', false],
  ])('solves on %i threads in %s precision, symmetric: %s', (threads, precision, isSymmetric) =>
    Pool.with(threads, precision, (pool) => {
      const { matrix, active, exact, right, solved } = problemIn(pool, isSymmetric, 5);
      matrix.apply(exact, right);
      const lu = new SparseLu(pool, matrix, { active, isSymmetric });
      for (let again = 0; again < 2; again++) lu.refresh();
      lu.apply(right, solved.fill(9));
      solved.forEach((value, slot) => expect(value).toBeCloseTo(exact[slot], 5));
      expect(lu.negativePivots).toBe(5);
    }),
  );

  it('writes from overlapping subdomains only what each owns', () =>
    Pool.with(1, 'double', (pool) => {
      const { matrix, active, exact, right, solved } = problemIn(pool, false);
      matrix.apply(exact, right);
      const [nodes, partOf] = [allNodes(NODES), allNodes(NODES).map((node) => Number(node >= 50))];
      const lu = new SparseLu(pool, matrix, { active, partOf, domains: graphOfRows([nodes, nodes.subarray(50)]) });
      lu.refresh();
      lu.apply(right, solved);
      const errors = solved.map((value, slot) => Math.abs(value - exact[slot]));
      expect(Math.max(...errors.subarray(0, 200))).toBeLessThan(1e-5);
      expect(Math.max(...errors.subarray(200))).toBeGreaterThan(1e-2);
    }));
});

it('parts a grid by as many nodes as it is high', () => {
  const byColumn = allNodes(NODES).sort((a, b) => (a % WIDTH) - (b % WIDTH));
  const { near, cut, far } = new Separators(grid).separate(byColumn, 60);
  expect(cut.length).toBe(HEIGHT);
  expect(near.length + far.length).toBe(NODES - HEIGHT);
  expect(near.some((node) => rowOf(grid, node).some((other) => far.includes(other)))).toBe(false);
});

it('Anderson’s method tames an iteration that diverges, and is quicker on the next problem', () =>
  Pool.with(1, 'double', (pool) => {
    const space = new VectorSpace(pool, 2);
    const gains = [900, 40, 7, 1, 1, 1, 1, 1];
    const anderson = new Anderson(space, 20);
    const [x, change] = [space.create(), space.create()];
    const counts = [1, 2].map((problem) => {
      anderson.beginProblem();
      for (let iteration = 0; ; iteration++) {
        change.set(gains.map((gain, i) => gain * (Math.sin(problem * (i + 1)) - x[i])));
        anderson.observe(change);
        if (space.norm(change) < 1e-4 || iteration === 40) return iteration;
        space.combine([1, 1], [x, anderson.step(1)], x);
      }
    });
    expect(counts[0]).toBeLessThan(20);
    expect(counts[1]).toBeLessThan(counts[0]);
  }));
