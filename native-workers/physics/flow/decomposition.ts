import { invertOrder } from '../../algebra/graph.ts';
import type { Decomposition } from '../../algebra/schwarz.ts';
import type { SolverSettings } from './settings.ts';
import type { FlowSystem } from './system.ts';

/** Numbers two runs of subdomains so that any stretch of numbers, which is what a thread takes, has its share of each. */
function interleave(first: number, second: number): Int32Array {
  const placeOf = (part: number): number => (part < first ? (part + 0.5) / first : (part - first + 0.5) / second);
  return invertOrder(new Int32Array(first + second).map((_, part) => part).sort((a, b) => placeOf(a) - placeOf(b)));
}

/** The mesh's subdomains, and those of attached rows. Each outlet's own node goes last, with one of that outlet's nodes. */
export function decompose(
  { matrix, mesh, attached, flowRows }: FlowSystem,
  subdomains: number,
  { overlap, fill }: SolverSettings,
  meshParts = mesh.partOf,
): Decomposition {
  const numberOf = interleave(subdomains, attached?.subdomains ?? 0);
  const partOf = new Int32Array(matrix.rows).map((_, node) => {
    if (node >= flowRows) return numberOf[attached!.partOf[node - flowRows]];
    return numberOf[meshParts[node] ?? meshParts[matrix.columns[matrix.rowStart[node]]]];
  });
  const rank = partOf.map((_, node) => mesh.rank[node] ?? node);
  return { subdomains: numberOf.length, partOf, rank, overlap, fill };
}
