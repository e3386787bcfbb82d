import type { Vec3 } from '../../app/model/vec3.ts';
import { compactSurface } from '../geometry/topology.ts';

/** Corners of face f of a tetrahedron at 3f, 3f + 1, 3f + 2: it is opposite corner f, and faces outward. */
export const FACE_CORNERS = Int32Array.of(1, 2, 3, 0, 3, 2, 0, 1, 3, 0, 2, 1);

/** A side is a face as one of its tetrahedra sees it, numbered 4 · tetrahedron + face. */
export const sideVertex = (tets: ArrayLike<number>, side: number, corner: number): number =>
  tets[(side & ~3) + FACE_CORNERS[3 * (side & 3) + corner]];

export const sideVertices = (tets: ArrayLike<number>, side: number): Vec3 => [
  sideVertex(tets, side, 0),
  sideVertex(tets, side, 1),
  sideVertex(tets, side, 2),
];

export const sidesOf = (cell: number): number[] => [4 * cell, 4 * cell + 1, 4 * cell + 2, 4 * cell + 3];

export const NO_NEIGHBOUR = -1;

/** The four corners of each of the chosen cells. */
export const cornersOfCells = (tets: Int32Array, cells: number[]): Int32Array =>
  new Int32Array(4 * cells.length).map((_, i) => tets[4 * cells[i >> 2] + (i & 3)]);

/** The groups of `cells` that hang together by faces, largest first. */
export function cellPieces(across: Int32Array, cells: number[]): number[][] {
  const isLeft = new Uint8Array(across.length / 4);
  for (const cell of cells) isLeft[cell] = 1;
  const pieces: number[][] = [];
  for (const first of cells) {
    if (!isLeft[first]) continue;
    isLeft[first] = 0;
    const piece = [first];
    for (const cell of piece) {
      for (let side = 4 * cell; side < 4 * cell + 4; side++) {
        if (across[side] === NO_NEIGHBOUR || !isLeft[across[side] >> 2]) continue;
        isLeft[across[side] >> 2] = 0;
        piece.push(across[side] >> 2);
      }
    }
    pieces.push(piece);
  }
  return pieces.sort((a, b) => b.length - a.length);
}

export function tetVolume(points: Float64Array, a: number, b: number, c: number, d: number): number {
  const x = points[3 * a];
  const y = points[3 * a + 1];
  const z = points[3 * a + 2];
  const ux = points[3 * b] - x;
  const uy = points[3 * b + 1] - y;
  const uz = points[3 * b + 2] - z;
  const vx = points[3 * c] - x;
  const vy = points[3 * c + 1] - y;
  const vz = points[3 * c + 2] - z;
  const wx = points[3 * d] - x;
  const wy = points[3 * d + 1] - y;
  const wz = points[3 * d + 2] - z;
  return (ux * (vy * wz - vz * wy) + uy * (vz * wx - vx * wz) + uz * (vx * wy - vy * wx)) / 6;
}

export const cellVolume = (points: Float64Array, tets: ArrayLike<number>, cell: number): number =>
  tetVolume(points, tets[4 * cell], tets[4 * cell + 1], tets[4 * cell + 2], tets[4 * cell + 3]);

export function totalVolume(points: Float64Array, tets: ArrayLike<number>): number {
  let volume = 0;
  for (let cell = 0; cell < tets.length / 4; cell++) volume += cellVolume(points, tets, cell);
  return volume;
}

export function cellCenter(points: Float64Array, tets: ArrayLike<number>, cell: number): Vec3 {
  const center: Vec3 = [0, 0, 0];
  for (let corner = 0; corner < 4; corner++) {
    for (let axis = 0; axis < 3; axis++) center[axis] += points[3 * tets[4 * cell + corner] + axis] / 4;
  }
  return center;
}

export function squaredDistance(points: Float64Array, a: number, b: number): number {
  const x = points[3 * a] - points[3 * b];
  const y = points[3 * a + 1] - points[3 * b + 1];
  const z = points[3 * a + 2] - points[3 * b + 2];
  return x * x + y * y + z * z;
}

/**
 * The least sine of the six dihedral angles, negative for an inverted cell. It is small for angles near 0° and 180°
 * alike. At an edge of length l between faces of areas A and B, sin θ = 3 V l / (2 A B).
 */
export function leastDihedralSine(points: Float64Array, a: number, b: number, c: number, d: number): number {
  const ab = squaredDistance(points, a, b);
  const ac = squaredDistance(points, a, c);
  const ad = squaredDistance(points, a, d);
  const bc = squaredDistance(points, b, c);
  const bd = squaredDistance(points, b, d);
  const cd = squaredDistance(points, c, d);
  const abc = heron(ab, ac, bc);
  const abd = heron(ab, ad, bd);
  const acd = heron(ac, ad, cd);
  const bcd = heron(bc, bd, cd);
  if (!(abc > 0 && abd > 0 && acd > 0 && bcd > 0)) return 0;
  const least = Math.min(
    ab / (abc * abd),
    ac / (abc * acd),
    ad / (abd * acd),
    bc / (abc * bcd),
    bd / (abd * bcd),
    cd / (acd * bcd),
  );
  return 24 * tetVolume(points, a, b, c, d) * Math.sqrt(least);
}

/** 16 · area² of a triangle, from its squared sides. */
const heron = (p: number, q: number, r: number): number => 4 * p * q - (p + q - r) * (p + q - r);

export interface SideMatch {
  /** For each side, the side across it or `NO_NEIGHBOUR`. */
  across: Int32Array;
  /** A cell that lies on the same side of a face as another does. */
  overlapping?: number;
}

/** Pairs up the sides of positively ordered cells. Sides are bucketed by their lowest vertex. */
export function matchSides(points: Float64Array, tets: Int32Array): SideMatch {
  const across = new Int32Array(tets.length).fill(NO_NEIGHBOUR);
  const head = new Int32Array(points.length / 3).fill(-1);
  const next = new Int32Array(tets.length);
  const second = new Int32Array(tets.length);
  const third = new Int32Array(tets.length);
  for (let side = 0; side < tets.length; side++) {
    const a = sideVertex(tets, side, 0);
    const b = sideVertex(tets, side, 1);
    const c = sideVertex(tets, side, 2);
    const lowest = Math.min(a, b, c);
    second[side] = lowest === a ? b : lowest === b ? c : a;
    third[side] = lowest === a ? c : lowest === b ? a : b;
    for (let other = head[lowest]; other >= 0; other = next[other]) {
      if (second[other] === second[side] && third[other] === third[side]) {
        return { across, overlapping: side >> 2 };
      }
      if (second[other] === third[side] && third[other] === second[side]) {
        across[side] = other;
        across[other] = side;
      }
    }
    next[side] = head[lowest];
    head[lowest] = side;
  }
  return { across };
}

/** The same text for a triangle's corners in any order. */
export const faceKey = (corners: Vec3): string => corners.toSorted((a, b) => a - b).join();

/** Drops the points that no cell uses. `renumbered` gives each old point's new index, or −1. */
export function dropUnusedPoints(
  points: Float64Array,
  tets: Int32Array,
): { points: Float64Array; tets: Int32Array; renumbered: Int32Array } {
  const { surface, newIndex } = compactSurface({ points, triangles: tets });
  return { points: surface.points, tets: surface.triangles, renumbered: newIndex };
}
