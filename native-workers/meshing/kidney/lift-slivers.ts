import { addScaled, distance, normalize, pointAt, type Vec3 } from '../../../app/model/vec3.ts';
import { fillCavity, type Cavity } from '../delaunay.ts';
import { average, meanOf, spanOf } from '../editable-surface.ts';
import { worstQuality } from '../flips.ts';
import { cavityAround, starQuality } from '../improve-core.ts';
import type { TetStore } from '../tet-store.ts';
import { cellCenter, NO_NEIGHBOUR, sidesOf, sideVertices } from '../tetrahedra.ts';

/** Cells with a smaller dihedral sine (15°) are replaced. */
export const SLIVER = 0.26;
/** Heights to try for the new point, in the sliver's size. */
const HEIGHTS = [0.6, 0.9, 1.3, 1.8];
const LARGEST_CAVITY = 24;

/**
 * Replaces the flat cells that lie on the boundary, which no row of prisms lines here, by a star about a new point above
 * each. A free point may be lost with them, so the store is not to be smoothed afterwards.
 */
export function liftSlivers(store: TetStore): void {
  for (const cell of store.liveCells()) {
    if (!store.isAlive(cell) || store.quality(cell) >= SLIVER) continue;
    const bare = sidesOf(cell)
      .filter((side) => store.across[side] === NO_NEIGHBOUR)
      .map((side) => sideVertices(store.tets, side).map((point) => pointAt(store.points, point)));
    if (bare.length === 0) continue;
    const center = cellCenter(store.points, store.tets, cell);
    const inward = normalize(meanOf(bare.map(([a, b, c]) => normalize(spanOf(a, c, b)))));
    const size = average(bare.flat().map((corner) => distance(corner, center)));
    const point = store.addPoint(center);
    let best: (Star & { position: Vec3 }) | undefined;
    for (const height of HEIGHTS) {
      const position = addScaled(center, inward, height * size);
      store.movePoint(point, position);
      const star = bestStar(store, cell, point);
      if (star && star.quality > (best?.quality ?? 0)) best = { ...star, position };
    }
    if (!best) continue;
    store.movePoint(point, best.position);
    fillCavity(store, best.cavity, point);
  }
}

interface Star {
  cavity: Cavity;
  quality: number;
}

/** Grows a cavity from a cell, always through the side that the point sees worst, and returns its best stage if that is a gain. */
function bestStar(store: TetStore, cell: number, point: number): Star | undefined {
  let best: Star | undefined;
  for (const cells = [cell]; cells.length <= LARGEST_CAVITY;) {
    const cavity = cavityAround(store, [...cells]);
    const qualities = cavity.sides.map((side) => starQuality(store, [side], point));
    const quality = Math.min(...qualities);
    if (quality > Math.max(best?.quality ?? 0, worstQuality(store, cells))) best = { cavity, quality };
    const beyond = store.across[cavity.sides[qualities.indexOf(quality)]];
    if (beyond === NO_NEIGHBOUR) break;
    cells.push(beyond >> 2);
  }
  return best;
}
