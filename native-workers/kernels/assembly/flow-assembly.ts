import { addNewtonRow, addPicardRow, addProjectionRow, addThinningRow } from './flow-jacobian';
import {
  convection,
  projection,
  viscosityRise,
  excessViscosity,
  viscositySlope,
  addResidual,
  readCoefficients,
} from './flow-residual';
import { BLOCK, clear, indexAt, QUAD, Real, REAL, realAt, shareStart } from './lanes';

const RESIDUAL_ONLY = 0;
const NEWTON = 2;

/**
 * Each thread writes only its own share of the rows, from its own list of the cells that touch them. `jacobian` is 0
 * for none, 1 for Picard's and 2 for Newton's; rows where `mask` is 0 stay empty. `excess` receives each cell's μ − μ∞.
 */
function assembleCells(
  size: usize,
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
    addResidual(size, cell, corners, state, history, residual, first, last);
    if (viscosityRise != 0) store<Real>(excess + tet * REAL, <Real>excessViscosity);
    if (jacobian == RESIDUAL_ONLY) continue;
    for (let vertex: usize = 0; vertex < size; vertex++) {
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
        addPicardRow(size, cell, vertex, state + (node << 5), row, rowSlots, part, free);
        if (jacobian == NEWTON && convection != 0) addNewtonRow(size, cell, vertex, row, rowSlots, part, free);
        if (viscosityRise != 0)
          addThinningRow(size, cell, vertex, row, rowSlots, part, free, jacobian == NEWTON ? viscositySlope : 0);
      }
      if (projection != 0) addProjectionRow(size, cell, vertex, row, rowSlots, realAt(mask, 4 * node + 3));
    }
  }
  if (jacobian != RESIDUAL_ONLY)
    clear(values + indexAt(rowStart, cleared) * BLOCK, values + indexAt(rowStart, last) * BLOCK);
}

/** `size` is the cells' number of vertices. Each branch is compiled with it as a constant. */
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
  size: usize,
): void {
  if (size == 4)
    assembleCells(
      4,
      thread,
      threads,
      nodes,
      listStart,
      list,
      tets,
      geometry,
      slots,
      rowStart,
      values,
      mask,
      coefficients,
      state,
      history,
      residual,
      excess,
      jacobian,
    );
  else
    assembleCells(
      3,
      thread,
      threads,
      nodes,
      listStart,
      list,
      tets,
      geometry,
      slots,
      rowStart,
      values,
      mask,
      coefficients,
      state,
      history,
      residual,
      excess,
      jacobian,
    );
}
