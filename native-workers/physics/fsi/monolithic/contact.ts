import { METRES_PER_MM } from '../../../../app/model/scale.ts';
import { cornerCount } from '../../../fem/quadratic.ts';
import { pointStride } from '../../../fem/quadratic-geometry.ts';
import { shearModulus } from '../../wall/laws.ts';
import type { WallSystem } from '../../wall/system.ts';
import type { Plane } from './constraints.ts';

/** The barrier's pressure, as a share of the solid's shear modulus. */
const FIRMNESS = 0.01;

/**
 * Keeps a film of blood between a solid and its mirror image, since no mesh survives their touching. A node at a distance
 * s within the gap g is pushed back by F (g − s)² / (g s). Nodes that begin within the gap are left alone.
 */
export class PlaneContact {
  private readonly wall: WallSystem;
  private readonly gap: number;
  /** `start` is signed (m). */
  private readonly nodes: { slot: number; start: number; force: number }[];

  /** `gap` is in mm. */
  constructor(wall: WallSystem, planes: Plane[], gap: number) {
    const { points, size, cells } = wall.problem.mesh;
    const corners = cornerCount(size);
    const forces = new Float64Array(points.length / 3);
    cells.forEach((node, at) => {
      const cell = Math.floor(at / size);
      const area = wall.cells.points[corners * pointStride(size) * cell] ** ((corners - 2) / (corners - 1));
      forces[node] = FIRMNESS * shearModulus(wall.cells.materialOf(cell)) * area;
    });
    this.wall = wall;
    this.gap = METRES_PER_MM * gap;
    this.nodes = planes
      .flatMap(({ axis, place }) =>
        Array.from(forces, (force, node) => ({
          slot: 4 * node + axis,
          start: METRES_PER_MM * (points[3 * node + axis] - place),
          force,
        })),
      )
      .filter(({ slot, start }) => wall.free[slot] && Math.abs(start) >= this.gap);
  }

  addTerms(withJacobian: boolean): void {
    const { gap } = this;
    const { state, residual, matrix } = this.wall;
    for (const { slot, start, force } of this.nodes) {
      const side = Math.sign(start);
      const distance = side * (start + state[slot]);
      if (distance >= gap) continue;
      residual[slot] -= distance > 0 ? (side * force * (gap - distance) ** 2) / (gap * distance) : NaN;
      if (withJacobian)
        matrix.values[matrix.blockAt(slot >> 2, slot >> 2) + 5 * (slot & 3)] +=
          (force * ((gap / distance) ** 2 - 1)) / gap;
    }
  }
}
