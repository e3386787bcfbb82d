// The first Piola stress P = ∂W/∂F and its tangent A = ∂P/∂F, for the one energy of which every finite law is a part:
//   W = c₁ I₁ J^−⅔ + c₂ I₂ J^−⁴⁄₃ + β I₁ + η I₂ + q I₁² + δ₁ J² − δ₂ ln J² + ε₁ (J^2ε₂ + J^−2ε₂) + ½ κ (J − 1)²
//       + Σ α₁ ⟨K − 2⟩^α₂ − p (J − 1),      K = I₁ ‖Fa‖² − ‖Ca‖² for each fibre direction a.
// A law's coefficients are listed in physics/wall/laws.ts. Tensors are stored by rows, and A_iJkL at 27k + 9L + 3i + J.
import { addDouble } from './front';
import { doubleAt } from './lanes';

export const IS_LINEAR: usize = 0,
  IS_MIXED: usize = 1,
  COMPLIANCE: usize = 2,
  DENSITY: usize = 3;
const C1: usize = 4,
  C2: usize = 5,
  BETA: usize = 6,
  ETA: usize = 7,
  SQUARE: usize = 8,
  DELTA1: usize = 9,
  DELTA2: usize = 10,
  EPSILON1: usize = 11,
  EPSILON2: usize = 12,
  KAPPA: usize = 13,
  ALPHA1: usize = 14,
  ALPHA2: usize = 15;
export const LAW_BYTES: usize = 128;

export const TENSOR: usize = 72;
export const LAW_SCRATCH: usize = 18 * TENSOR;

// Places in one thread's scratch. H is ∂J/∂F, and `second` is ∂I₂/∂F.
export let F: usize, P: usize, H: usize, A: usize;
let C: usize, B: usize, second: usize, fibreSlope: usize, vectors: usize;
/** det F, or 1 + tr ε in the linear law. */
export let volumeRatio: f64;

export function placeTensors(scratch: usize): void {
  A = scratch;
  F = A + 9 * TENSOR;
  P = F + TENSOR;
  H = P + TENSOR;
  C = H + TENSOR;
  B = C + TENSOR;
  second = B + TENSOR;
  fibreSlope = second + TENSOR;
  vectors = fibreSlope + TENSOR;
}

export function at(tensor: usize, i: usize, j: usize): f64 {
  return doubleAt(tensor, 3 * i + j);
}

export function put(tensor: usize, i: usize, j: usize, value: f64): void {
  store<f64>(tensor + 24 * i + 8 * j, value);
}

/** Σ a[n · aStep] · b[n · bStep] over three values; steps are in bytes. */
export function dot(a: usize, aStep: usize, b: usize, bStep: usize): f64 {
  return (
    load<f64>(a) * load<f64>(b) +
    load<f64>(a + aStep) * load<f64>(b + bStep) +
    load<f64>(a + 2 * aStep) * load<f64>(b + 2 * bStep)
  );
}

export function delta(i: usize, j: usize): f64 {
  return i == j ? 1 : 0;
}

/** Writes the cofactors of a tensor, and returns its determinant. */
export function cofactors(tensor: usize, target: usize): f64 {
  for (let i: usize = 0, i1: usize = 1, i2: usize = 2; i < 3; i1 = i2, i2 = i++)
    for (let j: usize = 0, j1: usize = 1, j2: usize = 2; j < 3; j1 = j2, j2 = j++)
      put(target, i, j, at(tensor, i1, j1) * at(tensor, i2, j2) - at(tensor, i1, j2) * at(tensor, i2, j1));
  return dot(tensor, 8, target, 8);
}

/** P = 2μ ε + (λ tr ε − p) I, with ε = sym F − I, μ in place of c₁ and λ in place of κ. */
function linearLaw(law: usize, pressure: f64, withTangent: bool): void {
  const mu = doubleAt(law, C1),
    lambda = doubleAt(law, KAPPA);
  volumeRatio = at(F, 0, 0) + at(F, 1, 1) + at(F, 2, 2) - 2;
  const mean = lambda * (volumeRatio - 1) - pressure - 2 * mu;
  for (let i: usize = 0; i < 3; i++) {
    for (let j: usize = 0; j < 3; j++) {
      put(P, i, j, mu * (at(F, i, j) + at(F, j, i)) + mean * delta(i, j));
      put(H, i, j, delta(i, j));
      if (!withTangent) continue;
      for (let k: usize = 0; k < 3; k++)
        for (let l: usize = 0; l < 3; l++)
          put(
            A + (3 * k + l) * TENSOR,
            i,
            j,
            lambda * delta(i, j) * delta(k, l) + mu * (delta(i, k) * delta(j, l) + delta(i, l) * delta(j, k)),
          );
    }
  }
}

