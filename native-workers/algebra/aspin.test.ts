import { describe, expect, it } from 'vitest';
import { Pool } from '../parallel/pool.ts';
import { Aspin, groupApart } from './aspin.ts';
import { allNodes } from './breadth-first.ts';
import { builds, gridGraph, multiply, randomMatrix, relativeMiss, solveDense } from './dense.fixture.ts';
import { graphOfRows, rowCount, rowOf } from './graph.ts';
import { LocalProblems } from './local-problems.ts';
import { solveNewton } from './newton.ts';
import { partitionGraph } from './partition.ts';
import { overlappingSubdomains } from './schwarz.ts';
import { subdomainLu } from './subdomain-lu.ts';
import { VectorSpace } from './vector-space.ts';

function domainsOf(graph, subdomains) {
  const rank = allNodes(rowCount(graph));
  return overlappingSubdomains(graph, {
    subdomains,
    partOf: partitionGraph(graph, rank, subdomains),
    rank,
    overlap: 1,
  });
}

/** A·x + x³ = b, with b chosen so that `exact` solves it. */
function cubicEquations(pool) {
  const { matrix, dense, x } = randomMatrix(pool, 9, 6);
  const linearPart = matrix.values.slice();
  const space = new VectorSpace(pool, matrix.rows);
  const [state, residual] = [space.createState(), space.createState()];
  const leftSide = (point) => multiply(dense, point).map((value, i) => value + point[i] ** 3);
  const exact = Array.from(x, (value) => 3 + value);
  const right = leftSide(exact);
  function assemble(linearisation) {
    residual.set(leftSide(state).map((value, i) => value - right[i]));
    if (!linearisation) return;
    matrix.values.set(linearPart);
    state.forEach((value, i) => (matrix.values[matrix.blockAt(i >> 2, i >> 2) + 5 * (i & 3)] += 3 * value ** 2));
  }
  state.fill(1);
  return { pool, space, matrix, state, residual, free: space.create().fill(1), assemble, exact };
}

describe('the direct solver of subdomains', () => {
  it.each(builds)(
    'matches dense elimination in $precision precision on $threads threads',
    ({ threads, precision, tolerance }) =>
      Pool.with(threads, precision, (pool) => {
        const { matrix, dense, x, y } = randomMatrix(pool, 9, 7);
        const nodes = allNodes(matrix.rows);
        const domains = [nodes.subarray(0, 40), nodes.subarray(45)];
        const factors = subdomainLu(pool, matrix, graphOfRows(domains));
        factors.refresh();
        factors.apply(x, y);
        for (const domain of domains) {
          const within = (values) => values.slice(4 * domain[0], 4 * domain.at(-1) + 4);
          expect(relativeMiss(within(y), solveDense(within(dense).map(within), within(x)))).toBeLessThan(
            10 * tolerance,
          );
        }
      }),
  );

  it('leaves a constraint, which has no pivot of its own, to the last', () =>
    Pool.with(1, 'double', (pool) => {
      const { matrix, x, y } = randomMatrix(pool, 4, 4);
      matrix.values.fill(0, matrix.blockAt(15, 15));
      const factors = subdomainLu(pool, matrix, graphOfRows([allNodes(16).reverse()]), 15);
      factors.refresh();
      factors.apply(x, y);
      const image = pool.heap.reals(64);
      matrix.apply(y, image);
      expect(relativeMiss(image, x)).toBeLessThan(1e-10);
    }));
});

describe('nonlinear Schwarz', () => {
  it('groups every subdomain with others that it does not touch', () => {
    const graph = gridGraph(30, 30);
    const groups = groupApart(graph, domainsOf(graph, 20));
    expect(groups.reduce((count, group) => count + rowCount(group), 0)).toBe(20);
    expect(groups.length).toBeLessThan(10);
    for (const group of groups) {
      const ownerOf = new Map();
      for (let domain = 0; domain < rowCount(group); domain++) {
        const near = [...rowOf(group, domain)].flatMap((node) => [...rowOf(graph, node)]);
        expect(near.filter((node) => ownerOf.has(node))).toEqual([]);
        for (const node of rowOf(group, domain)) ownerOf.set(node, domain);
      }
    }
  });

  it('solves local problems, and moves nothing outside them', () =>
    Pool.with(1, 'double', (pool) => {
      const equations = cubicEquations(pool);
      const domains = graphOfRows([Int32Array.of(0, 1, 9, 10), Int32Array.of(34, 43, 44, 53)]);
      const unsolved = new LocalProblems(equations, domains).solve({ relativeTolerance: 1e-10, maxIterations: 30 });
      expect(unsolved).toBe(0);
      equations.assemble();
      equations.state.forEach((value, slot) => {
        if (domains.columns.includes(slot >> 2)) expect(equations.residual[slot]).toBeCloseTo(0, 7);
        else expect(value).toBe(1);
      });
    }));

  it('finds the root, in steps no longer than its limit', () =>
    Pool.with(2, 'double', (pool) => {
      const equations = cubicEquations(pool);
      const local = { relativeTolerance: 1e-6, maxIterations: 30 };
      const settings = { local, longestStep: 8, restart: 50, maxLinearIterations: 100 };
      const aspin = new Aspin(equations, domainsOf(equations.matrix, 4), settings);
      const states = [];
      const judge = () => void states.push(equations.state.slice());
      expect(solveNewton(aspin, { relativeTolerance: 1e-9, maxIterations: 20, judge }).reason).toBe('converged');
      expect(relativeMiss(equations.state, equations.exact)).toBeLessThan(1e-8);
      expect(Math.hypot(...states[1].map((value, i) => value - states[0][i]))).toBeCloseTo(8, 6);
    }));
});
