import { invertOrder, rowCount, type Graph } from '../../algebra/graph.ts';
import { RowShare } from '../../algebra/row-share.ts';
import type { Decomposition } from '../../algebra/schwarz.ts';
import type { OrderedMesh } from '../../fem/solver-order.ts';
import type { Ranks } from '../../parallel/ranks.ts';
import type { AttachedRows } from './attached.ts';

interface Rows {
  matrix: Graph;
  mesh: OrderedMesh;
  attached?: AttachedRows;
  flowRows: number;
}

/** Numbers two runs of subdomains so that any stretch of numbers, which is what a thread takes, has its share of each. */
function interleave(first: number, second: number): Int32Array {
  const placeOf = (part: number): number => (part < first ? (part + 0.5) / first : (part - first + 0.5) / second);
  return invertOrder(new Int32Array(first + second).map((_, part) => part).sort((a, b) => placeOf(a) - placeOf(b)));
}

/** The mesh's subdomains, and those of attached rows. Each outlet's own node goes last, with one of that outlet's nodes. */
export function decompose(
  { matrix, mesh, attached, flowRows }: Rows,
  subdomains: number,
  { overlap, fill }: Pick<Decomposition, 'overlap' | 'fill'>,
  meshParts = mesh.partOf,
): Decomposition {
  const numberOf = interleave(subdomains, attached?.subdomains ?? 0);
  const partOf = new Int32Array(rowCount(matrix)).map((_, node) => {
    if (node >= flowRows) return numberOf[attached!.partOf[node - flowRows]];
    return numberOf[meshParts[node] ?? meshParts[matrix.columns[matrix.rowStart[node]]]];
  });
  const rank = partOf.map((_, node) => mesh.rank[node] ?? node);
  return { subdomains: numberOf.length, partOf, rank, overlap, fill };
}

/** The first row that each rank assembles, as the kernel shares them out, and then their number. */
export const assemblyStarts = (flowRows: number, { size }: Ranks): Int32Array =>
  new Int32Array(size + 1).map((_, rank) => Math.floor((flowRows * rank) / size));

/** A rank holds the mesh's rows that it assembles, and its share of the others. */
export function shareRows(rows: Rows, ranks: Ranks): RowShare {
  const starts = assemblyStarts(rows.flowRows, ranks);
  const parts = new Int32Array(rows.mesh.nodeCount);
  starts.forEach((start, rank) => parts.fill(rank, start));
  return new RowShare(ranks, rows.matrix, decompose(rows, ranks.size, { overlap: 0, fill: 0 }, parts));
}
