import { pointAt, type Vec3 } from '../../../../app/model/vec3.ts';
import type { QuadraticMesh } from '../../../../app/model/wall-mesh.ts';
import { EDGES } from '../../../fem/quadratic.ts';
import { edgeKey } from '../../../geometry/topology.ts';
import { stackPrisms, sweptSide } from '../../../meshing/mesh-builder.ts';

/** Copies of a plane's points, evenly spaced through a slab from z = 0 to `depth` (mm). */
export const stackedPoints = (points: Float64Array, copies: number, depth: number): Float64Array =>
  new Float64Array(copies * points.length).map((_, i) =>
    i % 3 === 2 ? (depth * Math.floor(i / points.length)) / (copies - 1) : points[i % points.length],
  );

/** The values of a plane's nodes at those of its slab. In three dimensions, where `length` is their own, a copy. */
export const throughSlab = (values: ArrayLike<number>, length: number): Float32Array =>
  new Float32Array(length).map((_, i) => values[i % values.length]);

/** Quadratic triangles drawn out into three quadratic tetrahedra each, on three copies of their nodes. */
export class QuadraticSlab {
  readonly mesh: QuadraticMesh;
  /** By quadrature point: that of the triangle which is nearest. */
  readonly samples: number[] = [];
  private readonly count: number;
  private readonly middles = new Map<number, number>();

  constructor({ points, cells }: QuadraticMesh, depth: number) {
    this.count = points.length / 3;
    const tets: number[] = [];
    for (let first = 0; first < cells.length; first += 6) {
      const corners = pointAt(cells, first / 3);
      EDGES[6].forEach(([a, b], edge) => this.middles.set(edgeKey(corners[a], corners[b]), cells[first + 3 + edge]));
      stackPrisms(corners, 1, this.at, (a, b, c, d) => {
        tets.push(...this.withMiddles([a, b, c, d], 10));
        this.samples.push(...[a, b, c, d].map((node) => first / 2 + corners.indexOf(node % this.count)));
      });
    }
    this.mesh = { points: stackedPoints(points, 3, depth), size: 10, cells: Int32Array.from(tets) };
  }

  /** The quadratic triangles over quadratic edges, facing to their right. */
  sidesOver(edges: Int32Array): Int32Array {
    const sides: Vec3[] = [];
    for (let first = 0; first < edges.length; first += 3)
      sides.push(...sweptSide(edges[first], edges[first + 1], 1, this.at));
    return Int32Array.from(sides.flatMap((corners) => this.withMiddles(corners, 6)));
  }

  private readonly at = (node: number, level: number): number => node + 2 * level * this.count;

  private withMiddles(corners: number[], size: 6 | 10): number[] {
    const between = (p: number, q: number): number => {
      const [a, b] = [p % this.count, q % this.count];
      return (a === b ? a : this.middles.get(edgeKey(a, b))!) + (p - a + q - b) / 2;
    };
    return [...corners, ...EDGES[size].map(([a, b]) => between(corners[a], corners[b]))];
  }
}
