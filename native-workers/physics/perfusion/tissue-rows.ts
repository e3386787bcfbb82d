import type { KidneyMesh } from '../../../app/model/kidney.ts';
import { allNodes } from '../../algebra/breadth-first.ts';
import { IndexList, invertOrder, type Graph } from '../../algebra/graph.ts';
import { partitionGraph } from '../../algebra/partition.ts';
import { Boundary } from '../../fem/boundary.ts';
import { orderMesh, type OrderedMesh } from '../../fem/solver-order.ts';
import type { AttachedRows, BasisPiece } from '../flow/attached.ts';
import { aroundPoints } from '../flow/coarse/around-points.ts';
import { pointsFor } from '../flow/coarse/basis.ts';
import { addToSlot, constantOn } from '../flow/coarse/pieces.ts';

export const EMPTY = -1;

/** A coarse point has one unknown in the tissue and four in a vessel, so the tissue can afford more of them. */
const COARSE_POINTS_FACTOR = 2;

const INTERFACE_LAYERS = 3;

/**
 * Gives the tissue near the interface to the subdomains of the vessel beside it. The two pressures there are tied so tightly
 * that Schwarz's method stalls if a subdomain's edge runs between them.
 */
function joinVessels(
  { rowStart, columns }: Graph,
  parts: Int32Array,
  behind: Int32Array,
  vesselParts: Int32Array,
): void {
  const isJoined = new Uint8Array(parts.length);
  let front: number[] = [];
  const join = (node: number, part: number): void => {
    if (isJoined[node]) return;
    [isJoined[node], parts[node]] = [1, part];
    front.push(node);
  };
  behind.forEach((node, i) => join(node, vesselParts[i]));
  for (let layer = 1; layer < INTERFACE_LAYERS; layer++) {
    const reached = front;
    front = [];
    for (const node of reached)
      for (const other of columns.subarray(rowStart[node], rowStart[node + 1])) join(other, parts[node]);
  }
}

/** Gathers each subdomain's nodes in fours of near neighbours. A row's last slot is filled first. */
function packInFours({ graph, nodeCount }: OrderedMesh, partOf: Int32Array): Int32Array {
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
  readonly interface: Boundary;
  /** For each of the vessels' nodes on those: the slot of the tissue's pressure there. */
  readonly slotBehind: Int32Array;
  readonly follows: Int32Array;
  private readonly tissue: OrderedMesh;
  /** As `pointAt`, in the numbering of `tissue`. */
  private readonly nodeAt: Int32Array;
  private readonly links = new Map<number, number[]>();

  constructor(
    { tissue, tissuePointOf, inVein }: KidneyMesh,
    vessels: OrderedMesh,
    firstRow: number,
    [vesselParts, subdomains]: [number, number],
  ) {
    const fed = tissuePointOf.filter((point, node) => point >= 0 && !inVein[node]);
    this.tissue = orderMesh({ ...tissue, facePatches: new Int32Array(), patches: [] }, fed, subdomains);
    this.firstRow = firstRow;
    this.subdomains = subdomains;
    const boundary = (this.interface = new Boundary(vessels, ({ kind }) => kind === 'interface'));
    const numberOf = invertOrder(this.tissue.originalOf);
    const parts = this.tissue.partOf.map((part) => vesselParts + part);
    const behind = boundary.nodes.map((node) => numberOf[tissuePointOf[vessels.originalOf[node]]]);
    joinVessels(
      this.tissue.graph,
      parts,
      behind,
      boundary.nodes.map((node) => vessels.partOf[node]),
    );
    this.nodeAt = packInFours(this.tissue, parts);
    this.pointAt = this.nodeAt.map((node) => this.tissue.originalOf[node] ?? EMPTY);
    this.partOf = new Int32Array(this.nodeAt.length / 4).map((_, row) => parts[this.nodeAt[4 * row + 3]]);
    this.slotOf = new Int32Array(this.tissue.nodeCount);
    this.pointAt.forEach((point, slot) => point !== EMPTY && (this.slotOf[point] = 4 * firstRow + slot));
    this.slotBehind = vessels.originalOf.map((point) => this.slotOf[tissuePointOf[point]] ?? EMPTY);
    this.follows = new Int32Array(this.nodeAt.length).fill(EMPTY);
    for (const node of boundary.nodes) {
      const row = this.slotBehind[node] >> 2;
      this.follows[this.slotBehind[node] - 4 * firstRow] = node;
      this.links.set(node, [row]).set(row, [...(this.links.get(row) ?? []), node]);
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
    const { tissue, nodeAt, follows } = this;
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
          if (node !== EMPTY && follows[4 * row + slot] === EMPTY)
            piece.weightsAt(node, (coarseNode, _, weight) => addToSlot(add, coarseNode, slot, weight));
        });
      },
    };
  }
}
