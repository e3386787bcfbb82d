import { addScaled, pointAt, type Vec3 } from '../../app/model/vec3.ts';
import { fillCavity, type Cavity } from './delaunay.ts';
import { flipAway, innerEdgeRings, worstQuality } from './flips.ts';
import type { TetStore } from './tet-store.ts';
import { leastDihedralSine, NO_NEIGHBOUR, sidesOf, sideVertex, squaredDistance } from './tetrahedra.ts';

const sine = (degrees: number): number => Math.sin((degrees * Math.PI) / 180);
/** Cells with a smaller dihedral angle are flipped and smoothed. */
const GOOD = sine(27);
/** Cells with a smaller one are also worth a new point. */
const POOR = sine(17);
const DIRECTIONS: Vec3[] = [-1, 1].flatMap((s): Vec3[] => [
  [s, 0, 0],
  [0, s, 0],
  [0, 0, s],
  [0.6 * s, 0.6, 0.6],
  [0.6 * s, -0.6, 0.6],
  [0.6 * s, 0.6, -0.6],
  [0.6 * s, -0.6, -0.6],
]);

/** Removes slivers by flips, smoothing and new points. Points before `firstFree`, and the boundary, do not change. */
export function improveCore(store: TetStore, firstFree: number): void {
  const cellsBelow = (limit: number): number[] => store.liveCells().filter((cell) => store.quality(cell) < limit);
  const isBelow = (cell: number, limit: number): boolean => store.isAlive(cell) && store.quality(cell) < limit;
  for (let round = 0; round < 12; round++) {
    const limit = round < 5 ? GOOD : POOR;
    if (round < 3) {
      for (let point = firstFree; point < store.pointCount; point++) if (store.cellAt[point] >= 0) center(store, point);
    }
    for (const cell of cellsBelow(limit)) if (isBelow(cell, limit)) flipAway(store, cell);
    if (round < 2) continue;
    const left = cellsBelow(limit);
    if (left.length === 0) return;
    for (const point of new Set(left.flatMap((cell) => [...store.tets.subarray(4 * cell, 4 * cell + 4)]))) {
      if (point >= firstFree) climb(store, store.ball(point), point, limit);
    }
    if (round >= 5) for (const cell of left) if (isBelow(cell, POOR)) insertNear(store, cell);
  }
}

/** The worst of the cells that join the sides to the point; the search stops once it is at or under `floor`. */
export function starQuality({ points, tets }: TetStore, sides: number[], point: number, floor = -Infinity): number {
  let worst = Infinity;
  for (let i = 0; i < sides.length; i++) {
    const side = sides[i];
    const a = sideVertex(tets, side, 0);
    worst = Math.min(worst, leastDihedralSine(points, point, a, sideVertex(tets, side, 1), sideVertex(tets, side, 2)));
    if (worst > floor) continue;
    // The side that stopped this trial is the likeliest to stop the next.
    sides[i] = sides[0];
    sides[0] = side;
    break;
  }
  return worst;
}

function meanOfSides({ points, tets }: TetStore, sides: number[]): Vec3 {
  const mean: Vec3 = [0, 0, 0];
  for (const side of sides) {
    for (let corner = 0; corner < 3; corner++) {
      const vertex = sideVertex(tets, side, corner);
      for (let axis = 0; axis < 3; axis++) mean[axis] += points[3 * vertex + axis] / (3 * sides.length);
    }
  }
  return mean;
}

/** Moves a point to the middle of its neighbours unless that makes a poor cell worse. */
function center(store: TetStore, point: number): void {
  const sides = store.ball(point);
  const start = pointAt(store.points, point);
  const floor = Math.min(GOOD, starQuality(store, sides, point));
  store.movePoint(point, meanOfSides(store, sides));
  if (starQuality(store, sides, point, floor) <= floor) store.movePoint(point, start);
}

/** Pattern search for a place where the point's worst cell is better than `goal`. Returns the quality reached. */
function climb(store: TetStore, sides: number[], point: number, goal: number): number {
  let position = pointAt(store.points, point);
  let quality = starQuality(store, sides, point);
  let step = 0.15 * Math.sqrt(squaredDistance(store.points, point, sideVertex(store.tets, sides[0], 0)));
  for (let sweep = 0; sweep < 8 && quality < 1.1 * goal; sweep++) {
    const before = quality;
    for (const direction of DIRECTIONS) {
      const trial = addScaled(position, direction, step);
      store.movePoint(point, trial);
      const reached = starQuality(store, sides, point, quality);
      if (reached > quality) [position, quality] = [trial, reached];
    }
    if (quality === before) step /= 2;
  }
  store.movePoint(point, position);
  return quality;
}

export function cavityAround(store: TetStore, cells: number[]): Cavity {
  const sides = cells
    .flatMap(sidesOf)
    .filter((side) => store.across[side] === NO_NEIGHBOUR || !cells.includes(store.across[side] >> 2));
  return { cells, sides };
}

/** Replaces the cells around one or two of a poor cell's edges by a star about a new point, if that is better. */
function insertNear(store: TetStore, cell: number): void {
  const rings = innerEdgeRings(store, cell).map((edge) => edge.cells);
  const choices = rings.flatMap((ring, i) => rings.slice(i).map((other) => [...new Set([...ring, ...other])]));
  const point = store.addPoint([0, 0, 0]);
  let best: { cavity: Cavity; position: Vec3; quality: number } | undefined;
  for (const cells of choices) {
    const cavity = cavityAround(store, cells);
    store.movePoint(point, meanOfSides(store, cavity.sides));
    const quality = climb(store, cavity.sides, point, GOOD);
    if (quality > Math.max(best?.quality ?? 0, worstQuality(store, cells)) + 1e-3) {
      best = { cavity, position: pointAt(store.points, point), quality };
    }
  }
  if (!best) return;
  store.movePoint(point, best.position);
  fillCavity(store, best.cavity, point);
}
