import type { KidneyMesh } from '../../../app/model/kidney.ts';
import type { Vec3 } from '../../../app/model/vec3.ts';
import { allNodes } from '../../algebra/breadth-first.ts';
import { IndexList } from '../../algebra/graph.ts';
import { partitionGraph } from '../../algebra/partition.ts';
import { Boundary } from '../../fem/boundary.ts';
import { orderMesh, type OrderedMesh } from '../../fem/solver-order.ts';
import type { AttachedRows, BasisPiece } from '../flow/attached.ts';
import { aroundPoints } from '../flow/coarse/around-points.ts';
import { pointsFor } from '../flow/coarse/basis.ts';
import { constantOn } from '../flow/coarse/pieces.ts';
import { facesOf, type Face } from '../flow/face-terms.ts';

export const EMPTY = -1;

/** A coarse point has one unknown in the tissue and four in a vessel, so the tissue can afford more of them. */
const COARSE_POINTS_FACTOR = 2;

/** Gathers each subdomain's nodes in fours of near neighbours. A row's last slot is filled first. */
function packInFours({ graph, partOf, nodeCount }: OrderedMesh): Int32Array {
  const slots = new IndexList();
  const isTaken = new Uint8Array(nodeCount);
  for (let seed = 0; seed < nodeCount; seed++) {
    if (isTaken[seed]) continue;
    const members: number[] = [];
    const ties = new Map<number, number>();
    for (let next = seed; next !== EMPTY && members.length < 4;) {
      members.push(next);
      isTaken[next] = 1;
      ties.delete(next);
      for (const other of graph.columns.subarray(graph.rowStart[next], graph.rowStart[next + 1])) {
        if (!isTaken[other] && partOf[other] === partOf[seed]) ties.set(other, (ties.get(other) ?? 0) + 1);
      }
      next = EMPTY;
      for (const [other, count] of ties) if (count > (ties.get(next) ?? 0)) next = other;
    }
    for (let slot = 3; slot >= 0; slot--) slots.push(members[slot] ?? EMPTY);
  }
  return slots.view();
}

/**
 * The tissue's pressures as rows of the flow's matrix of 4 × 4 blocks. Four neighbouring nodes share a row, so that the same
 * kernels serve, on about a third of the blocks that a row for each node would take.
 */
export class TissueRows implements AttachedRows {
  readonly firstRow: number;
  readonly subdomains: number;
  readonly partOf: Int32Array;
  /** The tissue's point in each slot of these rows, or `EMPTY`. */
  readonly pointAt: Int32Array;
  /** Each of the tissue's points' slot in the whole state. */
  readonly slotOf: Int32Array;
  /** The faces through which blood passes, in the vessels' solver numbering. */
  readonly interfaceFaces: Face[];
  /** For each of the vessels' nodes on those: the slot of the tissue's pressure there. */
  readonly slotBehind: Int32Array;
  private readonly tissue: OrderedMesh;
  /** As `pointAt`, in the numbering of `tissue`. */
  private readonly nodeAt: Int32Array;
  private readonly links = new Map<number, number[]>();

  constructor(
    { tissue, tissuePointOf, inVein }: KidneyMesh,
    vessels: OrderedMesh,
    firstRow: number,
    subdomains: number,
  ) {
    const fed = tissuePointOf.filter((point, node) => point >= 0 && !inVein[node]);
    this.tissue = orderMesh({ ...tissue, facePatches: new Int32Array(), patches: [] }, fed, subdomains);
    this.firstRow = firstRow;
    this.subdomains = subdomains;
    this.nodeAt = packInFours(this.tissue);
    this.pointAt = this.nodeAt.map((node) => this.tissue.originalOf[node] ?? EMPTY);
    this.partOf = new Int32Array(this.nodeAt.length / 4).map((_, row) => this.tissue.partOf[this.nodeAt[4 * row + 3]]);
    this.slotOf = new Int32Array(this.tissue.nodeCount);
    this.pointAt.forEach((point, slot) => point !== EMPTY && (this.slotOf[point] = 4 * firstRow + slot));
    this.slotBehind = vessels.originalOf.map((point) => this.slotOf[tissuePointOf[point]] ?? EMPTY);
    this.interfaceFaces = facesOf(new Boundary(vessels, ({ kind }) => kind === 'interface'));
    const link = (row: number, column: number): unknown =>
      this.links.get(row)?.push(column) ?? this.links.set(row, [column]);
    for (const { nodes } of this.interfaceFaces) {
      for (const node of nodes) {
        for (const other of nodes) {
          link(node, this.slotBehind[other] >> 2);
          link(this.slotBehind[other] >> 2, node);
        }
      }
    }
  }

  addLinks(row: number, add: (column: number) => void): void {
    this.links.get(row)?.forEach(add);
    if (row < this.firstRow) return;
    const { graph, originalOf } = this.tissue;
    for (const node of this.nodeAt.subarray(4 * (row - this.firstRow), 4 * (row - this.firstRow + 1))) {
      if (node === EMPTY) continue;
      for (let entry = graph.rowStart[node]; entry < graph.rowStart[node + 1]; entry++)
        add(this.slotOf[originalOf[graph.columns[entry]]] >> 2);
    }
  }

  /** The flow's coarse functions of the pressure. All four slots of a coarse node are then one unknown. */
  coarsePiece(kind: '0d' | '3d'): BasisPiece {
    const { tissue, nodeAt } = this;
    const nodes = allNodes(tissue.nodeCount);
    const count = Math.min(nodes.length, COARSE_POINTS_FACTOR * pointsFor(nodes));
    const piece =
      kind === '3d'
        ? aroundPoints(tissue, nodes, count)
        : constantOn(partitionGraph(tissue.graph, nodes, count), count);
    return {
      labels: piece.labels.map((_, slot) => slot & ~3),
      weightsAt(row, add): void {
        nodeAt.subarray(4 * row, 4 * row + 4).forEach((node, slot) => {
          if (node === EMPTY) return;
          piece.weightsAt(node, (coarseNode, _, weight) => {
            const first: Vec3 = [0, 0, 0];
            if (slot < 3) first[slot] = weight;
            add(coarseNode, first, slot === 3 ? weight : 0);
          });
        });
      },
    };
  }
}
