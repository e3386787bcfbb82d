import { prismSoundness, USABLE } from './boundary-layers.ts';
import { delaunay, ENCLOSING_POINTS, insertPoint } from './delaunay.ts';
import {
  edgeBetween,
  edgeLength,
  midpoint,
  NO_OPENING,
  type Edge,
  type EditableSurface,
  type Triangle,
  type Vertex,
} from './editable-surface.ts';
import { flipToDelaunay, mayFlip } from './surface-flips.ts';
import type { TetStore } from './tet-store.ts';
import { sideVertex } from './tetrahedra.ts';
import { Trouble } from './trouble.ts';

const MOST_ROUNDS = 10;
const CROSSING = 'the wall passes through itself';

/** The Delaunay cells inside a closed shell, on its vertices alone; each vertex's `index` is its point in the store. */
export function fillShell(shell: EditableSurface): TetStore {
  const store = delaunayAround([shell], []);
  markInside(shell, store);
  store.keepMarked();
  return store;
}

/**
 * The Delaunay cells on both sides of closed shells. The `loose` vertices are points of them too, and all get their
 * `index` in the store. The cells are never forced to fit a shell. The shell is flipped and split, with any layers that
 * stand on it, until each of its triangles is a Delaunay face.
 */
export function delaunayAround(shells: EditableSurface[], loose: Vertex[]): TetStore {
  for (const shell of shells) flipToDelaunay(shell, mayFlipLayers);
  const vertices = shells.flatMap((shell) => [...shell.vertices]).concat(loose);
  const store = delaunay(vertices.map((vertex) => vertex.position));
  vertices.forEach((vertex, i) => (vertex.index = ENCLOSING_POINTS + i));
  const repeated = vertices.filter(({ index }) => store.cellAt[index] < 0);
  if (repeated.length > 0) throw new Trouble(CROSSING, repeated);

  const isMissing = ({ corners }: Triangle): boolean => sideBehind(store, corners) < 0;
  const findMissing = (): Triangle[] => shells.flatMap((shell) => [...shell.triangles].filter(isMissing));
  let missing = findMissing();
  // Where the shell crosses itself, each split only leaves more triangles missing.
  const hopeless = 4 * missing.length + 50;
  for (let round = 0; missing.length > 0; round++) {
    if (round === MOST_ROUNDS || missing.length > hopeless) {
      throw new Trouble(
        CROSSING,
        missing.map(({ corners }) => corners[0]),
      );
    }
    for (const triangle of missing) {
      if (isMissing(triangle))
        recover(
          shells.find((shell) => shell.triangles.has(triangle))!,
          store,
          triangle,
        );
    }
    missing = findMissing();
  }
  return store;
}

/** The side that has these corners and faces the way they do, or −1. */
function sideBehind(store: TetStore, [a, b, c]: Vertex[]): number {
  for (const opposite of store.ball(a.index)) {
    for (let k = 0; k < 3; k++) {
      if (sideVertex(store.tets, opposite, k) !== c.index) continue;
      if (sideVertex(store.tets, opposite, (k + 1) % 3) !== b.index) continue;
      return (opposite & ~3) + store.cornerOf(opposite >> 2, sideVertex(store.tets, opposite, (k + 2) % 3));
    }
  }
  return -1;
}

function mayFlipLayers(edge: Edge): boolean {
  if (!mayFlip(edge)) return false;
  const isSound = (corners: Vertex[]): boolean =>
    prismSoundness(
      corners.map((v) => v.wallPoint!),
      corners.map((v) => v.position),
    ) > USABLE;
  const { a, b, c, d, left } = edge;
  return left.cap !== NO_OPENING || !a.wallPoint || (isSound([a, d!, c]) && isSound([b, c, d!]));
}

function recover(shell: EditableSurface, store: TetStore, { corners }: Triangle): void {
  const edges = corners
    .map((corner, k) => edgeBetween(corner, corners[(k + 1) % 3])!)
    .sort((p, q) => edgeLength(q.a, q.b) - edgeLength(p.a, p.b));
  const absent = edges.filter(({ a, b }) =>
    store.ball(a.index).every((side) => store.cornerOf(side >> 2, b.index) < 0),
  );
  const flippable = absent.find(
    (edge) =>
      mayFlipLayers(edge) &&
      sideBehind(store, [edge.a, edge.d!, edge.c]) >= 0 &&
      sideBehind(store, [edge.b, edge.c, edge.d!]) >= 0,
  );
  if (flippable) return shell.flip(flippable);

  const edge = absent[0] ?? edges[0];
  const isOnWall = edge.left.cap === NO_OPENING || edge.right!.cap === NO_OPENING;
  const middle = shell.split(edge);
  if (isOnWall && edge.a.wallPoint) middle.wallPoint = midpoint(edge.a.wallPoint, edge.b.wallPoint!);
  middle.index = store.addPoint(middle.position);
  if (!insertPoint(store, middle.index, edge.a.index)) throw new Trouble(CROSSING, [middle]);
}

/** Marks the cells inside a shell whose triangles are faces of the store, and returns them. */
export function markInside(shell: EditableSurface, store: TetStore): number[] {
  const triangles = [...shell.triangles];
  const sides = triangles.map(({ corners }) => sideBehind(store, corners));
  const isShell = new Uint8Array(4 * store.slotCount);
  const inside: number[] = [];
  const enter = (cell: number): void => {
    if (store.isMarked(cell)) return;
    store.mark(cell);
    inside.push(cell);
  };
  store.clearMarks();
  for (const side of sides) {
    isShell[side] = 1;
    enter(side >> 2);
  }
  for (const cell of inside) {
    for (let side = 4 * cell; side < 4 * cell + 4; side++) {
      if (!isShell[side] && store.across[side] >= 0) enter(store.across[side] >> 2);
    }
  }
  const insideOut = triangles.filter((_, i) => store.isMarked(store.across[sides[i]] >> 2));
  if (insideOut.length > 0) throw new Trouble(CROSSING, [insideOut[0].corners[0]]);
  return inside;
}
