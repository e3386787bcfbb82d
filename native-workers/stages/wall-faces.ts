import type { Surface } from '../../app/model/anatomy.ts';
import type { TetMesh } from '../../app/model/mesh.ts';
import { pointAt } from '../../app/model/vec3.ts';
import type { NamedArrays } from '../formats/vtk-writer.ts';
import { PointTree } from '../geometry/point-tree.ts';

/** The names of an imported mesh's wall faces, and `WallFace`, the place in that list of each point of its wall. */
export function wallFaces(wall: Surface, mesh: TetMesh): { names: string[]; pointData: NamedArrays } {
  const names = [...new Set(mesh.patches.filter(({ kind }) => kind === 'wall').map(({ name }) => name))];
  const places = mesh.patches.map(({ kind, name }) => (kind === 'wall' ? names.indexOf(name) : names.length));
  const faceOf = new Int32Array(mesh.points.length / 3).fill(names.length);
  // Smaller faces come first. They keep the points that they share, or a narrow one would have none.
  mesh.faces.forEach((node, corner) => {
    faceOf[node] = Math.min(faceOf[node], places[mesh.facePatches[Math.floor(corner / 3)]]);
  });
  const nodes = new PointTree(mesh.points);
  const values = new Int32Array(wall.points.length / 3).map(
    (_, point) => faceOf[nodes.nearest(pointAt(wall.points, point))],
  );
  return { names, pointData: { WallFace: { values, components: 1 } } };
}
