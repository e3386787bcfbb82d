// The flow's cells hold ∇p·v + μ ∇u : ∇v. These terms on moving facets turn that into the traction that each boundary needs.
// A facet has the tangents x_ξ and x_η; in a plane it is an edge, and x_η is the unit vector along z.
import type { Vec3 } from '../../../../app/model/vec3.ts';
import { FACE_RULE, shapeSlopes, shapeValues } from '../../../fem/quadratic.ts';
import type { FacetLaw } from './facet-terms.ts';

/** An edge is a triangle's side 01, whose nodes are these. */
const SIDE = [0, 1, 3];
const GAUSS = [-1, 0, 1].map((side) => ({ at: (1 + side * Math.sqrt(0.6)) / 2, weight: side ? 5 / 18 : 4 / 9 }));

const RULES = {
  2: GAUSS.map(({ at, weight }) => {
    const onSide = (values: number[]): number[] => SIDE.map((node) => values[node]);
    const place = [1 - at, at, 0];
    return { weight, values: onSide(shapeValues(place)), along: onSide(shapeSlopes(place)[0]), across: [0, 0, 0] };
  }),
  3: FACE_RULE.map(({ at, weight }) => {
    const [along, across] = shapeSlopes(at);
    return { weight: weight / 2, values: shapeValues(at), along, across };
  }),
};

/**
 * ∫ N (−p n + μ ∇uᵀn) on a quadratic facet, which completes the blood's true traction. By continuity
 * ∇uᵀn dA = (u_η × x_ξ − u_ξ × x_η) dξ dη. N is the solid's, so that a uniform pressure leaves a soft solid unstrained.
 */
export function wallTraction(dimensions: 2 | 3, viscosity: number): FacetLaw {
  // x_ξ, x_η, u_ξ and u_η
  const v = new Float64Array(12);
  const crossed = (a: number, b: number, j: number, k: number): number => v[a + j] * v[b + k] - v[a + k] * v[b + j];
  return (x, state, forces) => {
    for (const { weight, values, along, across } of RULES[dimensions]) {
      let pressure = 0;
      for (let a = 0; a < values.length; a++) pressure += values[a] * state[4 * a + 3];
      for (let i = 0; i < 3; i++) {
        v[i] = v[3 + i] = v[6 + i] = v[9 + i] = 0;
        for (let a = 0; a < values.length; a++) {
          v[i] += along[a] * x[4 * a + i];
          v[3 + i] += across[a] * x[4 * a + i];
          v[6 + i] += along[a] * state[4 * a + i];
          v[9 + i] += across[a] * state[4 * a + i];
        }
      }
      if (dimensions === 2) v[5] = 1;
      for (let i = 0; i < dimensions; i++) {
        const j = (i + 1) % 3;
        const k = (i + 2) % 3;
        const force = viscosity * (crossed(9, 0, j, k) - crossed(6, 3, j, k)) - pressure * crossed(0, 3, j, k);
        for (let a = 0; a < values.length; a++) forces[4 * a + i] += weight * values[a] * force;
      }
    }
  };
}

/** ∫ n over a linear facet, whose nodes have four values each. */
export function areaVector(x: Float64Array, dimensions: number): Vec3 {
  if (dimensions === 2) return [x[5] - x[1], x[0] - x[4], 0];
  const part = (j: number, k: number): number =>
    ((x[4 + j] - x[j]) * (x[8 + k] - x[k]) - (x[4 + k] - x[k]) * (x[8 + j] - x[j])) / 2;
  return [part(1, 2), part(2, 0), part(0, 1)];
}

/**
 * ∫ N (P − p) n on a linear facet, which gives μ ∂u/∂n − p n = −P n. Blood that enters brings no momentum along the
 * opening: ρ |u·n| u_τ takes that out, and leaves the normal stress as it is given.
 */
export function openingTraction(dimensions: 2 | 3, density: number, pressure: () => number): FacetLaw {
  return (x, state, forces) => {
    const area = areaVector(x, dimensions);
    const square = area[0] ** 2 + area[1] ** 2 + area[2] ** 2;
    let sum = 0;
    for (let a = 0; a < dimensions; a++) sum += state[4 * a + 3];
    for (let at = 0; at < 4 * dimensions; at += 4) {
      const excess = pressure() - (sum + state[at + 3]) / (dimensions + 1);
      const outflow = area[0] * state[at] + area[1] * state[at + 1] + area[2] * state[at + 2];
      const drag = density * Math.max(0, -outflow);
      for (let i = 0; i < 3; i++)
        forces[at + i] = (excess * area[i] + drag * (state[at + i] - (outflow * area[i]) / square)) / dimensions;
    }
  };
}

/** Gives each node its share of a linear facet's ∫ n, and in its last slot that of the area. */
export const facetAreas =
  (dimensions: 2 | 3): FacetLaw =>
  (x, _state, shares) => {
    const area = areaVector(x, dimensions);
    const own = [...area, Math.hypot(...area)];
    for (let at = 0; at < shares.length; at++) shares[at] = own[at & 3] / dimensions;
  };
