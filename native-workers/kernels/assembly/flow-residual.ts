// One cell's residual of stabilised P1-P1 Navier-Stokes (Liu, Qi and Cai, 2023), with g = ∇N of the test vertex:
//   momentum    ∫ N (ρ(u̇ + u·∇u) + ∇p) + V (μ ∇u + (μ − μ∞) ∇uᵀ) g + V τ (ū·g) r + V κ (∇·u) g
//   continuity  ∫ N ∇·u + V (τ/ρ) g·r
// where r = ρ(u̇ + u·∇u) + ∇p at the centroid, τ = (4/Δt² + ū·Gū + 36 ν² G:G)^−½ and κ = ρ / (8 τ tr G).
// With pressure projection (Zhang et al., 2025), C ∫ N (p − p̄) takes the place of the continuity equation's second term.
// `size` is 4 for a tetrahedron and 3 for a triangle, which repeats its first vertex with a zero gradient. It is a
// constant in each kernel.
// On a moving mesh the convecting velocity is relative to the mesh, and u̇ is taken at a node as it moves (ALE).
// The pressure is not integrated by parts, so the residual at a wall node is the viscous force alone.
import { doubleAt, indexAt, REAL, realAt } from './lanes';

// A cell's geometry is one block: ∇N of its four vertices, then V, tr G and G:G.
export const VOLUME: usize = 12,
  METRIC_TRACE: usize = 13,
  METRIC_SQUARE: usize = 14;

// Globals belong to one thread's instance. First the settings, in the order of `FlowCoefficients`:
export let density: f64, viscosity: f64, rateFactor: f64, timeScale: f64;
export let viscosityRise: f64, relaxationTime: f64, powerIndex: f64, transitionIndex: f64;
/** 1 for Navier-Stokes, and 0 for Stokes. */
export let convection: f64;
/** C, and 1 if that is 0. */
export let projection: f64, residualShare: f64;
/** From a node's state to its mesh velocity, in bytes; 0 where the mesh is still. */
let toMeshVelocity: usize;
// then the current cell. `uxy` is ∂u_x/∂y.
export let ux: f64, uy: f64, uz: f64, rx: f64, ry: f64, rz: f64, tau: f64, kappa: f64, divergence: f64;
export let uxx: f64, uxy: f64, uxz: f64, uyx: f64, uyy: f64, uyz: f64, uzx: f64, uzy: f64, uzz: f64;
export let excessViscosity: f64, viscositySlope: f64;
/** ∂τ/∂ū ÷ τ */
export let tauX: f64, tauY: f64, tauZ: f64;

/** ∫ N ÷ V */
export function shareOf(size: usize): f64 {
  return size == 4 ? 0.25 : 1.0 / 3.0;
}

/** ∫ NᵢNⱼ ÷ V for i ≠ j */
export function massOf(size: usize): f64 {
  return size == 4 ? 0.05 : 1.0 / 12.0;
}

/** The velocity that carries momentum past a node of the mesh, which may move. `own` is the node's state. */
export function carrying(own: usize, axis: usize): f64 {
  return toMeshVelocity ? doubleAt(own, axis) - doubleAt(own + toMeshVelocity, axis) : doubleAt(own, axis);
}

function pair(value: f64): v128 {
  return f64x2.splat(value);
}

/** a·x + b·y + c·z + rest, on pairs of doubles. */
function mix(a: f64, x: v128, b: f64, y: v128, c: f64, z: v128, rest: v128): v128 {
  return f64x2.relaxed_madd(pair(a), x, f64x2.relaxed_madd(pair(b), y, f64x2.relaxed_madd(pair(c), z, rest)));
}

function low(value: v128): f64 {
  return f64x2.extract_lane(value, 0);
}

function high(value: v128): f64 {
  return f64x2.extract_lane(value, 1);
}

function meanOf(size: usize, a: usize, b: usize, c: usize, d: usize): v128 {
  const rest = size == 4 ? f64x2.add(v128.load(c), v128.load(d)) : v128.load(c);
  return f64x2.mul(pair(shareOf(size)), f64x2.add(f64x2.add(v128.load(a), v128.load(b)), rest));
}

/** One pair of fields differentiated along `axis`, from its differences to vertex 0, so that a constant gives 0. */
function derivative(cell: usize, axis: usize, first: v128, second: v128, third: v128): v128 {
  return mix(realAt(cell, 3 + axis), first, realAt(cell, 6 + axis), second, realAt(cell, 9 + axis), third, pair(0));
}

