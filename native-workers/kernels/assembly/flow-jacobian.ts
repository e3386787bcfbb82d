// The derivative of the residual, for the cell that `addResidual` has just seen.
import {
  VOLUME,
  carrying,
  convection,
  massOf,
  projection,
  residualShare,
  shareOf,
  density,
  viscosity,
  rateFactor,
  ux,
  uy,
  uz,
  rx,
  ry,
  rz,
  tau,
  kappa,
  divergence,
  uxx,
  uxy,
  uxz,
  uyx,
  uyy,
  uyz,
  uzx,
  uzy,
  uzz,
  excessViscosity,
  tauX,
  tauY,
  tauZ,
} from './flow-residual';
import { add, addTo, BLOCK, madd, multiply, QUAD, quad, Real, REAL, realAt, splat, splatAt, zero } from './lanes';

function blockOf(row: usize, slots: usize, vertex: usize): usize {
  return row + <usize>load<u16>(slots + 2 * vertex) * BLOCK;
}

/** The derivative with the convecting velocity, τ, κ and μ held fixed: one part of one vertex's four blocks. */
export function addPicardRow(
  size: usize,
  cell: usize,
  vertex: usize,
  own: usize,
  row: usize,
  slots: usize,
  part: usize,
  mask: v128,
): void {
  const g = cell + 3 * vertex * REAL;
  const gx = realAt(g, 0),
    gy = realAt(g, 1),
    gz = realAt(g, 2);
  const volume = realAt(cell, VOLUME);
  const mass = density * volume * massOf(size),
    mu = volume * (viscosity + excessViscosity);
  const upwind = volume * tau * (ux * gx + uy * gy + uz * gz);
  const carried = <f64>size * mass + density * upwind,
    swept = convection * mass;
  const momentum = quad(part, 1, 1, 1, 0),
    continuity = quad(part, 0, 0, 0, 1);
  const unitX = multiply(mask, quad(part, 1, 0, 0, 0)),
    unitY = multiply(mask, quad(part, 0, 1, 0, 0));
  const unitZ = multiply(mask, quad(part, 0, 0, 1, 0)),
    unitP = multiply(mask, continuity);
  // Momentum lanes: the transport operator. Continuity lane: ∂r/∂u ÷ ρ. Both are affine in the trial gradient.
  const transport0 = madd(
    momentum,
    splat(rateFactor * carried * shareOf(size)),
    multiply(continuity, splat(rateFactor * shareOf(size))),
  );
  const transportX = madd(
    momentum,
    splat(carried * ux + swept * carrying(own, 0) + mu * gx),
    multiply(continuity, splat(ux)),
  );
  const transportY = madd(
    momentum,
    splat(carried * uy + swept * carrying(own, 1) + mu * gy),
    multiply(continuity, splat(uy)),
  );
  const transportZ = madd(
    momentum,
    splat(carried * uz + swept * carrying(own, 2) + mu * gz),
    multiply(continuity, splat(uz)),
  );
  const leak = multiply(unitP, splat(residualShare * volume * tau));
  const leakX = multiply(leak, splatAt(g)),
    leakY = multiply(leak, splatAt(g + REAL)),
    leakZ = multiply(leak, splatAt(g + 2 * REAL));
  const testX = add(unitX, leakX),
    testY = add(unitY, leakY),
    testZ = add(unitZ, leakZ);
  const gradient = multiply(v128.load(g + part), multiply(mask, momentum));
  const bulk = madd(gradient, splat(volume * kappa), multiply(unitP, splat(volume * shareOf(size))));
  const push = splat(volume * shareOf(size) + upwind),
    lightness = splat(1 / density);
  const pressureX = madd(unitX, push, multiply(leakX, lightness));
  const pressureY = madd(unitY, push, multiply(leakY, lightness));
  const pressureZ = madd(unitZ, push, multiply(leakZ, lightness));
  const ownMass = madd(momentum, splat(rateFactor * mass), transport0);
  for (let other: usize = 0; other < size; other++) {
    const h = cell + 3 * other * REAL;
    const hx = splatAt(h),
      hy = splatAt(h + REAL),
      hz = splatAt(h + 2 * REAL);
    const transport = madd(
      transportX,
      hx,
      madd(transportY, hy, madd(transportZ, hz, other == vertex ? ownMass : transport0)),
    );
    const x = blockOf(row, slots, other) + part,
      y = x + QUAD,
      z = y + QUAD,
      p = z + QUAD;
    v128.store(x, madd(testX, transport, madd(bulk, hx, v128.load(x))));
    v128.store(y, madd(testY, transport, madd(bulk, hy, v128.load(y))));
    v128.store(z, madd(testZ, transport, madd(bulk, hz, v128.load(z))));
    v128.store(p, madd(pressureX, hx, madd(pressureY, hy, madd(pressureZ, hz, v128.load(p)))));
  }
}

