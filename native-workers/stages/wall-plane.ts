import type { Surface } from '../../app/model/anatomy.ts';
import { arrayAt } from '../../app/model/review.ts';
import type { WallMesh } from '../../app/model/wall-mesh.ts';
import type { WallFrame } from '../../app/model/wall-solution.ts';
import { EDGES } from '../fem/quadratic.ts';
import { subCells } from '../fem/refinement.ts';
import { encodeVtp, type NamedArrays } from '../formats/vtk-writer.ts';
import { atNodes, nodesOfCell } from '../indices/wall-solid.ts';

/** The quadratic triangles at z = 0, from which a slab was drawn out. */
function planeOf(mesh: WallMesh): Int32Array {
  const faces = [...mesh.tissues.keys()].flatMap((cell) => {
    const nodes = nodesOfCell(mesh, cell);
    const corners = [0, 1, 2, 3].filter((corner) => mesh.points[3 * nodes[corner] + 2] === 0);
    if (corners.length < 3) return [];
    const middles = EDGES[6].map(
      ([a, b]) => 4 + EDGES[10].findIndex((ends) => ends.includes(corners[a]) && ends.includes(corners[b])),
    );
    return [...corners, ...middles].map((place) => nodes[place]);
  });
  return Int32Array.from(faces);
}

/** On the slab's own points. */
export const planeSurfaceOf = (slab: WallMesh): Surface => ({
  points: slab.points,
  triangles: subCells(slab.points, planeOf(slab), 6),
});

/** The solid of a plane mesh, with the displacement and stresses of every frame. */
export function encodeWallPlane(slab: WallMesh, frames: WallFrame[]): Uint8Array {
  const { triangles: corners } = planeSurfaceOf(slab);
  const nodes = Int32Array.from(new Set(corners));
  const places = new Map([...nodes].map((node, place) => [node, place]));
  const pointData: NamedArrays = {};
  frames.forEach(({ displacement, vonMises, principal }, frame) => {
    pointData[arrayAt('Displacement', frame)] = { values: atNodes(nodes, displacement, 3), components: 3 };
    pointData[arrayAt('VonMises', frame)] = { values: atNodes(nodes, vonMises), components: 1 };
    pointData[arrayAt('MaxPrincipalStress', frame)] = { values: atNodes(nodes, principal), components: 1 };
  });
  const points = atNodes(nodes, Float32Array.from(slab.points), 3);
  return encodeVtp({ points, triangles: corners.map((node) => places.get(node)!), pointData });
}
