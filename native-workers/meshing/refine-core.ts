import { addScaled, cross, distance, dot, norm, pointAt, scale, subtract, type Vec3 } from '../../app/model/vec3.ts';
import { cavityOf, fillCavity, type Cavity } from './delaunay.ts';
import { average, edgeLength, neighboursOf, type Vertex } from './editable-surface.ts';
import type { TetStore } from './tet-store.ts';
import { cellCenter, NO_NEIGHBOUR, sideVertex, sideVertices, squaredDistance } from './tetrahedra.ts';

/** Least distance between points, in sizes. Filling every larger gap gives edges of about one size. */
const SPACING = 0.74;
/** Least height of a new point over a boundary face, in sizes. */
const CLEARANCE = 0.35;
/** The `grading` inside a vessel. */
export const GRADING = 0.3;

/** Edge lengths at the store's points: the one there now, and the largest that the core may grow to. */
export interface CoreSizes {
  local: number[];
  largest: number[];
  /** Growth of the size with distance from the boundary. */
  grading: number;
  /** A further limit on the size at a place. */
  ceiling?: (position: Vec3) => number;
}

export function sizesOnShell(vertices: Iterable<Vertex>, pointCount: number, coreGrowth: number): CoreSizes {
  const zeros = (): number[] => new Array<number>(pointCount).fill(0);
  const sizes = { local: zeros(), largest: zeros(), grading: GRADING };
  for (const vertex of vertices) {
    sizes.local[vertex.index] = average(neighboursOf(vertex).map((other) => edgeLength(vertex, other)));
    sizes.largest[vertex.index] = coreGrowth * vertex.nominalSize;
  }
  return sizes;
}

/** Fills a Delaunay mesh of boundary points with inner points, at the centres of empty spheres that are too large. */
export function refineCore(store: TetStore, sizes: CoreSizes): void {
  let candidate = store.addPoint([0, 0, 0]);
  const tryInsert = (cell: number, position: Vec3): number[] | undefined => {
    store.movePoint(candidate, position);
    const { local, largest } = sizeAtCandidate(store, sizes, cell, candidate);
    const cavity = cavityOf(store, cell, candidate);
    const size = gradedSize(store, sizes, cavity, candidate, local);
    if (!isWellPlaced(store, cavity, candidate, size)) return undefined;
    sizes.local[candidate] = size;
    sizes.largest[candidate] = largest;
    const added = fillCavity(store, cavity, candidate);
    candidate = store.addPoint([0, 0, 0]);
    return added;
  };

  for (let pending = store.liveCells(); pending.length > 0;) {
    const next = new Set<number>();
    for (const cell of pending) {
      if (!store.isAlive(cell) || next.has(cell)) continue;
      const center = circumcenter(store, cell);
      const radius = distance(center, pointAt(store.points, store.tets[4 * cell]));
      store.movePoint(candidate, center);
      const { local } = sizeAtCandidate(store, sizes, cell, candidate);
      if (!(radius > SPACING * local && radius < Infinity)) continue;
      const added = tryInsert(cell, center) ?? tryInsert(cell, cellCenter(store.points, store.tets, cell));
      for (const fresh of added ?? []) next.add(fresh);
    }
    pending = [...next];
  }
}

export function circumcenter({ points, tets }: TetStore, cell: number): Vec3 {
  const origin = pointAt(points, tets[4 * cell]);
  const u = subtract(pointAt(points, tets[4 * cell + 1]), origin);
  const v = subtract(pointAt(points, tets[4 * cell + 2]), origin);
  const w = subtract(pointAt(points, tets[4 * cell + 3]), origin);
  const vw = cross(v, w);
  const sum = addScaled(addScaled(scale(vw, dot(u, u)), cross(w, u), dot(v, v)), cross(u, v), dot(w, w));
  return addScaled(origin, sum, 0.5 / dot(u, vw));
}

function sizeAtCandidate(
  { points, tets }: TetStore,
  sizes: CoreSizes,
  cell: number,
  candidate: number,
): { local: number; largest: number } {
  let largest = 0;
  let local = 0;
  for (let corner = 4 * cell; corner < 4 * cell + 4; corner++) {
    largest += sizes.largest[tets[corner]] / 4;
    local +=
      (sizes.local[tets[corner]] + sizes.grading * Math.sqrt(squaredDistance(points, tets[corner], candidate))) / 4;
  }
  return { local: Math.min(local, largest, sizes.ceiling?.(pointAt(points, candidate)) ?? Infinity), largest };
}

function gradedSize(store: TetStore, sizes: CoreSizes, { cells }: Cavity, point: number, size: number): number {
  for (const cell of cells) {
    for (let corner = 4 * cell; corner < 4 * cell + 4; corner++) {
      const vertex = store.tets[corner];
      size = Math.min(
        size,
        sizes.local[vertex] + sizes.grading * Math.sqrt(squaredDistance(store.points, vertex, point)),
      );
    }
  }
  return size;
}

/** The point must see every side of its cavity, and keep its distance from other points and from the boundary. */
function isWellPlaced(store: TetStore, { sides }: Cavity, point: number, size: number): boolean {
  const nearest = (0.9 * SPACING * size) ** 2;
  return sides.every((side) => {
    for (let corner = 0; corner < 3; corner++) {
      if (squaredDistance(store.points, sideVertex(store.tets, side, corner), point) < nearest) return false;
    }
    const depth = store.depthBehind(side, point);
    if (store.across[side] !== NO_NEIGHBOUR) return depth > 0;
    const [a, b, c] = sideVertices(store.tets, side).map((vertex) => pointAt(store.points, vertex));
    return depth > CLEARANCE * size * norm(cross(subtract(b, a), subtract(c, a)));
  });
}
