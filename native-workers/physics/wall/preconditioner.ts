import { allNodes } from '../../algebra/breadth-first.ts';
import { CoarseSpace } from '../../algebra/coarse-space.ts';
import type { Preconditioner } from '../../algebra/operator.ts';
import { partitionGraph } from '../../algebra/partition.ts';
import { overlappingSubdomains } from '../../algebra/schwarz.ts';
import { planSparseLu, SparseLu } from '../../algebra/sparse-lu.ts';
import { TwoLevel } from '../../algebra/two-level.ts';
import { HEAP_LIMIT_BYTES } from '../../parallel/heap.ts';
import { rigidBodyBasis } from './rigid-bodies.ts';
import type { WallSystem } from './system.ts';

/** The share of the free heap that factors may take. Fronts and Krylov vectors need the rest. */
const FACTOR_SHARE = 0.6;
const MOST_SUBDOMAINS = 256;

export interface WallDecomposition {
  /** If absent, the fewest whose factors fit in memory. One is a direct solve. */
  subdomains?: number;
  overlap?: number;
  coarseSpace?: string;
}

export interface WallPreconditioner {
  preconditioner: Preconditioner;
  /** The local factors in it. */
  schwarz: SparseLu;
  subdomains: number;
  /** About what a refresh costs, in applications. */
  refreshCost: number;
}

/** Restricted additive Schwarz with a direct solver in each subdomain, and a coarse space of their rigid motions. */
export function wallPreconditioner(
  system: WallSystem,
  { subdomains: given, overlap = 2, coarseSpace }: WallDecomposition,
): WallPreconditioner {
  const { pool, matrix, free, shifts, isSymmetric } = system;
  const nodes = allNodes(matrix.rows);
  for (let subdomains = Math.min(given ?? 1, matrix.rows); ; subdomains *= 4) {
    const partOf = partitionGraph(matrix, nodes, subdomains);
    const domains = overlappingSubdomains(matrix, { subdomains, partOf, rank: nodes, overlap });
    const settings = { active: free, isSymmetric, shifts, domains, partOf };
    const plan = planSparseLu(matrix, settings);
    if (!given && subdomains < MOST_SUBDOMAINS && plan.bytes > FACTOR_SHARE * (HEAP_LIMIT_BYTES - pool.heap.usedBytes))
      continue;
    const schwarz = new SparseLu(pool, matrix, settings, plan);
    const coarse =
      subdomains > 1 &&
      coarseSpace !== 'none' &&
      new CoarseSpace(pool, matrix, rigidBodyBasis(system, partOf, subdomains));
    // A sweep reads the factors from memory at about a byte for two of a factorisation's operations.
    const refreshCost = 5 + plan.operations / (4 * plan.bytes + 2 * matrix.values.byteLength);
    return { preconditioner: coarse ? new TwoLevel(coarse, schwarz) : schwarz, schwarz, subdomains, refreshCost };
  }
}
