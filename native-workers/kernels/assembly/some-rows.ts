// Work on the `count` rows in `list` alone, as a sweep over some blocks of a matrix needs.
import { addTo, BLOCK, blockTimes, indexAt, QUAD, shareStart, subtract } from './lanes';

/** y = b − A·x */
export function residualOfRows(
  thread: usize,
  threads: usize,
  count: usize,
  list: usize,
  rowStart: usize,
  columns: usize,
  values: usize,
  x: usize,
  b: usize,
  y: usize,
): void {
  for (let i = shareStart(count, thread, threads), last = shareStart(count, thread + 1, threads); i < last; i++) {
    const row = indexAt(list, i);
    for (let part: usize = 0; part < QUAD; part += 16) {
      let rest = v128.load(b + row * QUAD + part);
      for (let entry = indexAt(rowStart, row), end = indexAt(rowStart, row + 1); entry < end; entry++)
        rest = subtract(rest, blockTimes(values + entry * BLOCK + part, x + indexAt(columns, entry) * QUAD));
      v128.store(y + row * QUAD + part, rest);
    }
  }
}

/** y += x */
export function addRows(thread: usize, threads: usize, count: usize, list: usize, x: usize, y: usize): void {
  for (let i = shareStart(count, thread, threads), last = shareStart(count, thread + 1, threads); i < last; i++)
    for (let at = indexAt(list, i) * QUAD, end = at + QUAD; at < end; at += 16) addTo(y + at, v128.load(x + at));
}