/** The derivative of C ∫ N (p − p̄), which is the last entry of each block. */
export function addProjectionRow(size: usize, cell: usize, vertex: usize, row: usize, slots: usize, free: f64): void {
  const mass = free * projection * realAt(cell, VOLUME) * massOf(size);
  for (let other: usize = 0; other < size; other++) {
    const entry = blockOf(row, slots, other) + 15 * REAL;
    store<Real>(entry, <Real>(realAt(entry, 0) + mass * ((other == vertex ? 1.0 : 0.0) - shareOf(size))));
  }
}

function addColumns(block: usize, x: v128, y: v128, z: v128): void {
  addTo(block, x);
  addTo(block + QUAD, y);
  addTo(block + 2 * QUAD, z);
}

/** The derivative through the convecting velocity, τ and κ, which is the same for every trial vertex but the own. */
export function addNewtonRow(
  size: usize,
  cell: usize,
  vertex: usize,
  row: usize,
  slots: usize,
  part: usize,
  mask: v128,
): void {
  const g = cell + 3 * vertex * REAL;
  const gx = realAt(g, 0),
    gy = realAt(g, 1),
    gz = realAt(g, 2);
  const volume = realAt(cell, VOLUME),
    share = shareOf(size) * volume * tau,
    mass = density * volume * massOf(size);
  const along = ux * gx + uy * gy + uz * gz,
    bulk = (kappa * divergence) / tau;
  const weight = multiply(mask, splat(share));
  const throughTau = multiply(
    weight,
    quad(
      part,
      along * rx - bulk * gx,
      along * ry - bulk * gy,
      along * rz - bulk * gz,
      (residualShare * (gx * rx + gy * ry + gz * rz)) / density,
    ),
  );
  const throughTest = multiply(weight, quad(part, rx, ry, rz, 0));
  const momentum = multiply(mask, quad(part, 1, 1, 1, 0));
  const carried = madd(
    momentum,
    splat(mass + share * density * along),
    multiply(weight, quad(part, 0, 0, 0, residualShare)),
  );
  const dx = quad(part, uxx, uyx, uzx, gx * uxx + gy * uyx + gz * uzx);
  const dy = quad(part, uxy, uyy, uzy, gx * uxy + gy * uyy + gz * uzy);
  const dz = quad(part, uxz, uyz, uzz, gx * uxz + gy * uyz + gz * uzz);
  const x = madd(carried, dx, madd(throughTau, splat(tauX), multiply(throughTest, splatAt(g))));
  const y = madd(carried, dy, madd(throughTau, splat(tauY), multiply(throughTest, splatAt(g + REAL))));
  const z = madd(carried, dz, madd(throughTau, splat(tauZ), multiply(throughTest, splatAt(g + 2 * REAL))));
  for (let other: usize = 0; other < size; other++) {
    const own = other == vertex ? multiply(momentum, splat(mass)) : zero();
    addColumns(blockOf(row, slots, other) + part, madd(own, dx, x), madd(own, dy, y), madd(own, dz, z));
  }
}

/** One component of (∇u + ∇uᵀ) g */
function strain(g: usize, axis: usize): f64 {
  const gx = realAt(g, 0),
    gy = realAt(g, 1),
    gz = realAt(g, 2);
  if (axis == 0) return 2 * uxx * gx + (uxy + uyx) * gy + (uxz + uzx) * gz;
  if (axis == 1) return (uxy + uyx) * gx + 2 * uyy * gy + (uyz + uzy) * gz;
  return (uxz + uzx) * gx + (uyz + uzy) * gy + 2 * uzz * gz;
}

/** The derivative of the (μ − μ∞) ∇uᵀ term, and through μ(γ̇) with the given slope. */
export function addThinningRow(
  size: usize,
  cell: usize,
  vertex: usize,
  row: usize,
  slots: usize,
  part: usize,
  mask: v128,
  slope: f64,
): void {
  const g = cell + 3 * vertex * REAL;
  const volume = realAt(cell, VOLUME);
  const stress = multiply(
    multiply(mask, splat(volume * slope)),
    quad(part, strain(g, 0), strain(g, 1), strain(g, 2), 0),
  );
  const excess = multiply(mask, multiply(splat(volume * excessViscosity), quad(part, 1, 1, 1, 0)));
  for (let other: usize = 0; other < size; other++) {
    const h = cell + 3 * other * REAL;
    const transposed = multiply(excess, v128.load(h + part));
    addColumns(
      blockOf(row, slots, other) + part,
      madd(transposed, splatAt(g), multiply(stress, splat(strain(h, 0)))),
      madd(transposed, splatAt(g + REAL), multiply(stress, splat(strain(h, 1)))),
      madd(transposed, splatAt(g + 2 * REAL), multiply(stress, splat(strain(h, 2)))),
    );
  }
}
