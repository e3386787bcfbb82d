import type { Surface } from '../../app/model/anatomy.ts';
import { InputError } from '../../app/model/errors.ts';
import { describePoint, pointAt } from '../../app/model/vec3.ts';
import type { TaggedMesh } from '../../app/model/tagged-mesh.ts';
import { twinHalfEdges } from '../geometry/topology.ts';
import {
  cellCenter,
  cellPieces,
  cellVolume,
  dropUnusedPoints,
  matchSides,
  NO_NEIGHBOUR,
  sideVertices,
  squaredDistance,
} from './tetrahedra.ts';

/** A cell is flat when its volume is under this fraction of the cube of its extent. */
const FLAT_VOLUME = 1e-12;
const REPAIR = 'Repair the mesh in the program that made it, or give its surface as the source instead.';

/** Positively ordered cells with no unused point. */
export interface OrderedCells {
  points: Float64Array;
  tets: Int32Array;
  /** For each side, the side across it or `NO_NEIGHBOUR`. */
  across: Int32Array;
  /** The new index of each of the file's points, or −1. */
  renumbered: Int32Array;
}

/** Such cells, and their closed boundary as outward `triangles`. */
export interface SoundMesh extends Surface, Omit<OrderedCells, 'across'> {
  /** Of the boundary's half-edges. */
  twins: Int32Array;
}

/** Orders an imported mesh's cells and finds its true boundary; refuses a mesh that cannot be solved on. */
export function soundMesh(tagged: TaggedMesh): SoundMesh {
  const cells = orderedCells(tagged);
  requireOnePiece(cells);
  return withBoundary(cells);
}

/** Refuses cells that are flat or overlap. */
export function orderedCells(tagged: Pick<TaggedMesh, 'points' | 'tets'>): OrderedCells {
  if (tagged.tets.length === 0) {
    throw new InputError('The mesh holds no tetrahedra. Give a volume mesh, or give this file as a surface.');
  }
  if (tagged.tets.some((point) => point < 0 || 3 * point >= tagged.points.length)) {
    throw new InputError(`A cell of the mesh names a point that the file does not hold. ${REPAIR}`);
  }
  const { points, tets, renumbered } = dropUnusedPoints(tagged.points, tagged.tets);
  if (!points.every(Number.isFinite)) throw new InputError(`A point of the mesh is not a finite number. ${REPAIR}`);
  orderCells(points, tets);
  const { across, overlapping } = matchSides(points, tets);
  if (overlapping !== undefined) {
    const place = describePoint(cellCenter(points, tets, overlapping));
    throw new InputError(`Cells of the mesh overlap or are inside out near ${place}. ${REPAIR}`);
  }
  return { points, tets, across, renumbered };
}

/** The sides that have no cell behind them, facing outward. */
export function bareTriangles({ tets, across }: OrderedCells): Int32Array {
  const corners: number[] = [];
  across.forEach((other, side) => {
    if (other === NO_NEIGHBOUR) corners.push(...sideVertices(tets, side));
  });
  return Int32Array.from(corners);
}

/** Refuses a boundary that is pinched. */
export function withBoundary(cells: OrderedCells): SoundMesh {
  const { points, tets, renumbered } = cells;
  const boundary = { points, triangles: bareTriangles(cells) };
  const twins = twinHalfEdges(boundary);
  if (twins.includes(-1)) {
    const place = describePoint(pointAt(points, boundary.triangles[twins.indexOf(-1)]));
    throw new InputError(`The mesh's boundary is pinched (not manifold) along an edge at ${place}. ${REPAIR}`);
  }
  return { ...boundary, tets, twins, renumbered };
}

function orderCells(points: Float64Array, tets: Int32Array): void {
  for (let cell = 0; cell < tets.length / 4; cell++) {
    const volume = cellVolume(points, tets, cell);
    const [a, b, c, d] = tets.subarray(4 * cell, 4 * cell + 4);
    const extent = Math.sqrt(
      Math.max(squaredDistance(points, a, b), squaredDistance(points, a, c), squaredDistance(points, a, d)),
    );
    if (Math.abs(volume) <= FLAT_VOLUME * extent ** 3) {
      const place = describePoint(cellCenter(points, tets, cell));
      throw new InputError(`The mesh has a flat cell, with no volume, at ${place}. ${REPAIR}`);
    }
    if (volume < 0) tets.set([b, a], 4 * cell);
  }
}

/** The groups of cells that hang together by faces, largest first. */
export const piecesOf = ({ across }: OrderedCells): number[][] =>
  cellPieces(
    across,
    Array.from({ length: across.length / 4 }, (_, cell) => cell),
  );

function requireOnePiece(cells: OrderedCells): void {
  const { points, tets } = cells;
  const stray = piecesOf(cells).at(1)?.[0];
  if (stray === undefined) return;
  throw new InputError(
    `The mesh is in separate pieces: the cells at ${describePoint(cellCenter(points, tets, stray))} share no face ` +
      'with the rest. Keep one piece, or merge the duplicate points where the pieces meet.',
  );
}
