import type { Surface } from '../../app/model/anatomy.ts';
import type { Plane } from '../../app/model/review.ts';
import { pointAt } from '../../app/model/vec3.ts';
import { matchSides, NO_NEIGHBOUR, sideVertices } from '../meshing/tetrahedra.ts';
import { crossedCells, heightsAbove, slice, triangulated } from './cut.ts';
import { interpolateVector } from './locator.ts';
import type { Cells } from './solved-run.ts';

/** Triangles that share no points, so that each shows the one value of its cell. */
export interface CellSurface extends Surface {
  /** By triangle. */
  cells: number[];
}

const unshared = (coordinates: number[], cells: number[]): CellSurface => ({
  points: Float64Array.from(coordinates),
  triangles: new Int32Array(3 * cells.length).map((_, corner) => corner),
  cells,
});

/** Its triangles face either way. */
export function cutCells(mesh: Cells, plane: Plane): CellSurface {
  const heights = heightsAbove(mesh.points, plane);
  const crossed = crossedCells(mesh, heights);
  const { corners, polygons } = slice(mesh, heights, crossed);
  return unshared(
    [...triangulated(polygons)].flatMap((corner) => interpolateVector(corners[corner], mesh.points)),
    polygons.flatMap((polygon, i) => polygon.slice(2).map(() => crossed[i])),
  );
}

/**
 * The sides of a body that grows: those whose cell has a lower rank than what lies beyond, which is `outside` beyond the
 * mesh. `beyond` has that rank for each triangle.
 */
export function skinOfCells(
  { points, tets }: Cells,
  ranks: ArrayLike<number>,
  outside: number,
): CellSurface & { beyond: number[] } {
  const { across } = matchSides(points, tets);
  const rankBeyond = (side: number): number => (across[side] === NO_NEIGHBOUR ? outside : ranks[across[side] >> 2]);
  const sides = [...across.keys()].filter((side) => ranks[side >> 2] < rankBeyond(side));
  const corners = sides.flatMap((side) => sideVertices(tets, side).flatMap((point) => pointAt(points, point)));
  return {
    ...unshared(
      corners,
      sides.map((side) => side >> 2),
    ),
    beyond: sides.map(rankBeyond),
  };
}
