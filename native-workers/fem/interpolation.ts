import { pointAt } from '../../app/model/vec3.ts';
import type { QuadraticMesh } from '../../app/model/wall-mesh.ts';
import { shapeValues } from './quadratic.ts';
import { QuadraticLocator } from './quadratic-locator.ts';

/** Polynomials are continued at most this far beyond a cell, in barycentric terms. Farther points take the value there. */
const FARTHEST = 1;

/** The sparse matrix that takes values at a quadratic mesh's nodes to any points. It extrapolates to those just outside. */
export class Interpolation {
  /** Entries a row; there is a row for each point. */
  readonly size: number;
  readonly nodes: Int32Array;
  readonly weights: Float64Array;

  /** `points` are packed x, y, z. */
  constructor(mesh: QuadraticMesh, points: Float64Array) {
    const size = (this.size = mesh.size);
    const locator = new QuadraticLocator(mesh);
    this.nodes = new Int32Array((size * points.length) / 3);
    this.weights = new Float64Array(this.nodes.length);
    for (let row = 0; row < points.length / 3; row++) {
      const { cell, at } = locator.locate(pointAt(points, row));
      const center = 1 / at.length;
      const kept = Math.min(1, (center + FARTHEST) / Math.abs(center - Math.min(...at)));
      this.nodes.set(mesh.cells.subarray(size * cell, size * (cell + 1)), size * row);
      this.weights.set(shapeValues(at.map((share) => center + kept * (share - center))), size * row);
    }
  }

  /** Both the values and the result are packed, `width` a node or point. */
  apply(values: ArrayLike<number>, width = 1): Float64Array {
    const { size, nodes, weights } = this;
    const result = new Float64Array((width * nodes.length) / size);
    for (let entry = 0; entry < nodes.length; entry++) {
      const first = width * Math.floor(entry / size);
      for (let i = 0; i < width; i++) result[first + i] += weights[entry] * values[width * nodes[entry] + i];
    }
    return result;
  }
}
