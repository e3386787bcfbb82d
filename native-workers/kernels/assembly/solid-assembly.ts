// Quadratic solid cells, tetrahedra or plane-strain triangles, with a linear pressure p where the law is mixed:
//   momentum  ∫ P : ∇v + ρ ü·v        volume  −∫ q (J − 1 + compliance · p)
// The arrays are described in physics/wall/cells.ts.
import { addDouble } from './front';
import { BLOCK, clear, doubleAt, indexAt, Real, REAL, realAt, setIndex } from './lanes';
import {
  A,
  at,
  COMPLIANCE,
  DENSITY,
  dot,
  H,
  IS_LINEAR,
  IS_MIXED,
  LAW_BYTES,
  LAW_SCRATCH,
  P,
  placeTensors,
  put,
  TENSOR,
  volumeRatio,
} from './solid-law';
import { evaluatePoint, holdPoints, placeSpare, symmetriseTangent, unloadedShare } from './solid-point';

const RESIDUAL_ONLY = 0,
  STRAIN_ONLY = 2;
const STIFFNESS_BYTES: usize = 100 * TENSOR + 8;
const SCRATCH_BYTES: usize = 12288;

// A cell's displacements and forces by node; its volume rows; the derivative of force (a, i) by pressure m at 30m + 3a + i;
// that of the volume rows by the pressures; and that of force (a, i) by displacement (b, k) at 90a + 9b + 3k + i.
let displacements: usize,
  forces: usize,
  volumes: usize,
  coupling: usize,
  compliances: usize,
  stiffness: usize,
  partial: usize;

function placeCell(scratch: usize): void {
  placeTensors(scratch);
  placeSpare(scratch + LAW_SCRATCH);
  partial = scratch + LAW_SCRATCH + TENSOR;
  displacements = partial + 3 * TENSOR + 8;
  forces = displacements + 240;
  volumes = forces + 240;
  coupling = volumes + 32;
  compliances = coupling + 960;
  stiffness = compliances + 128;
}

/** K_ab += weight · ∇N_a · A · ∇N_b, where b ≥ a; A is symmetric. */
function addStiffness(size: usize, gradients: usize, weight: f64): void {
  for (let b: usize = 0; b < size; b++) {
    for (let k: usize = 0; k < 3; k++)
      for (let i: usize = 0; i < 3; i++)
        for (let j: usize = 0; j < 3; j++)
          put(
            partial + j * TENSOR,
            k,
            i,
            weight * dot(A + 3 * k * TENSOR + 24 * i + 8 * j, TENSOR, gradients + 24 * b, 8),
          );
    for (let a: usize = 0; a <= b; a++) {
      const block = stiffness + (10 * a + b) * TENSOR,
        g = gradients + 24 * a;
      const x = v128.load_splat<f64>(g),
        y = v128.load_splat<f64>(g, 8),
        z = v128.load_splat<f64>(g, 16);
      for (let n: usize = 0; n < 64; n += 16) {
        let sum = f64x2.relaxed_madd(x, v128.load(partial + n), v128.load(block + n));
        sum = f64x2.relaxed_madd(y, v128.load(partial + n + TENSOR), sum);
        v128.store(block + n, f64x2.relaxed_madd(z, v128.load(partial + n + 2 * TENSOR), sum));
      }
      addDouble(block + 64, dot(partial + 64, TENSOR, g, 8));
    }
  }
}

/** `shapes` holds the pressure's shape functions at this point. */
function addVolumeTerms(
  size: usize,
  corners: usize,
  shapes: usize,
  gradients: usize,
  weight: f64,
  compliance: f64,
  pressure: f64,
  withTangent: bool,
): void {
  for (let m: usize = 0; m < corners; m++) {
    const share = weight * doubleAt(shapes, m);
    addDouble(volumes + 8 * m, -share * unloadedShare * (volumeRatio - 1 + compliance * pressure));
    if (!withTangent) continue;
    for (let n: usize = 0; n < corners; n++)
      addDouble(compliances + 32 * m + 8 * n, -share * unloadedShare * compliance * doubleAt(shapes, n));
    for (let a: usize = 0; a < size; a++)
      for (let i: usize = 0; i < 3; i++)
        addDouble(coupling + 240 * m + 24 * a + 8 * i, -share * dot(H + 24 * i, 8, gradients + 24 * a, 8));
  }
}

function addReal(block: usize, entry: usize, value: f64): void {
  store<Real>(block + entry * REAL, <Real>(realAt(block, entry) + value));
}

function blockAt(row: usize, slots: usize, column: usize): usize {
  return row + <usize>load<u16>(slots + 2 * column) * BLOCK;
}

/** Adds node a's rows: those of momentum, or of volume if a ≥ size. */
function scatterRow(
  a: usize,
  size: usize,
  corners: usize,
  row: usize,
  slots: usize,
  free: usize,
  factor: f64,
  masses: usize,
  inertia: f64,
): void {
  if (a >= size) {
    const scale = factor * realAt(free, 3);
    for (let b: usize = 0; b < size; b++)
      for (let k: usize = 0; k < 3; k++)
        addReal(blockAt(row, slots, b), 4 * k + 3, scale * at(coupling + 240 * (a - size), b, k));
    for (let n: usize = 0; n < corners; n++)
      addReal(blockAt(row, slots, size + n), 15, scale * doubleAt(compliances, 4 * (a - size) + n));
    return;
  }
  for (let i: usize = 0; i < 3; i++) {
    if (realAt(free, i) == 0) continue;
    for (let b: usize = 0; b < size; b++) {
      const block = blockAt(row, slots, b);
      const source = stiffness + (a <= b ? (10 * a + b) * TENSOR + 8 * i : (10 * b + a) * TENSOR + 24 * i),
        step: usize = a <= b ? 24 : 8;
      for (let k: usize = 0; k < 3; k++) addReal(block, 4 * k + i, factor * load<f64>(source + k * step));
      addReal(block, 5 * i, inertia * doubleAt(masses, a * size + b));
    }
    for (let m: usize = 0; m < corners; m++)
      addReal(blockAt(row, slots, size + m), 12 + i, factor * at(coupling + 240 * m, a, i));
  }
}

