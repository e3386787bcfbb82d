import type { TetMesh } from '../../app/model/mesh.ts';
import { allNodes, BreadthFirst } from '../algebra/breadth-first.ts';
import { buildGraph, groupByKey, invertOrder, type Graph } from '../algebra/graph.ts';
import { partitionGraph } from '../algebra/partition.ts';

/** A mesh renumbered so that each subdomain's nodes are consecutive, and neighbours lie near each other in memory. */
export interface OrderedMesh extends TetMesh {
  nodeCount: number;
  /** Nodes that share a cell, each with itself. */
  graph: Graph;
  /** Each node's number in the mesh as it was given. */
  originalOf: Int32Array;
  partOf: Int32Array;
  /** Each node's place in a sweep from the starting nodes, which follows the flow. */
  rank: Int32Array;
}

/** Nodes that share a cell of `width` nodes, each with itself. */
export function nodeGraph(cells: Int32Array, nodeCount: number, width = 4): Graph {
  const uses = groupByKey(cells, nodeCount);
  return buildGraph(nodeCount, nodeCount, (node, add) => {
    for (let i = uses.rowStart[node]; i < uses.rowStart[node + 1]; i++) {
      const first = uses.columns[i] - (uses.columns[i] % width);
      for (let at = first; at < first + width; at++) add(cells[at]);
    }
  });
}

export function orderMesh(mesh: TetMesh, startNodes: Int32Array, subdomains: number): OrderedMesh {
  const nodeCount = mesh.points.length / 3;
  const given = nodeGraph(mesh.tets, nodeCount);
  const swept = new BreadthFirst(given).sweep(allNodes(nodeCount), startNodes).order;
  const parts = partitionGraph(given, swept, subdomains);
  const rank = groupByKey(
    swept.map((node) => parts[node]),
    subdomains,
  ).columns;
  const originalOf = rank.map((place) => swept[place]);
  const numberOf = invertOrder(originalOf);

  const corners = mesh.tets.map((node) => numberOf[node]);
  const lowest = new Int32Array(corners.length / 4).map((_, tet) =>
    Math.min(corners[4 * tet], corners[4 * tet + 1], corners[4 * tet + 2], corners[4 * tet + 3]),
  );
  const tetOrder = groupByKey(lowest, nodeCount).columns;
  return {
    ...mesh,
    points: mesh.points.map((_, i) => mesh.points[3 * originalOf[Math.floor(i / 3)] + (i % 3)]),
    tets: corners.map((_, i) => corners[4 * tetOrder[i >> 2] + (i & 3)]),
    faces: mesh.faces.map((node) => numberOf[node]),
    nodeCount,
    graph: buildGraph(nodeCount, nodeCount, (node, add) => {
      const row = originalOf[node];
      for (let entry = given.rowStart[row]; entry < given.rowStart[row + 1]; entry++)
        add(numberOf[given.columns[entry]]);
    }),
    originalOf,
    partOf: originalOf.map((node) => parts[node]),
    rank,
  };
}
