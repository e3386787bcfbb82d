import { InputError } from '../../../../app/model/errors.ts';
import type { Sac } from '../../../../app/model/sac.ts';
import { allNodes } from '../../../algebra/breadth-first.ts';
import type { CoarseBasis } from '../../../algebra/coarse-space.ts';
import { partitionGraph } from '../../../algebra/partition.ts';
import type { OrderedMesh } from '../../../fem/solver-order.ts';
import { PointTree } from '../../../geometry/point-tree.ts';
import { pointAt } from '../../../../app/model/vec3.ts';
import type { FlowSystem } from '../system.ts';
import { alongCenterlines } from './along-centerlines.ts';
import { aroundPoints } from './around-points.ts';
import { constantOn, joinPieces, type BlendedPiece } from './pieces.ts';

export type CoarseKind = '0d' | '1d' | '1d-0d' | '3d' | 'mixed';

/** Between the stations of the 1D space, in local radii. */
const STATION_SPACING = 0.7;
const NODES_PER_POINT = 100;
/** The 3D part reaches this far from each of a sac's balls, in its radii, to take in the vessel under the neck. */
const SAC_REACH = 2;
const BLEND_LAYERS = 3;
const [MANY_SUBDOMAINS, MOST_SUBDOMAINS] = [8, 1024];
/** In nodes. The constants of smaller ones can depend on the other coarse functions. */
const SMALLEST_SUBDOMAIN = 20;

/** Factoring the coarse matrix of n points costs about n^(7/3), so on large meshes n grows only as a square root. */
export const pointsFor = ({ length }: Int32Array): number =>
  Math.ceil(Math.min(length / NODES_PER_POINT, 1.7 * Math.sqrt(length)));

/** 1 in and near the sacs, falling to 0 over a few layers of nodes. */
function sacShare({ points, graph, nodeCount }: OrderedMesh, sacs: Sac[]): Float32Array {
  let share = new Float32Array(nodeCount);
  const tree = new PointTree(points);
  for (const { centers, radii } of sacs) {
    radii.forEach((radius, ball) =>
      tree.within(pointAt(centers, ball), SAC_REACH * radius).forEach((node) => (share[node] = 1)),
    );
  }
  for (let layer = 0; layer < BLEND_LAYERS; layer++) {
    share = share.map((_, node, previous) => {
      let sum = 0;
      for (let entry = graph.rowStart[node]; entry < graph.rowStart[node + 1]; entry++)
        sum += previous[graph.columns[entry]];
      return sum / (graph.rowStart[node + 1] - graph.rowStart[node]);
    });
  }
  return share;
}

/** The coarse spaces of Liu, Qi and Cai (2023). */
function piecesOf({ mesh, walls, problem }: FlowSystem, kind: Exclude<CoarseKind, '0d'> | 'auto'): BlendedPiece[] {
  const { centerlines, sacs = [] } = problem;
  const nodes = allNodes(mesh.nodeCount);
  if (kind === '3d' || (kind === 'auto' && !centerlines))
    return [{ piece: aroundPoints(mesh, nodes, pointsFor(nodes)) }];
  if (!centerlines?.branches.length) {
    throw new InputError(`solver.coarseSpace: "${kind}" needs centerlines, and this geometry has none. Use "3d".`);
  }
  const vessels = alongCenterlines(mesh, walls.nodes, centerlines, STATION_SPACING);
  if (kind === '1d' || kind === '1d-0d' || !sacs.length) return [{ piece: vessels }];
  const share = sacShare(mesh, sacs);
  const sacNodes = nodes.filter((node) => share[node] > 0);
  return [
    { piece: vessels, share: share.map((value) => 1 - value) },
    { piece: aroundPoints(mesh, sacNodes, pointsFor(sacNodes)), share },
  ];
}

/**
 * The basis of a Galerkin coarse problem. Many subdomains cut a vessel's sections apart, and nothing above then joins
 * their pressures, so each subdomain adds its own constants.
 */
export function coarseBasis(system: FlowSystem, kind: CoarseKind | 'auto', subdomains: number): CoarseBasis {
  const { graph, nodeCount, partOf } = system.mesh;
  const attached = system.attached?.coarsePiece(['0d', '1d', '1d-0d'].includes(kind) ? '0d' : '3d');
  if (kind === '0d') {
    const nodes = allNodes(nodeCount);
    const piece = constantOn(partitionGraph(graph, nodes, pointsFor(nodes)), pointsFor(nodes));
    return joinPieces(system, [{ piece }], attached);
  }
  const pieces = piecesOf(system, kind);
  if (subdomains >= MANY_SUBDOMAINS && subdomains <= Math.min(MOST_SUBDOMAINS, nodeCount / SMALLEST_SUBDOMAIN)) {
    // The first is left out, since the sum of all is a constant that the other pieces hold already.
    pieces.push({
      piece: constantOn(partOf, subdomains),
      share: Float32Array.from(partOf, (part) => Number(part > 0)),
    });
  }
  return joinPieces(system, pieces, attached);
}
