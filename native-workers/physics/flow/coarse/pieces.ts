import { allNodes } from '../../../algebra/breadth-first.ts';
import type { CoarseBasis } from '../../../algebra/coarse-space.ts';
import { buildGraph, findEntry } from '../../../algebra/graph.ts';
import type { AddWeights, BasisPiece } from '../attached.ts';
import { PRESSURE } from '../outlet.ts';
import type { FlowSystem } from '../system.ts';

export interface BlendedPiece {
  piece: BasisPiece;
  /** Its share at each node; 1 if absent. */
  share?: Float32Array;
}

/** The 0D space: velocity and pressure constant on each of `count` clusters. */
export const constantOn = (clusterOf: Int32Array, count: number): BasisPiece => ({
  labels: allNodes(4 * count),
  weightsAt: (node, add) => add(clusterOf[node], [1, 1, 1], 1),
});

/** Gives one slot of a fine node a share of the same slot of a coarse node. */
export function addToSlot(add: AddWeights, coarseNode: number, slot: number, weight: number): void {
  add(coarseNode, [slot === 0 ? weight : 0, slot === 1 ? weight : 0, slot === 2 ? weight : 0], slot === 3 ? weight : 0);
}

/** Joins pieces into one basis, which vanishes on walls, even those that slip, and on prescribed velocities, and holds each outlet's own pressure. `attached` covers the attached rows. */
export function joinPieces(system: FlowSystem, pieces: BlendedPiece[], attached?: BasisPiece): CoarseBasis {
  const { free, mesh, outlets, matrix, flowRows } = system;
  const labels: number[] = [];
  const append = (piece: BasisPiece): number => {
    const offset = labels.length;
    for (const label of piece.labels) labels.push(offset + label);
    return offset / 4;
  };
  const offsets = pieces.map(({ piece }) => append(piece));
  // Any slot of a coarse node's twin is that node's pressure.
  const firstTwin = labels.length / 4;
  if (attached) for (let slot = 0; slot < 4 * firstTwin; slot++) labels.push(labels[slot | PRESSURE]);
  const firstAttached = attached ? append(attached) : 0;
  const firstOutlet = labels.length / 4;
  for (let slot = 0; slot < 4 * outlets.length; slot++) labels.push(labels.length);

  const visit = (node: number, add: AddWeights): void => {
    if (node >= flowRows) {
      const row = node - flowRows;
      system.attached!.follows.subarray(4 * row, 4 * row + 4).forEach((leader, slot) => {
        if (leader >= 0) visit(leader, (coarse, _, pressure) => addToSlot(add, firstTwin + coarse, slot, pressure));
      });
      return attached?.weightsAt(row, (coarse, ...weights) => add(firstAttached + coarse, ...weights));
    }
    if (node >= mesh.nodeCount) return add(firstOutlet + node - mesh.nodeCount, [0, 0, 0], 1);
    pieces.forEach(({ piece, share }, k) => {
      const factor = share?.[node] ?? 1;
      if (factor === 0) return;
      piece.weightsAt(node, (coarseNode, [x, y, z], pressure) => {
        add(offsets[k] + coarseNode, [factor * x, factor * y, factor * z], factor * pressure);
      });
    });
  };
  const pattern = buildGraph(matrix.rows, labels.length / 4, visit);
  const onWall = system.walls.flags(matrix.rows);
  if (system.problem.porousWall) for (const node of system.attached!.follows) onWall[node] = 1;
  const weights = new Float32Array(4 * pattern.columns.length);
  for (let node = 0; node < matrix.rows; node++) {
    visit(node, (coarseNode, velocity, pressure) => {
      const at = 4 * findEntry(pattern, node, coarseNode);
      for (let axis = 0; axis < 3; axis++)
        weights[at + axis] += (1 - onWall[node]) * free[4 * node + axis] * velocity[axis];
      weights[at + PRESSURE] += pressure;
    });
  }
  // An outlet that takes a share of the flow has whatever pressure gives that.
  const multipliers = outlets.map((_, k) => 4 * (firstOutlet + k) + PRESSURE);
  return { ...pattern, weights, labels: Int32Array.from(labels), multipliers };
}
