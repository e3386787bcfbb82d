import { METRES_PER_MM } from '../../../app/model/scale.ts';
import { distance, dot, pointAt } from '../../../app/model/vec3.ts';
import { nextHalfEdge, twinHalfEdges } from '../../geometry/topology.ts';
import { complex, magnitude, over, scaled, type Complex } from '../complex.ts';
import type { Boundary } from '../../fem/boundary.ts';

/** Real and imaginary parts at each node of a boundary. */
export interface ComplexField {
  re: Float64Array;
  im: Float64Array;
}

const fieldOf = (size: number): ComplexField => ({ re: new Float64Array(size), im: new Float64Array(size) });

/** Σ aᵢbᵢ, with no conjugate. */
function bilinear(a: ComplexField, b: ComplexField): Complex {
  let [re, im] = [0, 0];
  for (let i = 0; i < a.re.length; i++) {
    re += a.re[i] * b.re[i] - a.im[i] * b.im[i];
    im += a.re[i] * b.im[i] + a.im[i] * b.re[i];
  }
  return complex(re, im);
}

/** y = base + factor · x */
function addMultiple(y: ComplexField, base: ComplexField, factor: Complex, x: ComplexField): void {
  for (let i = 0; i < y.re.length; i++) {
    const re = base.re[i] + factor.re * x.re[i] - factor.im * x.im[i];
    y.im[i] = base.im[i] + factor.re * x.im[i] + factor.im * x.re[i];
    y.re[i] = re;
  }
}

/** Each node's share of the rim's length (m). */
function rimLengths(section: Boundary): Float64Array {
  const { points, triangles } = section;
  const lengths = new Float64Array(section.nodes.length);
  twinHalfEdges(section).forEach((twin, edge) => {
    if (twin >= 0) return;
    const [a, b] = [triangles[edge], triangles[nextHalfEdge(edge)]];
    for (const end of [a, b]) lengths[end] += (METRES_PER_MM * distance(pointAt(points, a), pointAt(points, b))) / 2;
  });
  return lengths;
}

/**
 * Fully developed oscillating flow in a duct of any cross-section: i·k·w − Δw = 1 with ∂w/∂n + (C_τ/μ) w = 0 on the rim, where
 * k = ω/ν. On a circle this is Womersley's profile, and for k = 0 Poiseuille's.
 */
export class DuctProfiles {
  private readonly section: Boundary;
  private readonly free: Uint8Array;
  /** Nine values a face. */
  private readonly stiffness: Float64Array;
  private readonly areas: Float64Array;
  /** The rim's term on the diagonal. */
  private readonly rim: Float64Array;

  /** `friction` is C_τ/μ at each node, read on the rim; ∞ holds a node still. */
  constructor(section: Boundary, friction: Float64Array) {
    const faces = Array.from({ length: section.faceCount }, (_, face) => section.geometryOf(face));
    this.section = section;
    this.free = Uint8Array.from(friction, (value) => Number(value < Infinity));
    // With no friction at all, a steady flow's profile is flat but its size is unbounded.
    const least = 1e-4 / Math.sqrt(section.area);
    this.rim = rimLengths(section).map((length, i) => (this.free[i] ? length * Math.max(least, friction[i]) : 0));
    this.areas = Float64Array.from(faces, ({ area }) => area);
    this.stiffness = Float64Array.from(
      faces.flatMap(({ area, gradients }) => gradients.flatMap((a) => gradients.map((b) => area * dot(a, b)))),
    );
  }

  /** By conjugate orthogonal conjugate gradients, since the matrix is complex symmetric. */
  solve(k: number): ComplexField {
    const size = this.free.length;
    const [solution, residual, preconditioned, direction, image] = Array.from({ length: 5 }, () => fieldOf(size));
    residual.re.set(this.section.areas.map((area, i) => area * this.free[i]));
    const diagonal = this.section.areas.map((area, i) => 0.5 * k * area + this.rim[i]);
    this.section.triangles.forEach((node, corner) => (diagonal[node] += this.stiffness[3 * corner + (corner % 3)]));
    const sizeOf = (): number => residual.re.reduce((sum, re, i) => sum + re * re + residual.im[i] ** 2, 0);
    const target = 1e-12 * sizeOf();
    let product = complex(1);
    for (let iteration = 0; iteration < 20 * size && sizeOf() > target; iteration++) {
      for (let i = 0; i < size; i++) {
        preconditioned.re[i] = residual.re[i] / diagonal[i];
        preconditioned.im[i] = residual.im[i] / diagonal[i];
      }
      const previous = product;
      product = bilinear(residual, preconditioned);
      addMultiple(direction, preconditioned, over(product, previous), direction);
      this.multiply(k, direction, image);
      const length = over(product, bilinear(direction, image));
      if (!Number.isFinite(magnitude(length))) break;
      addMultiple(solution, solution, length, direction);
      addMultiple(residual, residual, scaled(length, -1), image);
    }
    return solution;
  }

  private multiply(k: number, x: ComplexField, y: ComplexField): void {
    const { triangles } = this.section;
    for (let i = 0; i < this.rim.length; i++) {
      y.re[i] = this.rim[i] * x.re[i];
      y.im[i] = this.rim[i] * x.im[i];
    }
    for (let corner = 0; corner < triangles.length; corner++) {
      const row = triangles[corner];
      if (!this.free[row]) continue;
      const face = Math.floor(corner / 3);
      for (let b = 0; b < 3; b++) {
        const column = triangles[3 * face + b];
        const stiffness = this.stiffness[3 * corner + b];
        const mass = (k * this.areas[face]) / (column === row ? 6 : 12);
        y.re[row] += stiffness * x.re[column] - mass * x.im[column];
        y.im[row] += stiffness * x.im[column] + mass * x.re[column];
      }
    }
  }
}
