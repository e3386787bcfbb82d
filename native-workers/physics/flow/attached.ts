import type { OrderedMesh } from '../../fem/solver-order.ts';

/** Gives a fine node a share of a coarse node's velocity, by component, and of its pressure. */
export type AddWeights = (coarseNode: number, velocity: [number, number, number], pressure: number) => void;

/** One family of coarse functions, over all of the mesh or part of it. Its pressure weights sum to 1 at each node. */
export interface BasisPiece {
  /** As `CoarseBasis.labels`, each less than their number. */
  labels: Int32Array;
  weightsAt(node: number, add: AddWeights): void;
}

/** The unknowns of another medium, which are solved with the flow. Their rows follow the outlets'. */
export interface AttachedRows {
  /** The subdomain of each: one of the mesh's, or one of their own `subdomains`, which are numbered after those. */
  partOf: Int32Array;
  subdomains: number;
  /** The blocks that they bring to any row of the matrix, theirs or the flow's. */
  addLinks(row: number, add: (column: number) => void): void;
  /** For each of their slots: the mesh's node whose pressure it follows closely, or −1. It shares that node's coarse functions. */
  follows: Int32Array;
  /** The coarse functions of their other slots, by their own row number: continuous, or constant on clusters. */
  coarsePiece(kind: '0d' | '3d'): BasisPiece;
}

export type Attach = (mesh: OrderedMesh, firstRow: number) => AttachedRows;

/** Part of the equations that is added after the cells'. */
export interface Terms {
  addTerms(withJacobian: boolean): void;
}
