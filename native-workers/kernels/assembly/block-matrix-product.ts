import { addTo, BLOCK, blockTimes, clear, indexAt, QUAD, shareStart } from './lanes';

/** C = A·B, all of full blocks in sorted rows. C has the product's pattern. */
export function blocksTimesBlocks(
  thread: usize,
  threads: usize,
  rows: usize,
  aStart: usize,
  aColumns: usize,
  aValues: usize,
  bStart: usize,
  bColumns: usize,
  bValues: usize,
  cStart: usize,
  cColumns: usize,
  cValues: usize,
): void {
  for (let row = shareStart(rows, thread, threads), last = shareStart(rows, thread + 1, threads); row < last; row++) {
    clear(cValues + indexAt(cStart, row) * BLOCK, cValues + indexAt(cStart, row + 1) * BLOCK);
    for (let a = indexAt(aStart, row), aEnd = indexAt(aStart, row + 1); a < aEnd; a++) {
      const middle = indexAt(aColumns, a);
      let c = indexAt(cStart, row);
      for (let b = indexAt(bStart, middle), bEnd = indexAt(bStart, middle + 1); b < bEnd; b++) {
        while (indexAt(cColumns, c) < indexAt(bColumns, b)) c++;
        for (let column: usize = 0; column < BLOCK; column += QUAD)
          for (let part: usize = 0; part < QUAD; part += 16)
            addTo(
              cValues + c * BLOCK + column + part,
              blockTimes(aValues + a * BLOCK + part, bValues + b * BLOCK + column),
            );
      }
    }
  }
}
