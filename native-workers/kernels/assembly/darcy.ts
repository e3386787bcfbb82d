import { doubleAt, indexAt, shareStart } from './lanes';

/**
 * residual = scale · K p + storativity · V (rateFactor · p + history), for a scalar matrix K in compressed rows and lumped
 * volumes V. All are double precision. K acts on differences, so that a constant gives exactly 0.
 */
export function assembleDarcy(
  thread: usize,
  threads: usize,
  rows: usize,
  rowStart: usize,
  columns: usize,
  conductances: usize,
  volumes: usize,
  scale: f64,
  storativity: f64,
  rateFactor: f64,
  state: usize,
  history: usize,
  residual: usize,
): void {
  const last = shareStart(rows, thread + 1, threads);
  for (let row = shareStart(rows, thread, threads); row < last; row++) {
    const own = doubleAt(state, row);
    let outflow: f64 = 0;
    for (let entry = indexAt(rowStart, row), end = indexAt(rowStart, row + 1); entry < end; entry++) {
      outflow += doubleAt(conductances, entry) * (doubleAt(state, indexAt(columns, entry)) - own);
    }
    const stored = storativity * doubleAt(volumes, row) * (rateFactor * own + doubleAt(history, row));
    store<f64>(residual + (row << 3), scale * outflow + stored);
  }
}
