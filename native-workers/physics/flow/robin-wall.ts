import { norm, pointAt, scale, type Vec3 } from '../../../app/model/vec3.ts';
import type { Boundary } from '../../fem/boundary.ts';
import type { Terms } from './attached.ts';
import type { Equations } from './outlet.ts';
import type { WallLaw } from './problem.ts';

interface RobinNode {
  node: number;
  normal: Vec3;
  /** ‖∫ N n‖, over which the normal velocity carries flow. */
  area: number;
  outerPressure: number;
  /** The scales of the equations along the wall and across it. */
  along: number;
  across: number;
  /** C_τ and C_n times their areas, so scaled. */
  friction: number;
  resistance: number;
}

/**
 * Slip and penetration (Zhang et al., 2025): μ ∂u/∂n − (p − p_outer) n = −C_τ u_τ − C_n u_n n.
 *
 * The normal is interpolated from the vertices, and the integral is taken by the vertex rule. Each node then has one
 * constraint, so no C_n locks the flow along a faceted wall; and as a vertex's normal is ∫ N n, a wall that holds u·n = 0 loses
 * no mass at all. A node's equations are scaled by d/(d + C·A), along the wall and across it, where d is the size of their other
 * terms. Any coefficient, ∞ included, then leaves them of that size, and within single precision.
 */
export class RobinWall implements Terms {
  private readonly equations: Equations;
  private readonly nodes: RobinNode[] = [];

  /** `law` is in the solver's numbering, and `sizeOf` gives d. */
  constructor(equations: Equations, walls: Boundary, law: WallLaw, sizeOf: (node: number) => number) {
    this.equations = equations;
    walls.nodes.forEach((node, i) => {
      if (!equations.free[4 * node]) return;
      const areaVector = pointAt(walls.areaVectors, i);
      const [area, size] = [norm(areaVector), sizeOf(node)];
      const along = size / (size + law.slip[node] * walls.areas[i]);
      const across = size / (size + law.penetration[node] * area);
      const [friction, resistance] = [size * (1 - along), size * (1 - across)];
      this.nodes.push({
        node,
        normal: scale(areaVector, 1 / area),
        area,
        outerPressure: law.outerPressure[node],
        along,
        across,
        friction,
        resistance,
      });
    });
  }

  addTerms(withJacobian: boolean): void {
    const { state, residual, matrix } = this.equations;
    const { values, rowStart } = matrix;
    for (const robin of this.nodes) {
      const { node, normal, area, across, friction, resistance } = robin;
      const at = 4 * node;
      scaleRows(residual, at, robin);
      const outward = normal[0] * state[at] + normal[1] * state[at + 1] + normal[2] * state[at + 2];
      const push = (resistance - friction) * outward - across * area * (state[at + 3] - robin.outerPressure);
      for (let i = 0; i < 3; i++) residual[at + i] += friction * state[at + i] + push * normal[i];
      if (!withJacobian) continue;
      for (let column = 16 * rowStart[node]; column < 16 * rowStart[node + 1]; column += 4)
        scaleRows(values, column, robin);
      const block = matrix.blockAt(node, node);
      for (let i = 0; i < 3; i++) {
        values[block + 5 * i] += friction;
        for (let j = 0; j < 3; j++) values[block + 4 * j + i] += (resistance - friction) * normal[i] * normal[j];
        values[block + 12 + i] -= across * area * normal[i];
      }
    }
  }
}

/** Multiplies the three values from `at` by along · (I − nnᵀ) + across · nnᵀ. */
function scaleRows(values: Float32Array | Float64Array, at: number, { normal, along, across }: RobinNode): void {
  const outward = (across - along) * (normal[0] * values[at] + normal[1] * values[at + 1] + normal[2] * values[at + 2]);
  for (let i = 0; i < 3; i++) values[at + i] = along * values[at + i] + outward * normal[i];
}
