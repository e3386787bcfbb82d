/** Compressed rows: row i holds columns[rowStart[i]] up to, but not including, columns[rowStart[i + 1]]. */
export interface Graph {
  rowStart: Int32Array;
  columns: Int32Array;
}

export const rowCount = (graph: Graph): number => graph.rowStart.length - 1;

export const rowOf = ({ rowStart, columns }: Graph, row: number): Int32Array =>
  columns.subarray(rowStart[row], rowStart[row + 1]);

export function graphOfRows(rows: Int32Array[]): Graph {
  const rowStart = new Int32Array(rows.length + 1);
  rows.forEach(({ length }, row) => (rowStart[row + 1] = rowStart[row] + length));
  const columns = new Int32Array(rowStart[rows.length]);
  rows.forEach((entries, row) => columns.set(entries, rowStart[row]));
  return { rowStart, columns };
}

/** A list of indices that grows without the cost of a plain array. */
export class IndexList {
  length = 0;
  values = new Int32Array(1024);

  push(value: number): void {
    if (this.length === this.values.length) {
      const larger = new Int32Array(Math.ceil(1.5 * this.length));
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.length++] = value;
  }

  view(): Int32Array {
    return this.values.subarray(0, this.length);
  }
}

/** `fillRow` may add a column many times; rows come out sorted and without repeats. */
export function buildGraph(
  rows: number,
  width: number,
  fillRow: (row: number, add: (column: number) => void) => void,
): Graph {
  const rowStart = new Int32Array(rows + 1);
  const columns = new IndexList();
  const lastRowWith = new Int32Array(width).fill(-1);
  let row = 0;
  const add = (column: number): void => {
    if (lastRowWith[column] === row) return;
    lastRowWith[column] = row;
    columns.push(column);
    const { values } = columns;
    let at = columns.length - 1;
    for (; at > rowStart[row] && values[at - 1] > column; at--) values[at] = values[at - 1];
    values[at] = column;
  };
  for (; row < rows; row++) {
    fillRow(row, add);
    rowStart[row + 1] = columns.length;
  }
  return { rowStart, columns: columns.view() };
}

/** The pattern of the product of two matrices. */
export function multiplyGraphs(left: Graph, right: Graph, width: number): Graph {
  return buildGraph(rowCount(left), width, (row, add) => {
    for (let a = left.rowStart[row]; a < left.rowStart[row + 1]; a++) {
      const middle = left.columns[a];
      for (let b = right.rowStart[middle]; b < right.rowStart[middle + 1]; b++) add(right.columns[b]);
    }
  });
}

/** For each key, the positions at which it stands in `keys`, ascending. */
export function groupByKey(keys: ArrayLike<number>, keyCount: number): Graph {
  const rowStart = new Int32Array(keyCount + 1);
  for (let i = 0; i < keys.length; i++) rowStart[keys[i] + 1]++;
  for (let key = 0; key < keyCount; key++) rowStart[key + 1] += rowStart[key];
  const next = rowStart.slice();
  const columns = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) columns[next[keys[i]]++] = i;
  return { rowStart, columns };
}

/** `source` gives each entry's position in the original. */
export function transposeGraph(graph: Graph, width: number): Graph & { source: Int32Array } {
  const rowAt = new Int32Array(graph.columns.length);
  for (let row = 0; row < rowCount(graph); row++) rowAt.fill(row, graph.rowStart[row], graph.rowStart[row + 1]);
  const { rowStart, columns: source } = groupByKey(graph.columns, width);
  return { rowStart, columns: source.map((entry) => rowAt[entry]), source };
}

/** The position of an entry that the sorted row is known to hold. */
export function findEntry({ rowStart, columns }: Graph, row: number, column: number): number {
  let low = rowStart[row];
  for (let high = rowStart[row + 1] - 1; low < high;) {
    const middle = (low + high) >> 1;
    if (columns[middle] < column) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function invertOrder(order: Int32Array): Int32Array {
  const position = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) position[order[i]] = i;
  return position;
}
