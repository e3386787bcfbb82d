import type { FsiMesh, FsiPatch } from '../../../app/model/fsi-mesh.ts';
import { add, cross, pointAt, scale, subtract, type Vec3 } from '../../../app/model/vec3.ts';
import { EDGES } from '../../fem/quadratic.ts';
import { FACE_CORNERS } from '../tetrahedra.ts';
import { taggedFacets } from './tags.ts';

/** A facet as one of its cells sees it. */
export interface Side {
  cell: number;
  /** Facing out of the cell, which lies to the left of an edge in a plane. */
  corners: number[];
  /** The node after each corner; an edge has one. */
  middles: number[];
  /** The cell beyond, if there is one. */
  across?: number;
  patch?: FsiPatch;
}

export const facetKey = (corners: number[]): string => corners.toSorted((a, b) => a - b).join();

const middleOfTet = (a: number, b: number): number =>
  4 + EDGES[10].findIndex((ends) => ends.includes(a) && ends.includes(b));

const LOCAL_SIDES: Record<6 | 10, Pick<Side, 'corners' | 'middles'>[]> = {
  6: EDGES[6].map((corners, edge) => ({ corners, middles: [3 + edge] })),
  10: [0, 1, 2, 3].map((face) => {
    const corners = pointAt(FACE_CORNERS, face);
    return { corners, middles: corners.map((corner, i) => middleOfTet(corner, corners[(i + 1) % 3])) };
  }),
};

/** The sides on the outer boundary, and those between two regions. */
export function borderSides(mesh: FsiMesh): Side[] {
  const { size, cells, regions } = mesh;
  const unpaired = new Map<string, Side>();
  const between: Side[] = [];
  regions.forEach((region, cell) => {
    for (const local of LOCAL_SIDES[size]) {
      const [corners, middles] = [local.corners, local.middles].map((list) => list.map((a) => cells[size * cell + a]));
      const key = facetKey(corners);
      const other = unpaired.get(key);
      if (!other) unpaired.set(key, { cell, corners, middles });
      else unpaired.delete(key);
      if (other && regions[other.cell] !== region)
        between.push({ ...other, across: cell }, { cell, corners, middles, across: other.cell });
    }
  });
  for (const { corners, patch } of taggedFacets(mesh)) {
    const side = unpaired.get(facetKey(corners));
    if (side) side.patch = patch;
  }
  return [...unpaired.values(), ...between];
}

/** Outward, and as long as the straight side's area, or its length in a plane. */
export function spanOfSide(points: Float64Array, { corners }: Side): Vec3 {
  const [a, b, c] = corners.map((node) => pointAt(points, node));
  return c ? scale(cross(subtract(b, a), subtract(c, a)), 0.5) : cross(subtract(b, a), [0, 0, 1]);
}

export const centerOfSide = (points: Float64Array, { corners }: Side): Vec3 =>
  scale(corners.map((node) => pointAt(points, node)).reduce(add), 1 / corners.length);