/**
 * A thread writes the rows whose `owners` entry is its number, and clears them first. `jacobian` is 0 for none, 1 for
 * Newton's and 2 for the response to strain alone. `inverted` gets, by thread, 1 more than the last cell turned inside out.
 */
export function assembleSolid(
  thread: usize,
  _threads: usize,
  rows: usize,
  owners: usize,
  listStart: usize,
  list: usize,
  size: usize,
  cells: usize,
  slots: usize,
  points: usize,
  shapes: usize,
  masses: usize,
  lawOf: usize,
  laws: usize,
  fibres: usize,
  prestretches: usize,
  rowStart: usize,
  values: usize,
  mask: usize,
  state: usize,
  acceleration: usize,
  residual: usize,
  stresses: usize,
  stiffnessFactor: f64,
  massFactor: f64,
  spinStiffness: f64,
  jacobian: i32,
  inverted: usize,
  scratch: usize,
): void {
  const corners: usize = size == 10 ? 4 : 3,
    width = size + corners,
    pointBytes: usize = 8 + 24 * size,
    withTangent = jacobian != RESIDUAL_ONLY;
  placeCell(scratch + thread * SCRATCH_BYTES);
  setIndex(inverted, thread, 0);
  for (let node: usize = 0; node < rows; node++) {
    if (<usize>load<u8>(owners + node) != thread) continue;
    clear(residual + (node << 5), residual + ((node + 1) << 5));
    if (withTangent) clear(values + indexAt(rowStart, node) * BLOCK, values + indexAt(rowStart, node + 1) * BLOCK);
  }
  for (let entry = indexAt(listStart, thread), end = indexAt(listStart, thread + 1); entry < end; entry++) {
    const cell = indexAt(list, entry),
      nodes = cells + 4 * width * cell,
      law = laws + <usize>load<u8>(lawOf + cell) * LAW_BYTES;
    const pressures: usize = doubleAt(law, IS_MIXED) != 0 ? corners : 0;
    clear(forces, withTangent ? stiffness + STIFFNESS_BYTES : coupling);
    for (let a: usize = 0; a < size; a++)
      for (let i: usize = 0; i < 3; i++) put(displacements, a, i, doubleAt(state, 4 * indexAt(nodes, a) + i));
    let mass: f64 = 0;
    // A cell has as many quadrature points as corners.
    for (let q: usize = 0; q < corners; q++) {
      const point = cell * corners + q,
        gradients = points + point * pointBytes + 8,
        weight = load<f64>(gradients - 8),
        own = shapes + 8 * corners * q;
      let pressure: f64 = 0;
      for (let m: usize = 0; m < pressures; m++)
        pressure += doubleAt(own, m) * doubleAt(state, 4 * indexAt(nodes, size + m) + 3);
      evaluatePoint(
        size,
        displacements,
        gradients,
        prestretches ? prestretches + point * TENSOR : 0,
        law,
        fibres + 48 * point,
        pressure,
        withTangent,
        stresses ? stresses + 48 * point : 0,
      );
      if (!(volumeRatio > 0) && doubleAt(law, IS_LINEAR) == 0) {
        setIndex(inverted, thread, cell + 1);
        for (let a: usize = 0; a < 3 * size; a++) store<f64>(forces + 8 * a, NaN);
      }
      mass += weight * doubleAt(law, DENSITY);
      for (let a: usize = 0; a < size; a++)
        for (let i: usize = 0; i < 3; i++)
          addDouble(forces + 24 * a + 8 * i, weight * dot(P + 24 * i, 8, gradients + 24 * a, 8));
      addVolumeTerms(size, pressures, own, gradients, weight, doubleAt(law, COMPLIANCE), pressure, withTangent);
      if (jacobian == STRAIN_ONLY && doubleAt(law, IS_LINEAR) == 0) holdPoints();
      if (jacobian == STRAIN_ONLY) symmetriseTangent(spinStiffness);
      if (withTangent) addStiffness(size, gradients, weight);
    }
    for (let a: usize = 0; a < size + pressures; a++) {
      const node = indexAt(nodes, a),
        target = residual + (node << 5);
      if (<usize>load<u8>(owners + node) != thread) continue;
      if (a >= size) addDouble(target + 24, doubleAt(volumes, a - size));
      else {
        for (let i: usize = 0; i < 3; i++) {
          let force = at(forces, a, i);
          if (acceleration)
            for (let b: usize = 0; b < size; b++)
              force += mass * doubleAt(masses, a * size + b) * doubleAt(acceleration, 4 * indexAt(nodes, b) + i);
          addDouble(target + 8 * i, force);
        }
      }
      if (withTangent)
        scatterRow(
          a,
          size,
          pressures,
          values + indexAt(rowStart, node) * BLOCK,
          slots + 2 * width * (width * cell + a),
          mask + 4 * node * REAL,
          stiffnessFactor,
          masses,
          mass * massFactor,
        );
    }
  }
}
