// Adds to the rows of the cell in hand: those of the total volume (equation 0), and then those of the injected fluid's (1).
import { addDouble } from './front';
import { addTo, BLOCK, clear, doubleAt, indexAt, madd, multiply, QUAD, quad, Real, REAL, splat } from './lanes';
import { functions, quads } from './two-phase-point';

export let withJacobian: bool;
let residual: usize, firstRow: usize, rowBytes: usize;

/** Clears the cell's rows. Slots past the basis get the identity's. `own` is the cell's place among its neighbours. */
export function openRows(
  cell: usize,
  own: usize,
  residuals: usize,
  rowStart: usize,
  values: usize,
  jacobian: bool,
): void {
  withJacobian = jacobian;
  residual = residuals + 64 * quads * cell;
  clear(residual, residual + 64 * quads);
  if (!jacobian) return;
  firstRow = values + indexAt(rowStart, 2 * quads * cell) * BLOCK;
  rowBytes = values + indexAt(rowStart, 2 * quads * cell + 1) * BLOCK - firstRow;
  clear(firstRow, firstRow + 2 * quads * rowBytes);
  for (let row = quads - 1; row < 2 * quads; row += quads)
    for (let slot = functions + 4 - 4 * quads; slot < 4; slot++)
      store<Real>(firstRow + row * rowBytes + (2 * quads * own + row) * BLOCK + 5 * slot * REAL, 1);
}

/** Adds a · first + b · second, where those hold a number for each test function. */
export function addResidual(equation: usize, a: f64, first: usize, b: f64, second: usize): void {
  for (let i: usize = 0; i < functions; i++)
    addDouble(residual + 32 * quads * equation + 8 * i, a * doubleAt(first, i) + b * doubleAt(second, i));
}

/** Adds (a + b δ²) dᵢ / n to the injected fluid's n rows. d is the saturations less their average, and δ² the average of d². */
export function addDamping(a: f64, b: f64, saturations: usize, place: usize): void {
  const each = 1 / <f64>functions;
  let average: f64 = 0,
    spread: f64 = 0;
  for (let i: usize = 0; i < functions; i++) average += each * doubleAt(saturations, i);
  for (let i: usize = 0; i < functions; i++)
    spread += each * (doubleAt(saturations, i) - average) * (doubleAt(saturations, i) - average);
  const rate = each * (a + b * spread);
  for (let i: usize = 0; i < functions; i++) {
    const offset = doubleAt(saturations, i) - average,
      row = firstRow + (quads + (i >> 2)) * rowBytes + (2 * place + 1) * quads * BLOCK + (i & 3) * REAL;
    addDouble(residual + 32 * quads + 8 * i, rate * offset);
    for (let j: usize = 0; j < functions && withJacobian; j++) {
      const derivative =
        (i == j ? rate : 0) + each * (2 * each * b * offset * (doubleAt(saturations, j) - average) - rate);
      store<Real>(row + j * QUAD, load<Real>(row + j * QUAD) + <Real>derivative);
    }
  }
}

function partOf(values: usize, row: usize, part: usize): v128 {
  const at = values + 32 * row;
  return quad(part, doubleAt(at, 0), doubleAt(at, 1), doubleAt(at, 2), doubleAt(at, 3));
}

/**
 * Adds, for test function i and trial function j of one field of the neighbour in `place`:
 * tests[i] (a · trials[j] + b · trialFluxes[j]) + testFluxes[i] · c · trials[j].
 */
export function addDerivative(
  equation: usize,
  place: usize,
  field: usize,
  tests: usize,
  testFluxes: usize,
  trials: usize,
  trialFluxes: usize,
  a: f64,
  b: f64,
  c: f64,
): void {
  if (a == 0 && b == 0 && c == 0) return;
  for (let row: usize = 0; row < quads; row++) {
    const columns = firstRow + (equation * quads + row) * rowBytes + (2 * place + field) * quads * BLOCK;
    for (let part: usize = 0; part < QUAD; part += 16) {
      const test = partOf(tests, row, part);
      const onTrial = madd(test, splat(a), multiply(partOf(testFluxes, row, part), splat(c))),
        onFlux = multiply(test, splat(b));
      for (let j: usize = 0; j < functions; j++)
        addTo(
          columns + j * QUAD + part,
          madd(onTrial, splat(doubleAt(trials, j)), multiply(onFlux, splat(doubleAt(trialFluxes, j)))),
        );
    }
  }
}
