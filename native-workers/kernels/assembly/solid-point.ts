// One quadrature point of a quadratic solid cell. With a prestretch F₀, F = (I + ∇u) F₀, and what the law gives is pushed
// forward to the mesh's own shape: P F₀ᵀ / det F₀. The linear law has F = F₀ + ∇u.
import { addDouble } from './front';
import { doubleAt } from './lanes';
import { A, applyLaw, at, cofactors, delta, dot, F, H, IS_LINEAR, P, put, TENSOR, volumeRatio } from './solid-law';

/** Unloaded volume over that in the mesh. */
export let unloadedShare: f64;
/** A tensor of one thread's scratch. */
let spare: usize;

export function placeSpare(scratch: usize): void {
  spare = scratch;
}

/** v ← factor · matrix · v, for three values `step` bytes apart. */
function transform(v: usize, step: usize, matrix: usize, factor: f64): void {
  const x = dot(matrix, 8, v, step),
    y = dot(matrix + 24, 8, v, step),
    z = dot(matrix + 48, 8, v, step);
  store<f64>(v, factor * x);
  store<f64>(v + step, factor * y);
  store<f64>(v + 2 * step, factor * z);
}

function pushForward(prestretch: usize, withTangent: bool): void {
  unloadedShare = 1 / cofactors(prestretch, spare);
  // H follows P in the scratch.
  for (let row = P; row < H + TENSOR; row += 24) transform(row, 8, prestretch, unloadedShare);
  if (!withTangent) return;
  for (let row = A; row < A + 9 * TENSOR; row += 24) transform(row, 8, prestretch, unloadedShare);
  for (let k = A; k < A + 9 * TENSOR; k += 3 * TENSOR)
    for (let entry = k; entry < k + TENSOR; entry += 8) transform(entry, TENSOR, prestretch, 1);
}

function average(a: usize, b: usize): void {
  const mean = 0.5 * (load<f64>(a) + load<f64>(b));
  store<f64>(a, mean);
  store<f64>(b, mean);
}

/** Turns A into Cauchy's stress's tangent where no point moves: A : ε + σ ε − σ tr ε, with the last term made symmetric. */
export function holdPoints(): void {
  for (let k: usize = 0; k < 3; k++) {
    for (let n: usize = 0; n < 9; n++) {
      const i = n / 3,
        j = n % 3;
      addDouble(A + (3 * k + j) * TENSOR + 8 * n, at(P, i, k));
      addDouble(A + 4 * k * TENSOR + 8 * n, -0.5 * at(P, i, j));
      addDouble(A + n * TENSOR + 32 * k, -0.5 * at(P, i, j));
    }
  }
}

/** Leaves the response to strain, and makes that to a rotation W the skew stress `spinStiffness` · W. */
export function symmetriseTangent(spinStiffness: f64): void {
  for (let i: usize = 1; i < 3; i++) {
    for (let j: usize = 0; j < i; j++) {
      for (let n: usize = 0; n < 9; n++) average(A + n * TENSOR + 8 * (3 * i + j), A + n * TENSOR + 8 * (3 * j + i));
      for (let n: usize = 0; n < 9; n++) average(A + (3 * i + j) * TENSOR + 8 * n, A + (3 * j + i) * TENSOR + 8 * n);
      const ij: usize = 3 * i + j,
        ji: usize = 3 * j + i;
      addDouble(A + ij * (TENSOR + 8), spinStiffness / 2);
      addDouble(A + ji * (TENSOR + 8), spinStiffness / 2);
      addDouble(A + ij * TENSOR + 8 * ji, -spinStiffness / 2);
      addDouble(A + ji * TENSOR + 8 * ij, -spinStiffness / 2);
    }
  }
}

/** `displacements` and `gradients` hold three values a node. `stress`, unless 0, gets Cauchy's: xx, yy, zz, xy, xz, yz. */
export function evaluatePoint(
  size: usize,
  displacements: usize,
  gradients: usize,
  prestretch: usize,
  law: usize,
  fibres: usize,
  pressure: f64,
  withTangent: bool,
  stress: usize,
): void {
  const isLinear = doubleAt(law, IS_LINEAR) != 0;
  const multiplies = prestretch != 0 && !isLinear;
  const stretch = multiplies ? spare : F;
  for (let i: usize = 0; i < 3; i++) {
    let x = delta(i, 0),
      y = delta(i, 1),
      z = delta(i, 2);
    for (let node: usize = 0; node < size; node++) {
      const u = at(displacements, node, i);
      x += u * at(gradients, node, 0);
      y += u * at(gradients, node, 1);
      z += u * at(gradients, node, 2);
    }
    put(stretch, i, 0, x);
    put(stretch, i, 1, y);
    put(stretch, i, 2, z);
    if (!prestretch) continue;
    for (let j: usize = 0; j < 3; j++) {
      if (multiplies) put(F, i, j, dot(stretch + 24 * i, 8, prestretch + 8 * j, 24));
      else addDouble(F + 24 * i + 8 * j, at(prestretch, i, j) - delta(i, j));
    }
  }
  applyLaw(law, fibres, pressure, withTangent);
  if (stress) {
    for (let n: usize = 0; n < 6; n++) {
      const i: usize = n < 3 ? n : n == 5 ? 1 : 0,
        j: usize = n < 3 ? n : n == 3 ? 1 : 2;
      store<f64>(stress + 8 * n, isLinear ? at(P, i, j) : dot(P + 24 * i, 8, F + 24 * j, 8) / volumeRatio);
    }
  }
  unloadedShare = 1;
  if (multiplies) pushForward(prestretch, withTangent);
}
