import type { Patch, TetMesh } from '../../../../app/model/mesh.ts';
import type { Vec3 } from '../../../../app/model/vec3.ts';
import { stackPrisms, sweptSide } from '../../../meshing/mesh-builder.ts';
import type { CoupledMesh } from '../monolithic/mesh.ts';
import { stackedPoints } from './slab.ts';

/**
 * The blood's mesh as results have it; that of a plane is a slab on two copies of its nodes. `openings` are names of
 * patches, in the order of the lumen's. Planes of symmetry, like flow extensions, are solved but have no wall shear.
 */
export function bloodMeshOf(
  { fluid, dimensions, patches: given }: CoupledMesh,
  openings: string[],
  depth: number,
): TetMesh {
  const patches: Patch[] = [
    ...openings.map((name, opening): Patch => ({ name, kind: 'opening', opening })),
    { name: 'wall', kind: 'wall' },
  ];
  const [wall, symmetry] = [openings.length, openings.length + 1];
  const placeOf = (patch: number): number =>
    given[patch]?.kind === 'opening'
      ? openings.indexOf(given[patch].name)
      : given[patch]?.kind === 'symmetry'
        ? symmetry
        : wall;
  const facePatches = fluid.facePatches.map(placeOf);
  if (dimensions === 2 || facePatches.includes(symmetry)) patches.push({ name: 'symmetry', kind: 'extension' });
  if (dimensions === 3) return { points: fluid.points, tets: fluid.tets, faces: fluid.faces, facePatches, patches };

  const at = (node: number, level: number): number => node + level * fluid.nodeCount;
  const [tets, faces, places]: number[][] = [[], [], []];
  facePatches.forEach((place, edge) => {
    faces.push(...sweptSide(fluid.faces[2 * edge], fluid.faces[2 * edge + 1], 1, at).flat());
    places.push(place, place);
  });
  for (let first = 0; first < fluid.tets.length; first += 4) {
    const corners = [...fluid.tets.subarray(first, first + 3)] as Vec3;
    stackPrisms(corners, 1, at, (a, b, c, d) => tets.push(a, b, c, d));
    faces.push(...corners.toReversed(), ...corners.map((node) => at(node, 1)));
    places.push(symmetry, symmetry);
  }
  return {
    points: stackedPoints(fluid.points, 2, depth),
    tets: Int32Array.from(tets),
    faces: Int32Array.from(faces),
    facePatches: Int32Array.from(places),
    patches,
  };
}
