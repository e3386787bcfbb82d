import { pointAt, type Vec3 } from '../../../app/model/vec3.ts';
import type { WallEnd } from '../../../app/model/wall-mesh.ts';
import type { BlockMatrix } from '../../algebra/block-matrix.ts';
import { rowOf } from '../../algebra/graph.ts';
import type { Reals } from '../../parallel/heap.ts';

/** A node that moves only along these orthonormal directions; with none it is clamped. A node has one support at most. */
export interface Support {
  node: number;
  directions: Vec3[];
}

/** An `axial` end is held along the vessel and around it, which also stops it from drifting, and is free to widen. */
export const endSupports = (ends: WallEnd[], kind: 'axial' | 'clamped'): Support[] =>
  ends.flatMap(({ nodes, radial }) =>
    Array.from(nodes, (node, i) => ({ node, directions: kind === 'axial' ? [pointAt(radial, i)] : [] })),
  );

/**
 * Supports along the axes take slots out of `free`. For the others, with the projection Π on a node's directions,
 * r ← Π r + k (I − Π) u and K ← Π K Π + k (I − Π), which keeps K symmetric.
 */
export class Supports {
  private readonly oblique: { node: number; projection: number[]; stiffness: number }[] = [];

  /** `stiffnessAt` gives k: about a node's diagonal entry. */
  constructor(supports: Support[], free: Reals, stiffnessAt: (node: number) => number) {
    for (const { node, directions } of supports) {
      const projection = Array.from({ length: 9 }, (_, n) =>
        directions.reduce((sum, d) => sum + d[n % 3] * d[Math.floor(n / 3)], 0),
      );
      if (projection.some((value, n) => n % 4 && Math.abs(value) > 1e-12))
        this.oblique.push({ node, projection, stiffness: stiffnessAt(node) });
      else for (let i = 0; i < 3; i++) free[4 * node + i] *= Math.round(projection[4 * i]);
    }
  }

  get obliqueNodes(): number[] {
    return this.oblique.map(({ node }) => node);
  }

  /** Changes only the `wanted` rows. */
  impose(
    state: Float64Array,
    residual: Float64Array,
    matrix: BlockMatrix | undefined,
    wanted: (node: number) => boolean,
  ): void {
    for (const { node, projection, stiffness } of this.oblique) {
      if (wanted(node)) {
        for (let at = 4 * node; at < 4 * node + 3; at++) residual[at] -= stiffness * state[at];
        project(projection, residual, 4 * node, 1);
        for (let at = 4 * node; at < 4 * node + 3; at++) residual[at] += stiffness * state[at];
      }
      if (!matrix) continue;
      for (const other of rowOf(matrix, node)) {
        const [inRow, inColumn] = [matrix.blockAt(node, other), matrix.blockAt(other, node)];
        if (wanted(node)) for (let n = 0; n < 4; n++) project(projection, matrix.values, inRow + 4 * n, 1);
        if (wanted(other)) for (let n = 0; n < 4; n++) project(projection, matrix.values, inColumn + n, 4);
      }
    }
    for (const { node, projection, stiffness } of matrix ? this.oblique.filter(({ node }) => wanted(node)) : []) {
      const block = matrix!.blockAt(node, node);
      projection.forEach(
        (value, n) => (matrix!.values[block + n + Math.floor(n / 3)] += stiffness * (Number(n % 4 === 0) - value)),
      );
    }
  }
}

function project(projection: number[], values: Reals, first: number, step: number): void {
  const [x, y, z] = [values[first], values[first + step], values[first + 2 * step]];
  for (let i = 0; i < 3; i++)
    values[first + i * step] = projection[3 * i] * x + projection[3 * i + 1] * y + projection[3 * i + 2] * z;
}
