import type { TetMesh } from '../../app/model/mesh.ts';
import { pointAt, type Vec3 } from '../../app/model/vec3.ts';
import {
  cellCenter,
  cellVolume,
  leastDihedralSine,
  matchSides,
  NO_NEIGHBOUR,
  sideVertices,
  squaredDistance,
} from './tetrahedra.ts';
import { Trouble, type Spot } from './trouble.ts';

/** Any tetrahedra. */
export type Cells = Pick<TetMesh, 'points' | 'tets'>;

export function spotOfCell({ points, tets }: Cells, cell: number): Spot {
  const edgeTo = (corner: number): number => squaredDistance(points, tets[4 * cell], tets[4 * cell + corner]);
  return { position: cellCenter(points, tets, cell), size: Math.sqrt(Math.max(edgeTo(1), edgeTo(2), edgeTo(3))) };
}

/** The same text for a triangle's corners in any order that faces the same way. */
function orientedKey(corners: Vec3): string {
  const first = corners.indexOf(Math.min(...corners));
  return `${corners[first]},${corners[(first + 1) % 3]},${corners[(first + 2) % 3]}`;
}

/** Throws unless every cell is positive, cells meet face to face, and their bare sides are exactly `faces`. */
export function requireValid(mesh: Cells & Pick<TetMesh, 'faces'>): void {
  const { points, tets, faces } = mesh;
  const inverted: Spot[] = [];
  for (let cell = 0; cell < tets.length / 4; cell++) {
    if (!(cellVolume(points, tets, cell) > 0)) inverted.push(spotOfCell(mesh, cell));
  }
  if (inverted.length > 0) throw new Trouble('a cell is inside out', inverted);

  const { across, overlapping } = matchSides(points, tets);
  if (overlapping !== undefined) throw new Trouble('cells overlap', [spotOfCell(mesh, overlapping)]);
  const listed = new Map<string, number>();
  for (let face = 0; face < faces.length / 3; face++) listed.set(orientedKey(pointAt(faces, face)), face);
  across.forEach((other, side) => {
    if (other !== NO_NEIGHBOUR || listed.delete(orientedKey(sideVertices(tets, side)))) return;
    throw new Trouble('there is a gap between cells', [spotOfCell(mesh, side >> 2)]);
  });
  for (const face of listed.values()) {
    throw new Trouble('a boundary face has no cell', [spotOfCell(mesh, tets.indexOf(faces[3 * face]) >> 2)]);
  }
}

/** For each cell, how near its dihedral angles come to 0° or 180°, in degrees. */
export function leastDihedralAngles({ points, tets }: Cells): Float32Array {
  return new Float32Array(tets.length / 4).map((_, cell) => {
    const sine = leastDihedralSine(points, tets[4 * cell], tets[4 * cell + 1], tets[4 * cell + 2], tets[4 * cell + 3]);
    return (Math.asin(sine) * 180) / Math.PI;
  });
}
