import { METRES_PER_MM } from '../../app/model/scale.ts';

/** Triangles in the plane z = 0, laid out as `Cells` takes them: each repeats its first vertex as its fourth. */
export interface TriangleMesh {
  /** In mm, three a node. */
  points: Float64Array;
  tets: Int32Array;
  nodeCount: number;
}

/** A square of side 1 m as equal squares of two triangles each. Nodes are numbered along x, then y. */
export class SquareGrid implements TriangleMesh {
  /** Along a side. */
  readonly squares: number;
  readonly points: Float64Array;
  readonly tets: Int32Array;
  readonly nodeCount: number;

  constructor(squares: number) {
    this.squares = squares;
    this.nodeCount = (squares + 1) ** 2;
    this.points = new Float64Array(3 * this.nodeCount);
    const corners: number[] = [];
    for (let node = 0; node < this.nodeCount; node++) {
      const [i, j] = this.indicesOf(node);
      this.points.set([i / squares / METRES_PER_MM, j / squares / METRES_PER_MM], 3 * node);
      if (i === squares || j === squares) continue;
      const above = node + squares + 1;
      corners.push(node, node + 1, above, node, node + 1, above + 1, above, node + 1);
    }
    this.tets = Int32Array.from(corners);
  }

  indicesOf(node: number): [number, number] {
    return [node % (this.squares + 1), Math.floor(node / (this.squares + 1))];
  }

  /** The four nodes around a point (m), in ascending order, with their bilinear weights. */
  around(x: number, y: number): { node: number; weight: number }[] {
    const { squares } = this;
    const [i, j] = [x, y].map((place) => Math.min(Math.floor(place * squares), squares - 1));
    return [j, j + 1].flatMap((row) =>
      [i, i + 1].map((column) => ({
        node: column + (squares + 1) * row,
        weight: (1 - Math.abs(x * squares - column)) * (1 - Math.abs(y * squares - row)),
      })),
    );
  }
}
