import type { TissueMesh } from '../../../app/model/kidney.ts';
import { distance, type Vec3 } from '../../../app/model/vec3.ts';
import { PointTree } from '../../geometry/point-tree.ts';
import { ENCLOSING_POINTS } from '../delaunay.ts';
import { average, cornerAfter, cornerBefore, type Triangle, type Vertex } from '../editable-surface.ts';
import { improveCore } from '../improve-core.ts';
import { circumcenter, refineCore, sizesOnShell } from '../refine-core.ts';
import type { TetStore } from '../tet-store.ts';
import { cellPieces, cornersOfCells, dropUnusedPoints, NO_NEIGHBOUR, sidesOf, sideVertices } from '../tetrahedra.ts';
import type { KidneyPlan } from './kidney-plan.ts';
import { liftSlivers, SLIVER } from './lift-slivers.ts';

const MOST_PEELS = 4;

/** The Delaunay cells of the vessels' closed shells and the capsule's points. */
export interface Scaffold {
  store: TetStore;
  /** The cells in neither vessel. */
  outside: number[];
  onVessels: Vertex[];
  onCapsule: Vertex[];
}

export interface FilledTissue {
  tissue: TissueMesh;
  /** For each point of the scaffold: the same point in `tissue`, or −1. */
  renumbered: Int32Array;
  /** The vessels' triangles that have tissue behind them. */
  covered: Set<Triangle>;
}

/** Fills the kidney around its vessels. The tissue's outer faces follow the capsule to within a cell. */
export function fillTissue(scaffold: Scaffold, plan: KidneyPlan): FilledTissue {
  const { onVessels, onCapsule } = scaffold;
  const store = scaffold.store.part(cellPieces(scaffold.store.across, cellsInKidney(scaffold, plan))[0]);
  const firstFree = store.pointCount;
  const sizes = sizesOnShell(onVessels.concat(onCapsule), firstFree, 1);
  sizes.largest.fill(plan.tissue.largest);
  refineCore(store, { ...sizes, grading: plan.tissue.grading, ceiling: sizeNearTips(onVessels, plan) });
  improveCore(store, firstFree);
  liftSlivers(store);

  const vertexAt = new Map(onVessels.map((vertex) => [vertex.index, vertex]));
  const triangleAt = (side: number): Triangle | undefined => {
    const [a, b, c] = sideVertices(store.tets, side).map((point) => vertexAt.get(point));
    return a?.triangles.find((triangle) => cornerAfter(triangle, a) === c && cornerBefore(triangle, a) === b);
  };
  const [cells] = cellPieces(store.across, peelSlivers(store, triangleAt));
  const bare = bareSides(store, cells);
  const triangles = bare.map(triangleAt);
  const { points, tets, renumbered } = dropUnusedPoints(
    store.points.subarray(0, 3 * store.pointCount),
    cornersOfCells(store.tets, cells),
  );
  const faces = Int32Array.from(
    bare.flatMap((side) => sideVertices(store.tets, side)),
    (point) => renumbered[point],
  );
  return {
    tissue: { points, tets, faces, againstVessel: Uint8Array.from(triangles, (triangle) => Number(!!triangle)) },
    renumbered: renumbered.subarray(0, firstFree),
    covered: new Set(triangles.filter((triangle) => triangle !== undefined)),
  };
}

/** The cells whose circumcentres are in the kidney: their outer faces are the capsule's restricted Delaunay triangles. */
function cellsInKidney({ store, outside, onVessels }: Scaffold, { capsule }: KidneyPlan): number[] {
  const isWithin = new Uint8Array(store.pointCount);
  for (const { index, position } of onVessels) isWithin[index] = Number(capsule.tree.contains(position));
  const onRoots = new Set(
    onVessels.filter(({ triangles }) => triangles.some(({ cap }) => cap === 0)).map(({ index }) => index),
  );
  return outside.filter((cell) => {
    const corners = store.tets.subarray(4 * cell, 4 * cell + 4);
    if (corners.some((point) => point < ENCLOSING_POINTS)) return false;
    // Blood enters and leaves by the roots, so no tissue may cover one.
    if (corners.filter((point) => onRoots.has(point)).length > 2) return false;
    return corners.every((point) => isWithin[point]) || capsule.tree.contains(circumcenter(store, cell));
  });
}

/** Around a tip the pressure falls as 1/r, which needs edges in proportion to r. */
function sizeNearTips(onVessels: Vertex[], { tissue }: KidneyPlan): (position: Vec3) => number {
  const onRims = onVessels.filter((vertex) => vertex.opening > 0);
  const sizes = onRims.map((vertex) => average(vertex.curve.map((other) => distance(vertex.position, other.position))));
  const tree = new PointTree(onRims.flatMap((vertex) => vertex.position));
  return (position) => {
    const nearest = tree.nearest(position, tissue.largest / tissue.tipGrading);
    return nearest < 0 ? Infinity : sizes[nearest] + tissue.tipGrading * distance(position, onRims[nearest].position);
  };
}

/** The sides of `cells` that have none of them behind. */
function bareSides({ across, slotCount }: TetStore, cells: number[]): number[] {
  const isKept = new Uint8Array(slotCount);
  for (const cell of cells) isKept[cell] = 1;
  const bare: number[] = [];
  for (const cell of cells) {
    for (let side = 4 * cell; side < 4 * cell + 4; side++) {
      if (across[side] === NO_NEIGHBOUR || !isKept[across[side] >> 2]) bare.push(side);
    }
  }
  return bare;
}

/** The store's cells, less the flat ones on the capsule, which hold next to no volume. Those on a tip stay. */
function peelSlivers(store: TetStore, triangleAt: (side: number) => Triangle | undefined): number[] {
  const cells = store.liveCells();
  const isOnTip = (side: number): boolean => (triangleAt(side)?.cap ?? 0) > 0;
  const slivers = cells.filter((cell) => store.quality(cell) < SLIVER && !sidesOf(cell).some(isOnTip));
  const peeled = new Set<number>();
  const isOnCapsule = (side: number): boolean =>
    store.across[side] === NO_NEIGHBOUR ? !triangleAt(side) : peeled.has(store.across[side] >> 2);
  for (let round = 0; round < MOST_PEELS; round++) {
    for (const cell of slivers.filter((sliver) => sidesOf(sliver).some(isOnCapsule))) peeled.add(cell);
  }
  return cells.filter((cell) => !peeled.has(cell));
}