/** With f = Fa and c = Ca: ∂K/∂F = 2 (‖f‖² F + (I₁ f − Fc) ⊗ a − f ⊗ c). */
function addFibre(law: usize, a: usize, i1: f64, withTangent: bool): void {
  const f = vectors,
    c = vectors + 24;
  for (let i: usize = 0; i < 3; i++) {
    put(f, 0, i, dot(F + 24 * i, 8, a, 8));
    put(c, 0, i, dot(C + 24 * i, 8, a, 8));
  }
  const j4 = dot(f, 8, f, 8),
    excess = i1 * j4 - dot(c, 8, c, 8) - 2;
  if (excess <= 0) return;
  const power = doubleAt(law, ALPHA2);
  const slope = doubleAt(law, ALPHA1) * power * Math.pow(excess, power - 1),
    curvature = (slope * (power - 1)) / excess;
  for (let i: usize = 0; i < 3; i++) {
    const along = i1 * doubleAt(f, i) - dot(F + 24 * i, 8, c, 8);
    for (let j: usize = 0; j < 3; j++) {
      put(fibreSlope, i, j, 2 * (j4 * at(F, i, j) + along * doubleAt(a, j) - doubleAt(f, i) * doubleAt(c, j)));
      addDouble(P + 24 * i + 8 * j, slope * at(fibreSlope, i, j));
    }
  }
  if (!withTangent) return;
  for (let k: usize = 0, entry = A; k < 3; k++) {
    for (let l: usize = 0; l < 3; l++) {
      const fk = doubleAt(f, k),
        al = doubleAt(a, l);
      for (let i: usize = 0; i < 3; i++) {
        for (let j: usize = 0; j < 3; j++, entry += 8) {
          const fi = doubleAt(f, i),
            aj = doubleAt(a, j);
          let half =
            2 * (at(F, i, j) * fk * al + fi * aj * at(F, k, l)) -
            aj * (at(F, i, l) * fk + at(B, i, k) * al) -
            fi * (fk * delta(j, l) + at(F, k, j) * al);
          if (i == k) half += j4 * delta(j, l) + i1 * aj * al - aj * doubleAt(c, l) - al * doubleAt(c, j);
          addDouble(entry, 2 * slope * half + curvature * at(fibreSlope, i, j) * at(fibreSlope, k, l));
        }
      }
    }
  }
}

function finiteLaw(law: usize, fibres: usize, pressure: f64, withTangent: bool): void {
  const J = (volumeRatio = cofactors(F, H));
  let i2: f64 = 0;
  for (let i: usize = 0; i < 3; i++) {
    i2 += dot(H + 24 * i, 8, H + 24 * i, 8);
    for (let j: usize = 0; j < 3; j++) {
      put(C, i, j, dot(F + 8 * i, 24, F + 8 * j, 24));
      put(B, i, j, dot(F + 24 * i, 8, F + 24 * j, 8));
    }
  }
  const i1 = at(C, 0, 0) + at(C, 1, 1) + at(C, 2, 2);
  const shrink = doubleAt(law, C1) == 0 && doubleAt(law, C2) == 0 ? 0 : 1 / Math.cbrt(J * J);
  const c1 = doubleAt(law, C1) * shrink,
    c2 = doubleAt(law, C2) * shrink * shrink;
  const power = 2 * doubleAt(law, EPSILON2),
    swell = power == 0 ? 1 : Math.pow(J, power),
    epsilon = doubleAt(law, EPSILON1) * power;
  const square = doubleAt(law, SQUARE),
    delta1 = doubleAt(law, DELTA1),
    delta2 = doubleAt(law, DELTA2),
    kappa = doubleAt(law, KAPPA);
  // w1 is ∂W/∂I₁, w1J is ∂²W/∂I₁∂J, and so on.
  const w1 = c1 + doubleAt(law, BETA) + 2 * square * i1,
    w2 = c2 + doubleAt(law, ETA);
  const w1J = (-2 * c1) / (3 * J),
    w2J = (-4 * c2) / (3 * J);
  const wJ =
    w1J * i1 +
    w2J * i2 +
    2 * delta1 * J +
    (epsilon * (swell - 1 / swell) - 2 * delta2) / J +
    kappa * (J - 1) -
    pressure;
  for (let i: usize = 0; i < 3; i++) {
    for (let j: usize = 0; j < 3; j++) {
      put(second, i, j, 2 * (i1 * at(F, i, j) - dot(F + 24 * i, 8, C + 8 * j, 24)));
      put(P, i, j, 2 * w1 * at(F, i, j) + w2 * at(second, i, j) + wJ * at(H, i, j));
    }
  }
  if (withTangent) {
    const bulk = epsilon * ((power - 1) * swell + (power + 1) / swell) + 2 * delta2;
    const wJJ = ((10 * c1 * i1 + 28 * c2 * i2) / 9 + bulk) / (J * J) + 2 * delta1 + kappa,
      turn = wJ / J;
    for (let k: usize = 0, entry = A; k < 3; k++) {
      for (let l: usize = 0; l < 3; l++) {
        const hkl = at(H, k, l);
        const onF = (8 * square + 4 * w2) * at(F, k, l) + 2 * w1J * hkl;
        const onH = 2 * w1J * at(F, k, l) + w2J * at(second, k, l) + (wJJ + turn) * hkl;
        for (let i: usize = 0; i < 3; i++) {
          for (let j: usize = 0; j < 3; j++, entry += 8) {
            let value =
              onF * at(F, i, j) +
              onH * at(H, i, j) +
              w2J * hkl * at(second, i, j) -
              turn * at(H, i, l) * at(H, k, j) -
              2 * w2 * at(F, i, l) * at(F, k, j);
            if (i == k) value += 2 * (w1 + w2 * i1) * delta(j, l) - 2 * w2 * at(C, j, l);
            if (j == l) value -= 2 * w2 * at(B, i, k);
            store<f64>(entry, value);
          }
        }
      }
    }
  }
  if (doubleAt(law, ALPHA1) != 0) for (let a = fibres; a < fibres + 48; a += 24) addFibre(law, a, i1, withTangent);
}

/** From F, sets P, H, `volumeRatio` and, if asked, A. `fibres` is two unit vectors. */
export function applyLaw(law: usize, fibres: usize, pressure: f64, withTangent: bool): void {
  if (doubleAt(law, IS_LINEAR) != 0) linearLaw(law, pressure, withTangent);
  else finiteLaw(law, fibres, pressure, withTangent);
}
