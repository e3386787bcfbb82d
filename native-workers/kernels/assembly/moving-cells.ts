import { METRIC_SQUARE, METRIC_TRACE, VOLUME } from './flow-residual';
import { BLOCK, doubleAt, indexAt, Real, REAL, setIndex, shareStart } from './lanes';

function edge(positions: usize, corners: usize, vertex: usize, axis: usize): f64 {
  return doubleAt(positions, 4 * indexAt(corners, vertex) + axis) - doubleAt(positions, 4 * indexAt(corners, 0) + axis);
}

function set(cell: usize, index: usize, value: f64): void {
  store<Real>(cell + index * REAL, <Real>value);
}

function setGradient(cell: usize, vertex: usize, x: f64, y: f64, z: f64): void {
  set(cell, 3 * vertex, x);
  set(cell, 3 * vertex + 1, y);
  set(cell, 3 * vertex + 2, z);
}

/**
 * Measures linear cells anew, as `measureCell` in fem/cells.ts does, from four values a node (m). `inverted` gets, by
 * thread, 1 more than the last cell whose volume is not positive.
 */
export function moveCells(
  thread: usize,
  threads: usize,
  count: usize,
  size: usize,
  tets: usize,
  positions: usize,
  geometry: usize,
  inverted: usize,
): void {
  setIndex(inverted, thread, 0);
  for (let tet = shareStart(count, thread, threads), last = shareStart(count, thread + 1, threads); tet < last; tet++) {
    const corners = tets + 16 * tet,
      cell = geometry + tet * BLOCK;
    const ax = edge(positions, corners, 1, 0),
      ay = edge(positions, corners, 1, 1),
      az = edge(positions, corners, 1, 2);
    const bx = edge(positions, corners, 2, 0),
      by = edge(positions, corners, 2, 1),
      bz = edge(positions, corners, 2, 2);
    const cx = edge(positions, corners, 3, 0),
      cy = edge(positions, corners, 3, 1),
      cz = size == 4 ? edge(positions, corners, 3, 2) : 1;
    const determinant = ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx),
      scale = 1 / determinant;
    if (!(determinant > 0)) setIndex(inverted, thread, tet + 1);
    const x1 = scale * (by * cz - bz * cy),
      y1 = scale * (bz * cx - bx * cz),
      z1 = scale * (bx * cy - by * cx);
    const x2 = scale * (cy * az - cz * ay),
      y2 = scale * (cz * ax - cx * az),
      z2 = scale * (cx * ay - cy * ax);
    const x3 = scale * (ay * bz - az * by),
      y3 = scale * (az * bx - ax * bz),
      z3 = size == 4 ? scale * (ax * by - ay * bx) : 0;
    const x0 = -(x1 + x2 + x3),
      y0 = -(y1 + y2 + y3),
      z0 = -(z1 + z2 + z3);
    setGradient(cell, 0, x0, y0, z0);
    setGradient(cell, 1, x1, y1, z1);
    setGradient(cell, 2, x2, y2, z2);
    setGradient(cell, 3, x3, y3, z3);
    const xx = x0 * x0 + x1 * x1 + x2 * x2 + x3 * x3,
      yy = y0 * y0 + y1 * y1 + y2 * y2 + y3 * y3,
      zz = z0 * z0 + z1 * z1 + z2 * z2 + z3 * z3;
    const xy = x0 * y0 + x1 * y1 + x2 * y2 + x3 * y3,
      xz = x0 * z0 + x1 * z1 + x2 * z2 + x3 * z3,
      yz = y0 * z0 + y1 * z1 + y2 * z2 + y3 * z3;
    set(cell, VOLUME, determinant / (size == 4 ? 6 : 2));
    set(cell, METRIC_TRACE, 2 * (xx + yy + zz));
    set(cell, METRIC_SQUARE, 4 * (xx * xx + yy * yy + zz * zz + 2 * (xy * xy + xz * xz + yz * yz)));
  }
}
