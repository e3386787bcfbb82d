import { addNewtonRow, addPicardRow, addThinningRow } from './flow-jacobian';
import {
  convection,
  viscosityRise,
  excessViscosity,
  viscositySlope,
  addResidual,
  readCoefficients,
} from './flow-residual';
import { BLOCK, clear, indexAt, QUAD, Real, REAL, shareStart } from './lanes';

const RESIDUAL_ONLY = 0;
const NEWTON = 2;

/**
 * Each thread writes only its own share of the rows, from its own list of the cells that touch them. `jacobian` is 0
 * for none, 1 for Picard's and 2 for Newton's; rows where `mask` is 0 stay empty. `excess` receives each cell's μ − μ∞.
 */
export function assembleFlow(
  thread: usize,
  threads: usize,
  nodes: usize,
  listStart: usize,
  list: usize,
  tets: usize,
  geometry: usize,
  slots: usize,
  rowStart: usize,
  values: usize,
  mask: usize,
  coefficients: usize,
  state: usize,
  history: usize,
  residual: usize,
  excess: usize,
  jacobian: i32,
): void {
  readCoefficients(coefficients);
  const first = shareStart(nodes, thread, threads),
    last = shareStart(nodes, thread + 1, threads);
  clear(residual + (first << 5), residual + (last << 5));
  // Rows are cleared just before their first use, so that the matrix passes through the cache once.
  let cleared = first;
  for (let entry = indexAt(listStart, thread), end = indexAt(listStart, thread + 1); entry < end; entry++) {
    const tet = indexAt(list, entry);
    const cell = geometry + tet * BLOCK,
      corners = tets + 16 * tet;
    addResidual(cell, corners, state, history, residual, first, last);
    if (viscosityRise != 0) store<Real>(excess + tet * REAL, <Real>excessViscosity);
    if (jacobian == RESIDUAL_ONLY) continue;
    for (let vertex: usize = 0; vertex < 4; vertex++) {
      const node = indexAt(corners, vertex);
      if (node < first || node >= last) continue;
      if (node >= cleared) {
        clear(values + indexAt(rowStart, cleared) * BLOCK, values + indexAt(rowStart, node + 1) * BLOCK);
        cleared = node + 1;
      }
      const row = values + indexAt(rowStart, node) * BLOCK,
        rowSlots = slots + 32 * tet + 8 * vertex;
      for (let part: usize = 0; part < QUAD; part += 16) {
        const free = v128.load(mask + node * QUAD + part);
        addPicardRow(cell, vertex, state + (node << 5), row, rowSlots, part, free);
        if (jacobian == NEWTON && convection != 0) addNewtonRow(cell, vertex, row, rowSlots, part, free);
        if (viscosityRise != 0)
          addThinningRow(cell, vertex, row, rowSlots, part, free, jacobian == NEWTON ? viscositySlope : 0);
      }
    }
  }
  if (jacobian != RESIDUAL_ONLY)
    clear(values + indexAt(rowStart, cleared) * BLOCK, values + indexAt(rowStart, last) * BLOCK);
}
