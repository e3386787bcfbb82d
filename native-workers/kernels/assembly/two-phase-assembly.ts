// Incompressible two-phase flow by discontinuous Galerkin and backward Euler, for the global pressure p and the injected
// fluid's saturation s:   ∇·u = q,  u = −K (λ∇p − λᵢ b);     φ ṡ + ∇·uᵢ = qᵢ,  uᵢ = −K (λᵢ (∇p − b) + d ∇s)
// b is (ρᵢ − ρᵣ) g. A thread writes its own cells' rows, so it sees each inner face from both sides. The arrays are
// described in physics/two-phase/system.ts.
import { addDouble } from './front';
import { doubleAt, shareStart } from './lanes';
import { addInnerPoint, addOuterPoint, injectedFlux, openFace, ownFlux, totalFlux } from './two-phase-faces';
import {
  AXIS,
  DIFFUSIVITY,
  evaluate,
  expand,
  FLUXES,
  fractionSlope,
  INJECTED,
  POINT_BYTES,
  PRESSURE,
  project,
  quads,
  readFluids,
  SATURATION,
  set,
  SLOPES,
  totalMobility,
  VALUES,
} from './two-phase-point';
import { addDamping, addDerivative, addResidual, openRows, withJacobian } from './two-phase-rows';

// A cell's record, after ∇λ of its four corners.
const VOLUME: usize = 12,
  POROSITY: usize = 13,
  PERMEABILITY: usize = 14,
  RATE: usize = 23,
  WELL_INDEX: usize = 24,
  WELL_PRESSURE: usize = 25,
  WELL_FRACTION: usize = 26,
  DAMPING: usize = 27;
const CELL_BYTES: usize = 232,
  LINK_BYTES: usize = 40,
  SCRATCH_BYTES: usize = 1280;
const BUOYANCY: usize = 7,
  PENALTY: usize = 10,
  INVERSE_STEP: usize = 11;

/** Row `axis` of K, times v. */
function permeate(cell: usize, axis: usize, v: usize): f64 {
  const row = cell + 8 * (PERMEABILITY + 3 * axis);
  return doubleAt(row, 0) * doubleAt(v, 0) + doubleAt(row, 1) * doubleAt(v, 1) + doubleAt(row, 2) * doubleAt(v, 2);
}

/** a·K v */
function contract(cell: usize, a: usize, v: usize): f64 {
  return (
    doubleAt(a, 0) * permeate(cell, 0, v) +
    doubleAt(a, 1) * permeate(cell, 1, v) +
    doubleAt(a, 2) * permeate(cell, 2, v)
  );
}

/** Storage and wells. A well takes out q = WI λ (p − p_well) − rate, spread through its cell. */
function addSources(
  weight: f64,
  point: usize,
  cell: usize,
  place: usize,
  stored: f64,
  before: usize,
  outflows: usize,
): void {
  const values = point + VALUES,
    share = weight / doubleAt(cell, VOLUME),
    index = share * doubleAt(cell, WELL_INDEX);
  const drawdown = doubleAt(point, PRESSURE) - doubleAt(cell, WELL_PRESSURE),
    mobility = totalMobility(point, 0);
  const total = index * mobility * drawdown - share * doubleAt(cell, RATE);
  const fraction = total > 0 ? doubleAt(point, INJECTED) / mobility : doubleAt(cell, WELL_FRACTION);
  addDouble(outflows, total);
  addDouble(outflows + 8, fraction * total);
  addResidual(0, total, values, 0, values);
  addResidual(1, fraction * total + stored * (doubleAt(point, SATURATION) - expand(before, values)), values, 0, values);
  if (!withJacobian) return;
  const bySaturation = index * totalMobility(point, 1) * drawdown;
  addDerivative(
    1,
    place,
    1,
    values,
    values,
    values,
    values,
    stored + fraction * bySaturation + (total > 0 ? fractionSlope(point) * total : 0),
    0,
    0,
  );
  if (index == 0) return;
  addDerivative(0, place, 0, values, values, values, values, index * mobility, 0, 0);
  addDerivative(0, place, 1, values, values, values, values, bySaturation, 0, 0);
  addDerivative(1, place, 0, values, values, values, values, fraction * index * mobility, 0, 0);
}

/** −u·∇ψ and −uᵢ·∇ψ, an axis at a time. */
function addFluxes(weight: f64, point: usize, cell: usize, place: usize, state: usize, buoyancy: usize): void {
  const values = point + VALUES,
    fluxes = point + FLUXES;
  const mobility = weight * totalMobility(point, 0),
    injected = weight * doubleAt(point, INJECTED),
    diffusivity = weight * doubleAt(point, DIFFUSIVITY);
  for (let axis: usize = 0; axis < 3; axis++) {
    const row = cell + 8 * (PERMEABILITY + 3 * axis),
      tests = point + SLOPES + axis * AXIS;
    project(point, doubleAt(row, 0), doubleAt(row, 1), doubleAt(row, 2));
    const push = expand(state, fluxes),
      slope = expand(state + 32 * quads, fluxes),
      lift = permeate(cell, axis, buoyancy);
    addResidual(0, mobility * push - injected * lift, tests, 0, tests);
    addResidual(1, injected * (push - lift) + diffusivity * slope, tests, 0, tests);
    if (!withJacobian) continue;
    const injectedSlope = weight * doubleAt(point, INJECTED + 1);
    addDerivative(0, place, 0, tests, tests, values, fluxes, 0, mobility, 0);
    addDerivative(
      0,
      place,
      1,
      tests,
      tests,
      values,
      fluxes,
      weight * totalMobility(point, 1) * push - injectedSlope * lift,
      0,
      0,
    );
    addDerivative(1, place, 0, tests, tests, values, fluxes, 0, injected, 0);
    addDerivative(
      1,
      place,
      1,
      tests,
      tests,
      values,
      fluxes,
      injectedSlope * (push - lift) + weight * doubleAt(point, DIFFUSIVITY + 1) * slope,
      diffusivity,
      0,
    );
  }
}

