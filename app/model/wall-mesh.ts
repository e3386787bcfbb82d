import type { Vec3 } from './vec3.ts';

export const WALL_TISSUES = ['media', 'adventitia', 'lipid', 'calcification', 'clot'] as const;

export type WallTissue = (typeof WALL_TISSUES)[number];

/**
 * Quadratic cells, which may be curved (mm, LPS). A tetrahedron lists its four corners, with a positive volume, and then
 * the middles of edges 01, 12, 20, 03, 13 and 23. A triangle lists three corners and then 01, 12 and 20.
 */
export interface QuadraticMesh {
  points: Float64Array;
  /** Nodes a cell: 10, or 6 for triangles in a plane of constant z. */
  size: 6 | 10;
  cells: Int32Array;
}

/** The cut face of the wall around an opening. */
export interface WallEnd {
  nodes: Int32Array;
  /** Out of the vessel, along it. */
  normal: Vec3;
  /** At each of `nodes`, packed: the unit vector in the end's plane along which the wall was grown. */
  radial: Float64Array;
}

/** All that the solver needs of a wall's shape. */
export interface SolidMesh extends QuadraticMesh {
  /** A place in `WALL_TISSUES` for each cell. */
  tissues: Uint8Array;
  /** Six a cell: unit vectors around the vessel and along it, both in the plane of the wall. */
  directions: Float32Array;
  /** Quadratic triangles on which the blood presses. They face into the wall. */
  inner: Int32Array;
  /** Those of the outer surface, facing out. */
  outer: Int32Array;
  ends: WallEnd[];
}

/** A wall grown on a lumen. */
export interface WallMesh extends SolidMesh {
  /** By node: the node of the inner surface from which it was grown, which is itself on that surface. */
  footOf: Int32Array;
  /** By node: that of the whole wall there (mm). */
  thickness: Float32Array;
  /** By node: the number, from 1, of the aneurysm on which it lies, or 0. */
  sacOf: Uint8Array;
  /** By cell: the number, from 1, of the plaque that it is part of, and of the one that it parts from the blood; or 0. */
  plaqueOf: Uint8Array;
  capOf: Uint8Array;
  /** By cell: 1 where an end's support disturbs the stress. */
  nearEnd: Uint8Array;
}
