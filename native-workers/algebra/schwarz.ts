import type { Pool } from '../parallel/pool.ts';
import type { BlockMatrix } from './block-matrix.ts';
import { buildGraph, groupByKey, IndexList, rowCount, type Graph } from './graph.ts';
import { iluPattern } from './ilu-pattern.ts';
import { SubdomainFactors } from './subdomain-factors.ts';

export interface Decomposition {
  subdomains: number;
  /** The subdomain that owns each node. */
  partOf: Int32Array;
  /** Each subdomain eliminates its nodes in ascending rank. */
  rank: Int32Array;
  /** Layers of neighbours added around each subdomain. */
  overlap: number;
  /** The k of ILU(k). */
  fill: number;
}

/** Row d lists the nodes of overlapping subdomain d, in the order of elimination. */
export function overlappingSubdomains(
  graph: Graph,
  { subdomains, partOf, rank, overlap }: Omit<Decomposition, 'fill'>,
): Graph {
  const owned = groupByKey(partOf, subdomains);
  const rowStart = new Int32Array(subdomains + 1);
  const nodes = new IndexList();
  const lastDomainWith = new Int32Array(rowCount(graph)).fill(-1);
  for (let domain = 0; domain < subdomains; domain++) {
    const include = (node: number): void => {
      if (lastDomainWith[node] !== domain) nodes.push(node);
      lastDomainWith[node] = domain;
    };
    owned.columns.subarray(owned.rowStart[domain], owned.rowStart[domain + 1]).forEach(include);
    for (let layer = 0, from = rowStart[domain]; layer < overlap; layer++) {
      for (const end = nodes.length; from < end; from++) {
        const node = nodes.values[from];
        for (let entry = graph.rowStart[node]; entry < graph.rowStart[node + 1]; entry++) include(graph.columns[entry]);
      }
    }
    nodes
      .view()
      .subarray(rowStart[domain])
      .sort((a, b) => rank[a] - rank[b]);
    rowStart[domain + 1] = nodes.length;
  }
  return { rowStart, columns: nodes.view() };
}

/** The pattern of diag(Rᵢ A Rᵢᵀ). */
function subdomainMatrices(graph: Graph, domains: Graph): Graph {
  const rows = domains.columns.length;
  const rowOf = new Int32Array(rowCount(graph)).fill(-1);
  let entered = 0;
  return buildGraph(rows, rows, (row, add) => {
    for (; domains.rowStart[entered] <= row; entered++) {
      for (let i = domains.rowStart[entered]; i < domains.rowStart[entered + 1]; i++) rowOf[domains.columns[i]] = i;
    }
    const node = domains.columns[row];
    for (let entry = graph.rowStart[node]; entry < graph.rowStart[node + 1]; entry++) {
      const column = rowOf[graph.columns[entry]];
      if (column >= domains.rowStart[entered - 1]) add(column);
    }
  });
}

/** Restricted additive Schwarz, M⁻¹ = Σ (Rᵢ⁰)ᵀ Aᵢ⁻¹ Rᵢ, with block ILU(k) for each Aᵢ. */
export class RestrictedSchwarz extends SubdomainFactors {
  constructor(pool: Pool, matrix: BlockMatrix, decomposition: Decomposition) {
    const domains = overlappingSubdomains(matrix, decomposition);
    super(pool, matrix, domains, iluPattern(subdomainMatrices(matrix, domains), decomposition.fill));
    for (let domain = 0; domain < decomposition.subdomains; domain++) {
      for (let row = domains.rowStart[domain]; row < domains.rowStart[domain + 1]; row++) {
        this.owned[row] = Number(decomposition.partOf[domains.columns[row]] === domain);
      }
    }
  }
}
