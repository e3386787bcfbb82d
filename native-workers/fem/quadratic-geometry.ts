import { METRES_PER_MM } from '../../app/model/scale.ts';
import { addScaled, cross, dot, normalize, pointAt, type Vec3 } from '../../app/model/vec3.ts';
import type { QuadraticMesh } from '../../app/model/wall-mesh.ts';
import { cellPoints, cornerCount, shapeSlopes } from './quadratic.ts';

/** Values a quadrature point: its weight, and then ∇N of each node. */
export const pointStride = (size: number): number => 1 + 3 * size;

/** Fills `into` for each quadrature point of each cell (SI). A triangle's weight is an area. An inverted cell's is negative. */
export function measureQuadratic({ points, cells, size }: QuadraticMesh, into: Float64Array): void {
  const corners = cornerCount(size);
  const rule = cellPoints(size).map(shapeSlopes);
  const tangents: Vec3[] = [
    [0, 0, 0],
    [0, 0, 0],
    [0, 0, 1],
  ];
  for (let first = 0, at = 0; first < cells.length; first += size) {
    for (const slopes of rule) {
      slopes.forEach((slope, edge) => {
        for (let axis = 0; axis < 3; axis++) {
          let sum = 0;
          for (let a = 0; a < size; a++) sum += slope[a] * points[3 * cells[first + a] + axis];
          tangents[edge][axis] = METRES_PER_MM * sum;
        }
      });
      const duals = tangents.map((_, i) => cross(tangents[(i + 1) % 3], tangents[(i + 2) % 3]));
      const determinant = dot(tangents[0], duals[0]);
      into[at++] = determinant / (corners === 3 ? 6 : 24);
      for (let a = 0; a < size; a++) {
        for (let axis = 0; axis < 3; axis++) {
          let sum = 0;
          for (let edge = 0; edge < slopes.length; edge++) sum += slopes[edge][a] * duals[edge][axis];
          into[at++] = sum / determinant;
        }
      }
    }
  }
}

/** A direction at a cell's middle, as unit vectors at its quadrature points, turned as the cell's own curvature turns it. */
export function carryThroughCell({ points, cells, size }: QuadraticMesh, cell: number, direction: Vec3): Vec3[] {
  const nodes = Array.from(cells.subarray(size * cell, size * (cell + 1)), (node) => pointAt(points, node));
  const tangentsAt = (at: number[]): Vec3[] => [
    ...shapeSlopes(at).map((slopes) =>
      nodes.reduce<Vec3>((sum, node, a) => addScaled(sum, node, slopes[a]), [0, 0, 0]),
    ),
    ...(size === 6 ? [[0, 0, 1] as Vec3] : []),
  ];
  const rule = cellPoints(size);
  const middle = tangentsAt(rule.map(() => 1 / rule.length));
  const shares = middle.map((_, i) => dot(direction, cross(middle[(i + 1) % 3], middle[(i + 2) % 3])));
  return rule.map((at) =>
    normalize(tangentsAt(at).reduce<Vec3>((sum, tangent, i) => addScaled(sum, tangent, shares[i]), [0, 0, 0])),
  );
}

/** The mean of a cell's corners (mm). */
export function cellCenter({ points, cells, size }: QuadraticMesh, cell: number): Vec3 {
  const corners = cells.subarray(size * cell, size * cell + cornerCount(size));
  return corners.reduce<Vec3>((sum, node) => addScaled(sum, pointAt(points, node), 1 / corners.length), [0, 0, 0]);
}