function evaluateOnFace(point: usize, at: usize, cell: usize, state: usize, normal: usize): void {
  evaluate(point, at, cell, state);
  project(point, permeate(cell, 0, normal), permeate(cell, 1, normal), permeate(cell, 2, normal));
}

/** A rule's point is four barycentric coordinates and a weight; on a face the fourth is 0. */
export function assembleTwoPhase(
  thread: usize,
  threads: usize,
  count: usize,
  degree: usize,
  cells: usize,
  links: usize,
  conditions: usize,
  fluids: usize,
  cellPoints: usize,
  cellRule: usize,
  facePoints: usize,
  faceRule: usize,
  state: usize,
  previous: usize,
  residual: usize,
  outflows: usize,
  rowStart: usize,
  values: usize,
  jacobian: bool,
  scratch: usize,
  stirring: usize,
): void {
  readFluids(degree, fluids);
  const own = scratch + thread * SCRATCH_BYTES,
    other = own + POINT_BYTES,
    at = other + POINT_BYTES,
    across = at + 32,
    normal = across + 32,
    middle = normal + 32;
  const stateBytes: usize = 64 * quads,
    buoyancy = fluids + 8 * BUOYANCY,
    meanFluidity = 2 / (doubleAt(fluids, 0) + doubleAt(fluids, 1));
  for (
    let index = shareStart(count, thread, threads), last = shareStart(count, thread + 1, threads);
    index < last;
    index++
  ) {
    const cell = cells + index * CELL_BYTES,
      link = links + index * LINK_BYTES,
      ownState = state + index * stateBytes;
    const volume = doubleAt(cell, VOLUME),
      place = <usize>load<u8>(link, 36),
      leaving = outflows + 80 * index;
    openRows(index, place, residual, rowStart, values, jacobian);
    for (let n: usize = 0; n < 10; n++) set(leaving, n, 0);
    for (let rule = cellRule; rule < cellRule + 40 * cellPoints; rule += 40) {
      const weight = volume * doubleAt(rule, 4);
      evaluate(own, rule, cell, ownState);
      addSources(
        weight,
        own,
        cell,
        place,
        weight * doubleAt(cell, POROSITY) * doubleAt(fluids, INVERSE_STEP),
        previous + index * stateBytes + 32 * quads,
        leaving + 64,
      );
      addFluxes(weight, own, cell, place, ownState, buoyancy);
    }
    let mismatch = abs(doubleAt(leaving, 8)),
      passing = mismatch;
    for (let face: usize = 0; face < 4; face++) {
      const neighbour = load<i32>(link + 4 * face);
      passing += 3 * volume * abs(contract(cell, cell + 24 * face, buoyancy)) * meanFluidity;
      if (neighbour == -1) continue;
      const x = doubleAt(cell, 3 * face),
        y = doubleAt(cell, 3 * face + 1),
        z = doubleAt(cell, 3 * face + 2);
      const steepness = Math.sqrt(x * x + y * y + z * z),
        area = 3 * volume * steepness;
      for (let axis: usize = 0; axis < 3; axis++) set(normal, axis, -doubleAt(cell, 3 * face + axis) / steepness);
      const isInner = neighbour >= 0,
        beyond = isInner ? cells + <usize>neighbour * CELL_BYTES : cell,
        otherState = state + <usize>neighbour * stateBytes;
      const near = contract(cell, normal, normal),
        far = contract(beyond, normal, normal),
        omega = far / (near + far);
      const penalty = (doubleAt(fluids, PENALTY) * 2 * near * omega * area) / min(volume, doubleAt(beyond, VOLUME));
      openFace(omega, penalty, contract(cell, normal, buoyancy), contract(beyond, normal, buoyancy));
      const corners = link + 16 + 5 * face;
      for (let rule = faceRule; rule < faceRule + 40 * facePoints; rule += 40) {
        for (let n: usize = 0; n < 4; n++) {
          set(at, (face + 1 + n) & 3, doubleAt(rule, n));
          set(across, <usize>load<u8>(corners + n), doubleAt(rule, n));
        }
        evaluateOnFace(own, at, cell, ownState, normal);
        if (isInner) {
          evaluateOnFace(other, across, beyond, otherState, normal);
          addInnerPoint(
            area * doubleAt(rule, 4),
            own,
            other,
            middle,
            ownState,
            otherState,
            place,
            <usize>load<u8>(corners, 4),
          );
        } else {
          addOuterPoint(area * doubleAt(rule, 4), own, ownState, place, conditions + 24 * <usize>(-2 - neighbour));
          addDouble(leaving + 16 * face, totalFlux);
          addDouble(leaving + 16 * face + 8, injectedFlux);
        }
        mismatch += abs(totalFlux - ownFlux);
        passing += abs(totalFlux);
      }
    }
    set(stirring, 2 * index, mismatch);
    set(stirring, 2 * index + 1, passing / 2);
    addDamping(doubleAt(cell, DAMPING), doubleAt(cell, DAMPING + 1), ownState + 32 * quads, place);
  }
}