/** Carreau-Yasuda: μ − μ∞ = (μ₀ − μ∞)(1 + (λγ̇)ᵃ)^((n−1)/a). `viscositySlope` is (dμ/dγ̇)/γ̇. */
function thinWithShear(): void {
  const xy = uxy + uyx,
    xz = uxz + uzx,
    yz = uyz + uzy;
  const rateSquared = 2 * (uxx * uxx + uyy * uyy + uzz * uzz) + xy * xy + xz * xz + yz * yz + 1e-30;
  const scaled = relaxationTime * relaxationTime * rateSquared;
  const power = transitionIndex == 2 ? scaled : Math.pow(scaled, transitionIndex / 2);
  excessViscosity = viscosityRise * Math.pow(1 + power, (powerIndex - 1) / transitionIndex);
  viscositySlope = (excessViscosity * (powerIndex - 1) * power) / ((1 + power) * rateSquared);
}

function stabilise(cell: usize): void {
  let squares: f64 = 0,
    x: f64 = 0,
    y: f64 = 0,
    z: f64 = 0;
  for (let g = cell; g < cell + 12 * REAL; g += 3 * REAL) {
    const along = ux * realAt(g, 0) + uy * realAt(g, 1) + uz * realAt(g, 2);
    squares += along * along;
    x += along * realAt(g, 0);
    y += along * realAt(g, 1);
    z += along * realAt(g, 2);
  }
  const kinematic = viscosity / density;
  const rate = Math.sqrt(timeScale + 2 * squares + 36 * kinematic * kinematic * realAt(cell, METRIC_SQUARE));
  tau = 1 / rate;
  kappa = (density * rate) / (8 * realAt(cell, METRIC_TRACE));
  tauX = -2 * tau * tau * x;
  tauY = -2 * tau * tau * y;
  tauZ = -2 * tau * tau * z;
}

