import { METRES_PER_MM } from '../../app/model/scale.ts';
import { addScaled, pointAt, type Vec3 } from '../../app/model/vec3.ts';
import { measureCell } from '../fem/cells.ts';

/** The four-point rule, exact for quadratics, as each point's barycentric coordinates. */
const RULE = [0, 1, 2, 3].map((point) =>
  [0, 1, 2, 3].map((a) => (a === point ? 5 + 3 * Math.sqrt(5) : 5 - Math.sqrt(5)) / 20),
);

export interface ExactField {
  /** At a point in metres. */
  value(point: Vec3): number;
  gradient(point: Vec3): Vec3;
}

/** The squares of a P1 field's error, and of its gradient's, integrated over a mesh. */
export function squaredErrors(
  { points, tets }: { points: Float64Array; tets: Int32Array },
  valueAt: (node: number) => number,
  exact: ExactField,
): { value: number; gradient: number } {
  const squares = { value: 0, gradient: 0 };
  const [edge, cell] = [new Float64Array(9), new Float64Array(16)];
  for (let tet = 0; tet < tets.length / 4; tet++) {
    measureCell(points, tets, tet, edge, cell);
    const nodes = [...tets.subarray(4 * tet, 4 * tet + 4)];
    const slope = nodes.reduce<Vec3>((sum, node, a) => addScaled(sum, pointAt(cell, a), valueAt(node)), [0, 0, 0]);
    for (const shape of RULE) {
      const point = nodes.reduce<Vec3>(
        (sum, node, a) => addScaled(sum, pointAt(points, node), METRES_PER_MM * shape[a]),
        [0, 0, 0],
      );
      const miss = nodes.reduce((sum, node, a) => sum + shape[a] * valueAt(node), -exact.value(point));
      squares.value += (cell[12] / 4) * miss ** 2;
      squares.gradient +=
        (cell[12] / 4) * exact.gradient(point).reduce((sum, part, axis) => sum + (part - slope[axis]) ** 2, 0);
    }
  }
  return squares;
}
