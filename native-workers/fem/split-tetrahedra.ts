import type { TetMesh } from '../../app/model/mesh.ts';
import { pointAt } from '../../app/model/vec3.ts';
import { EDGES, withMidEdgeNodes } from './quadratic.ts';
import { subCells } from './refinement.ts';

/** Lengths along (1, 1, 1) count this much less, so that equal diagonals are chosen alike in mirrored cells, and not by rounding. */
const TIE_BREAK = 1e-6;

/** Halves every edge. Cell c becomes cells 8c to 8c + 7. */
export function splitTetrahedra(mesh: TetMesh): TetMesh {
  const { points, cells, between } = withMidEdgeNodes(mesh.points, mesh.tets, 4);
  const squeezed = points.map((x, i) => x - TIE_BREAK * pointAt(points, Math.floor(i / 3)).reduce((a, b) => a + b));
  const triangles = Array.from(mesh.facePatches).flatMap((_, face) => {
    const corners = pointAt(mesh.faces, face);
    return [...corners, ...EDGES[6].map(([a, b]) => between(corners[a], corners[b]))];
  });
  return {
    points,
    tets: subCells(squeezed, cells, 10),
    faces: subCells(points, Int32Array.from(triangles), 6),
    facePatches: new Int32Array(4 * mesh.facePatches.length).map((_, face) => mesh.facePatches[face >> 2]),
    patches: mesh.patches,
  };
}