/** Sets the cell's globals and adds its residual. A node's state is two pairs: (u_x, u_y) and (u_z, p). */
export function addResidual(
  size: usize,
  cell: usize,
  corners: usize,
  state: usize,
  history: usize,
  residual: usize,
  first: usize,
  last: usize,
): void {
  const n0 = indexAt(corners, 0) << 5,
    n1 = indexAt(corners, 1) << 5,
    n2 = indexAt(corners, 2) << 5,
    n3 = indexAt(corners, 3) << 5;
  const a0 = v128.load(state + n0),
    b0 = v128.load(state + n0, 16);
  const a1 = f64x2.sub(v128.load(state + n1), a0),
    b1 = f64x2.sub(v128.load(state + n1, 16), b0);
  const a2 = f64x2.sub(v128.load(state + n2), a0),
    b2 = f64x2.sub(v128.load(state + n2, 16), b0);
  const a3 = f64x2.sub(v128.load(state + n3), a0),
    b3 = f64x2.sub(v128.load(state + n3, 16), b0);
  const ax = derivative(cell, 0, a1, a2, a3),
    ay = derivative(cell, 1, a1, a2, a3),
    az = derivative(cell, 2, a1, a2, a3);
  const bx = derivative(cell, 0, b1, b2, b3),
    by = derivative(cell, 1, b1, b2, b3),
    bz = derivative(cell, 2, b1, b2, b3);
  const meanA = f64x2.relaxed_madd(pair(shareOf(size)), f64x2.add(f64x2.add(a1, a2), a3), a0);
  const meanB = f64x2.relaxed_madd(pair(shareOf(size)), f64x2.add(f64x2.add(b1, b2), b3), b0);
  ux = convection * low(meanA);
  uy = convection * high(meanA);
  uz = convection * low(meanB);
  if (toMeshVelocity) {
    const mesh = state + toMeshVelocity;
    const driftA = meanOf(size, mesh + n0, mesh + n1, mesh + n2, mesh + n3);
    ux -= convection * low(driftA);
    uy -= convection * high(driftA);
    uz -= convection * low(meanOf(size, mesh + n0 + 16, mesh + n1 + 16, mesh + n2 + 16, mesh + n3 + 16));
  }
  uxx = low(ax);
  uxy = low(ay);
  uxz = low(az);
  uyx = high(ax);
  uyy = high(ay);
  uyz = high(az);
  uzx = low(bx);
  uzy = low(by);
  uzz = low(bz);
  divergence = uxx + uyy + uzz;
  stabilise(cell);
  if (viscosityRise != 0) thinWithShear();

  // u̇ = rateFactor · u + history
  const pastA = meanOf(size, history + n0, history + n1, history + n2, history + n3);
  const pastB = meanOf(size, history + n0 + 16, history + n1 + 16, history + n2 + 16, history + n3 + 16);
  const accelerationA = mix(ux, ax, uy, ay, uz, az, f64x2.relaxed_madd(pair(rateFactor), meanA, pastA));
  const accelerationZ = low(mix(ux, bx, uy, by, uz, bz, f64x2.relaxed_madd(pair(rateFactor), meanB, pastB)));
  const pressureA = f64x2(high(bx), high(by));
  const strongA = f64x2.relaxed_madd(pair(density), accelerationA, pressureA);
  rx = low(strongA);
  ry = high(strongA);
  rz = density * accelerationZ + high(bz);

  // Fluxes, which multiply g, and the part of the source that all four vertices share.
  const volume = realAt(cell, VOLUME);
  const mu = volume * (viscosity + excessViscosity),
    excess = volume * excessViscosity;
  const upwind = volume * tau,
    bulk = volume * kappa * divergence,
    leak = (residualShare * upwind) / density;
  const fluxAx = mix(mu, ax, upwind * ux, strongA, excess, f64x2(uxx, uxy), f64x2(bulk, 0));
  const fluxAy = mix(mu, ay, upwind * uy, strongA, excess, f64x2(uyx, uyy), f64x2(0, bulk));
  const fluxAz = mix(mu, az, upwind * uz, strongA, excess, f64x2(uzx, uzy), pair(0));
  const fluxBx = f64x2(mu * uzx + upwind * ux * rz + excess * uxz, leak * rx);
  const fluxBy = f64x2(mu * uzy + upwind * uy * rz + excess * uyz, leak * ry);
  const fluxBz = f64x2(mu * uzz + upwind * uz * rz + excess * uzz + bulk, leak * rz);
  const mass = density * volume * massOf(size),
    shared = <f64>size * mass,
    share = volume * shareOf(size);
  const sharedA = f64x2.relaxed_madd(pair(shared), accelerationA, f64x2.mul(pair(share), pressureA));
  const sharedB = f64x2(shared * accelerationZ + share * high(bz), share * divergence);
  const massB = f64x2(mass, 0);

  for (let vertex: usize = 0; vertex < size; vertex++) {
    const node = indexAt(corners, vertex);
    if (node < first || node >= last) continue;
    const at = node << 5;
    const vx = convection * carrying(state + at, 0),
      vy = convection * carrying(state + at, 1),
      vz = convection * carrying(state + at, 2);
    const ownA = mix(
      vx,
      ax,
      vy,
      ay,
      vz,
      az,
      f64x2.relaxed_madd(pair(rateFactor), v128.load(state + at), v128.load(history + at)),
    );
    const ownB = mix(
      vx,
      bx,
      vy,
      by,
      vz,
      bz,
      f64x2.relaxed_madd(pair(rateFactor), v128.load(state + at, 16), v128.load(history + at, 16)),
    );
    const g = cell + 3 * vertex * REAL;
    const gx = realAt(g, 0),
      gy = realAt(g, 1),
      gz = realAt(g, 2);
    const sumA = mix(gx, fluxAx, gy, fluxAy, gz, fluxAz, f64x2.relaxed_madd(pair(mass), ownA, sharedA));
    const sumB = mix(gx, fluxBx, gy, fluxBy, gz, fluxBz, f64x2.relaxed_madd(massB, ownB, sharedB));
    v128.store(residual + at, f64x2.add(v128.load(residual + at), sumA));
    v128.store(residual + at, f64x2.add(v128.load(residual + at, 16), sumB), 16);
    if (projection == 0) continue;
    const excessPressure = doubleAt(state + at, 3) - high(meanB);
    store<f64>(residual + at, doubleAt(residual + at, 3) + projection * volume * massOf(size) * excessPressure, 24);
  }
}

export function readCoefficients(coefficients: usize): void {
  density = doubleAt(coefficients, 0);
  viscosity = doubleAt(coefficients, 1);
  rateFactor = doubleAt(coefficients, 2);
  timeScale = doubleAt(coefficients, 3);
  viscosityRise = doubleAt(coefficients, 4);
  relaxationTime = doubleAt(coefficients, 5);
  powerIndex = doubleAt(coefficients, 6);
  transitionIndex = doubleAt(coefficients, 7);
  convection = doubleAt(coefficients, 8);
  projection = doubleAt(coefficients, 9);
  toMeshVelocity = <usize>doubleAt(coefficients, 10);
  residualShare = projection == 0 ? 1 : 0;
  excessViscosity = 0;
}
