import { METRES_PER_MM } from '../../../app/model/scale.ts';
import type { BlockMatrix } from '../../algebra/block-matrix.ts';
import { FACE_RULE, shapeSlopes, shapeValues } from '../../fem/quadratic.ts';
import type { Reals } from '../../parallel/heap.ts';

const POINTS = FACE_RULE.length;
/** By quadrature point and then node. The weights include the reference triangle's area. */
const VALUES = Float64Array.from(FACE_RULE.flatMap(({ at }) => shapeValues(at)));
const WEIGHTED = VALUES.map((value, i) => (value * FACE_RULE[Math.floor(i / 6)].weight) / 2);
const [ALONG, ACROSS] = [0, 1].map((axis) => Float64Array.from(FACE_RULE.flatMap(({ at }) => shapeSlopes(at)[axis])));

/** Where faces lie: at the mesh's points, moved by `share` of a state of four values a node. */
export interface Placement {
  state: Float64Array;
  share: number;
}

/** Integrals over quadratic triangles (SI). */
export class QuadraticFaces {
  readonly faces: Int32Array;
  /** Those of the faces, each once. */
  readonly nodes: Int32Array;
  private readonly points: Float64Array;
  private readonly corners = new Float64Array(18);
  /** At each quadrature point of the face in hand: ∂x/∂ξ, ∂x/∂η and their cross product. */
  private readonly frames = new Float64Array(9 * POINTS);

  constructor(points: Float64Array, faces: Int32Array) {
    this.points = points;
    this.faces = faces;
    this.nodes = Int32Array.from(new Set(faces)).sort();
  }

  /** ∫ N at each node of the mesh. */
  areas(): Float64Array {
    const areas = new Float64Array(this.points.length / 3);
    for (let first = 0; first < this.faces.length; first += 6) {
      this.measure(first);
      for (let q = 0; q < POINTS; q++) {
        const area = Math.hypot(this.frames[9 * q + 6], this.frames[9 * q + 7], this.frames[9 * q + 8]);
        for (let a = 0; a < 6; a++) areas[this.faces[first + a]] += area * WEIGHTED[6 * q + a];
      }
    }
    return areas;
  }

  /** into += factor · ∫ p N n, four values a node; p is 1 if absent. Only faces with a `wanted` node count. */
  addNormals(
    into: Float64Array,
    factor: number,
    pressure?: Float64Array,
    placement?: Placement,
    wanted?: (node: number) => boolean,
  ): void {
    const { faces, frames } = this;
    for (let first = 0; first < faces.length; first += 6) {
      if (wanted && !this.has(first, wanted)) continue;
      this.measure(first, placement);
      for (let q = 0; q < POINTS; q++) {
        const scale = factor * (pressure ? this.valueAt(pressure, first, q) : 1);
        for (let a = 0; a < 6; a++) {
          const share = scale * WEIGHTED[6 * q + a];
          const at = 4 * faces[first + a];
          into[at] += share * frames[9 * q + 6];
          into[at + 1] += share * frames[9 * q + 7];
          into[at + 2] += share * frames[9 * q + 8];
        }
      }
    }
  }

  /** Adds the derivative of −∫ p N n by the displacement: −∫ p Nₐ [v]×, with v = ∂N_b/∂η ∂x/∂ξ − ∂N_b/∂ξ ∂x/∂η. */
  addTurning(
    matrix: BlockMatrix,
    free: Reals,
    pressure: Float64Array,
    state: Float64Array,
    wanted: (node: number) => boolean,
  ): void {
    const { faces, frames } = this;
    const pressures = new Float64Array(POINTS);
    const v = new Float64Array(3);
    for (let first = 0; first < faces.length; first += 6) {
      if (!this.has(first, wanted)) continue;
      this.measure(first, { state, share: 1 });
      for (let q = 0; q < POINTS; q++) pressures[q] = this.valueAt(pressure, first, q);
      for (let pair = 0; pair < 36; pair++) {
        const b = pair % 6;
        const a = (pair - b) / 6;
        const row = faces[first + a];
        for (let i = 0; i < 3; i++) {
          let sum = 0;
          for (let q = 0; q < POINTS; q++)
            sum +=
              pressures[q] *
              WEIGHTED[6 * q + a] *
              (ACROSS[6 * q + b] * frames[9 * q + i] - ALONG[6 * q + b] * frames[9 * q + 3 + i]);
          v[i] = sum;
        }
        const block = matrix.blockAt(row, faces[first + b]);
        for (let i = 0; i < 3; i++) {
          matrix.values[block + 4 * ((i + 1) % 3) + i] += free[4 * row + i] * v[(i + 2) % 3];
          matrix.values[block + 4 * ((i + 2) % 3) + i] -= free[4 * row + i] * v[(i + 1) % 3];
        }
      }
    }
  }

  private has(first: number, wanted: (node: number) => boolean): boolean {
    for (let at = first; at < first + 6; at++) if (wanted(this.faces[at])) return true;
    return false;
  }

  private valueAt(values: Float64Array, first: number, q: number): number {
    let sum = 0;
    for (let a = 0; a < 6; a++) sum += VALUES[6 * q + a] * values[this.faces[first + a]];
    return sum;
  }

  private measure(first: number, placement?: Placement): void {
    const { faces, points, corners, frames } = this;
    for (let a = 0; a < 6; a++) {
      const node = faces[first + a];
      for (let i = 0; i < 3; i++)
        corners[3 * a + i] =
          METRES_PER_MM * points[3 * node + i] + (placement ? placement.share * placement.state[4 * node + i] : 0);
    }
    for (let q = 0, at = 0; q < POINTS; q++, at += 9) {
      for (let i = 0; i < 3; i++) {
        let along = 0;
        let across = 0;
        for (let a = 0; a < 6; a++) {
          along += ALONG[6 * q + a] * corners[3 * a + i];
          across += ACROSS[6 * q + a] * corners[3 * a + i];
        }
        frames[at + i] = along;
        frames[at + 3 + i] = across;
      }
      frames[at + 6] = frames[at + 1] * frames[at + 5] - frames[at + 2] * frames[at + 4];
      frames[at + 7] = frames[at + 2] * frames[at + 3] - frames[at] * frames[at + 5];
      frames[at + 8] = frames[at] * frames[at + 4] - frames[at + 1] * frames[at + 3];
    }
  }
}
