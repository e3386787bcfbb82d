// One point of a discontinuous Galerkin cell: its basis, and its fluids' mobilities. s is the injected fluid's saturation.
import { doubleAt } from './lanes';

// A point's record. Mobilities are each followed by their derivative by s: λ of the injected fluid, of the resident one, and
// the capillary diffusivity d = |p_c′| λᵢλᵣ/λ. Then come the fields, and for 12 basis functions ψ, ∇ψ by axis and a flux of each.
export const INJECTED: usize = 0,
  RESIDENT: usize = 2,
  DIFFUSIVITY: usize = 4,
  PRESSURE: usize = 6,
  SATURATION: usize = 7;
export const VALUES: usize = 64,
  SLOPES: usize = 160,
  FLUXES: usize = 448,
  POINT_BYTES: usize = 544;
/** Between the axes of `SLOPES`. */
export const AXIS: usize = 96;

/** Basis functions a field, and the rows of four that they fill. */
export let functions: usize, quads: usize;
let injectedFluidity: f64,
  residentFluidity: f64,
  lowest: f64,
  perSpan: f64,
  exponent: f64,
  capillary: f64,
  injectedCeiling: f64,
  residentCeiling: f64,
  injectedWets: bool;

export function set(record: usize, index: usize, value: f64): void {
  store<f64>(record + (index << 3), value);
}

/** `fluids` is described in physics/two-phase/system.ts. */
export function readFluids(degree: usize, fluids: usize): void {
  functions = degree == 1 ? 4 : 10;
  quads = (functions + 3) >> 2;
  injectedFluidity = 1 / doubleAt(fluids, 0);
  residentFluidity = 1 / doubleAt(fluids, 1);
  lowest = doubleAt(fluids, 2);
  perSpan = 1 / (1 - lowest - doubleAt(fluids, 3));
  exponent = doubleAt(fluids, 4);
  capillary = doubleAt(fluids, 5);
  injectedWets = doubleAt(fluids, 6) != 0;
  injectedCeiling = doubleAt(fluids, 12);
  residentCeiling = doubleAt(fluids, 13);
}

/** x^(β − 1), or 0 where the fluid is all but absent: traces ahead of a front would underflow. */
function lowerPower(x: f64): f64 {
  return x <= 1e-12 ? 0 : exponent == 2 ? x : Math.pow(x, exponent - 1);
}

/** k_r = s_e^β and p_c = −B ln s_e of the wetting fluid. Each fluid's s_e stops at its ceiling. */
export function findMobilities(point: usize, saturation: f64): void {
  const scaled = (saturation - lowest) * perSpan,
    own = min(scaled, injectedCeiling),
    other = min(1 - scaled, residentCeiling);
  const injected = injectedFluidity * lowerPower(own),
    resident = residentFluidity * lowerPower(other);
  set(point, INJECTED, injected * own);
  set(point, INJECTED + 1, own == injectedCeiling ? 0 : injected * exponent * perSpan);
  set(point, RESIDENT, resident * other);
  set(point, RESIDENT + 1, other == residentCeiling ? 0 : -resident * exponent * perSpan);
  if (capillary == 0) {
    set(point, DIFFUSIVITY, 0);
    set(point, DIFFUSIVITY + 1, 0);
    return;
  }
  const total = injected * own + resident * other,
    wetting = injectedWets ? own : other;
  const diffusivity = (capillary * perSpan * injected * resident * (1 - wetting)) / total;
  set(point, DIFFUSIVITY, diffusivity);
  const growth = exponent * (1 / own - 1 / other - (injected - resident) / total) - (injectedWets ? 1 : -1) / wetting;
  set(point, DIFFUSIVITY + 1, diffusivity == 0 ? 0 : diffusivity * growth * perSpan);
}

/** Σ coefficients · weights, over the basis. */
export function expand(coefficients: usize, weights: usize): f64 {
  let sum: f64 = 0;
  for (let i: usize = 0; i < functions; i++) sum += doubleAt(coefficients, i) * doubleAt(weights, i);
  return sum;
}

/** Lagrange's basis, in the order of fem/quadratic.ts, at barycentric coordinates `at`. `state` is the cell's own. */
export function evaluate(point: usize, at: usize, gradients: usize, state: usize): void {
  for (let i: usize = 0; i < 4; i++) {
    const share = doubleAt(at, i),
      slope: f64 = functions == 4 ? 1 : 4 * share - 1;
    set(point + VALUES, i, functions == 4 ? share : share * (2 * share - 1));
    for (let axis: usize = 0; axis < 3; axis++)
      set(point + SLOPES + axis * AXIS, i, slope * doubleAt(gradients, 3 * i + axis));
  }
  for (let i: usize = 4; i < functions; i++) {
    const a: usize = i < 7 ? i - 4 : i - 7,
      b: usize = i < 7 ? (a + 1) % 3 : 3;
    set(point + VALUES, i, 4 * doubleAt(at, a) * doubleAt(at, b));
    for (let axis: usize = 0; axis < 3; axis++)
      set(
        point + SLOPES + axis * AXIS,
        i,
        4 * (doubleAt(at, a) * doubleAt(gradients, 3 * b + axis) + doubleAt(at, b) * doubleAt(gradients, 3 * a + axis)),
      );
  }
  set(point, PRESSURE, expand(state, point + VALUES));
  set(point, SATURATION, expand(state + 32 * quads, point + VALUES));
  findMobilities(point, doubleAt(point, SATURATION));
}

/** Sets each function's flux to ∇ψ·v. */
export function project(point: usize, x: f64, y: f64, z: f64): void {
  for (let i: usize = 0; i < functions; i++)
    set(
      point + FLUXES,
      i,
      x * doubleAt(point + SLOPES, i) +
        y * doubleAt(point + SLOPES + AXIS, i) +
        z * doubleAt(point + SLOPES + 2 * AXIS, i),
    );
}

/** λ, or with `order` 1 its derivative. */
export function totalMobility(point: usize, order: usize): f64 {
  return doubleAt(point, INJECTED + order) + doubleAt(point, RESIDENT + order);
}

/** The derivative of the fractional flow λᵢ/λ. */
export function fractionSlope(point: usize): f64 {
  const total = totalMobility(point, 0);
  return (doubleAt(point, INJECTED + 1) - (doubleAt(point, INJECTED) * totalMobility(point, 1)) / total) / total;
}
