import type { Pool } from '../parallel/pool.ts';
import type { BlockMatrix } from './block-matrix.ts';
import { buildGraph, IndexList, invertOrder, rowCount, rowOf, transposeGraph, type Graph } from './graph.ts';
import type { IluPattern } from './ilu-pattern.ts';
import { SubdomainFactors } from './subdomain-factors.ts';

function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/**
 * Eliminates `nodes` by minimum degree, those from `firstConstraint` on last. `visit` gets each pivot's place in `nodes`,
 * and those of the nodes still joined to it, itself included. Links are rows of bits, which suits a few thousand nodes.
 */
function eliminate(
  graph: Graph,
  nodes: Int32Array,
  firstConstraint: number,
  visit: (pivot: number, joined: number[]) => void,
): void {
  const words = (nodes.length + 31) >> 5;
  const links = new Int32Array(nodes.length * words);
  const placeOf = new Map(Array.from(nodes, (node, place) => [node, place]));
  const delay = nodes.map((node) => (node < firstConstraint ? 0 : nodes.length));
  const degrees = delay.slice();
  nodes.forEach((node, place) => {
    for (const neighbour of rowOf(graph, node)) {
      const other = placeOf.get(neighbour);
      if (other === undefined) continue;
      links[place * words + (other >> 5)] |= 1 << other;
      degrees[place]++;
    }
  });
  for (let left = nodes.length; left > 0; left--) {
    let pivot = 0;
    for (let place = 1; place < nodes.length; place++) if (degrees[place] < degrees[pivot]) pivot = place;
    const joined: number[] = [];
    for (let word = 0; word < words; word++) {
      for (let bits = links[pivot * words + word]; bits; bits &= bits - 1)
        joined.push(32 * word + 31 - Math.clz32(bits & -bits));
    }
    for (const other of joined) {
      let degree = delay[other] - 1;
      for (let word = 0; word < words; word++)
        degree += countBits((links[other * words + word] |= links[pivot * words + word]));
      if (other !== pivot) links[other * words + (pivot >> 5)] &= ~(1 << pivot);
      degrees[other] = degree;
    }
    degrees[pivot] = 3 * nodes.length;
    visit(pivot, joined);
  }
}

/** Each subdomain's nodes in an order that keeps its factors sparse, and the whole pattern of those factors. */
function planElimination(graph: Graph, domains: Graph, firstConstraint: number): [Graph, IluPattern] {
  const rows = domains.columns.length;
  const [order, joined] = [new IndexList(), new IndexList()];
  const rowStart = new Int32Array(rows + 1);
  for (let domain = 0; domain < rowCount(domains); domain++) {
    const first = domains.rowStart[domain];
    eliminate(graph, rowOf(domains, domain), firstConstraint, (pivot, others) => {
      for (const other of others) joined.push(first + other);
      order.push(first + pivot);
      rowStart[order.length] = joined.length;
    });
  }
  const position = invertOrder(order.view());
  const transposed = transposeGraph({ rowStart, columns: joined.view().map((place) => position[place]) }, rows);
  const lower = buildGraph(rows, rows, (row, add) => rowOf(transposed, row).subarray(0, -1).forEach(add));
  return [
    { rowStart: domains.rowStart, columns: order.view().map((place) => domains.columns[place]) },
    { lower, upper: transposeGraph(transposed, rows) },
  ];
}

/**
 * A sparse direct solver for each of some disjoint subdomains, the rows of `domains`. The pattern must be symmetric.
 * Nodes are not exchanged to find a pivot, so those with a singular diagonal block must be `firstConstraint` or later.
 */
export const subdomainLu = (
  pool: Pool,
  matrix: BlockMatrix,
  domains: Graph,
  firstConstraint = matrix.rows,
): SubdomainFactors => new SubdomainFactors(pool, matrix, ...planElimination(matrix, domains, firstConstraint));
