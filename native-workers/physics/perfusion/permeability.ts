import { fieldError } from '../../../app/model/case-reader.ts';
import type { RegionPlace, TissueSettings } from '../../../app/model/case-tissue.ts';
import type { Surface } from '../../../app/model/anatomy.ts';
import type { TissueMesh } from '../../../app/model/kidney.ts';
import { distance } from '../../../app/model/vec3.ts';
import { TriangleTree } from '../../geometry/triangle-tree.ts';
import { cellCenter } from '../../meshing/tetrahedra.ts';
import type { Permeability } from './problem.ts';

/** The tissue's outer surface, on all of the tissue's points. */
export const capsuleOf = ({ points, faces, againstVessel }: TissueMesh): Surface => ({
  points,
  triangles: faces.filter((_, corner) => !againstVessel[Math.floor(corner / 3)]),
});

export function membership(mesh: TissueMesh, region: RegionPlace, field: string): (cell: number) => boolean {
  const { points, tets, volumes } = mesh;
  if ('at' in region) return (cell) => distance(cellCenter(points, tets, cell), region.at) <= region.radius;
  if ('depth' in region) {
    const capsule = new TriangleTree(capsuleOf(mesh));
    let hint = 0;
    return (cell) => {
      const center = cellCenter(points, tets, cell);
      const nearest = capsule.closestPoint(center, hint);
      hint = nearest.triangle;
      return distance(center, nearest.point) <= region.depth;
    };
  }
  const volume = volumes?.names.findIndex((name) => name.toLowerCase() === region.name.toLowerCase()) ?? -1;
  if (volume >= 0) return (cell) => volumes!.ofCell[cell] === volume;
  const advice = volumes
    ? `Give one of ${volumes.names.join(', ')}.`
    : 'This source names none: give "depth", or "at" and "radius".';
  throw fieldError(`${field}.name`, `the tissue has no volume named "${region.name}". ${advice}`);
}

/** A cell belongs to the last region that holds its centre. */
export function permeabilityOn(
  mesh: TissueMesh,
  { permeability, regions }: Pick<TissueSettings, 'permeability' | 'regions'>,
): Permeability {
  const ofCell = new Uint16Array(mesh.tets.length / 4);
  regions.forEach((region, index) => {
    const holds = membership(mesh, region, `tissue.regions[${index}]`);
    for (let cell = 0; cell < ofCell.length; cell++) if (holds(cell)) ofCell[cell] = index + 1;
  });
  return { tensors: [permeability, ...regions.map((region) => region.permeability)], ofCell };
}

/** A region that changes nothing is a mistake in the case, such as a point in the wrong frame. */
export function requireEveryRegion(fields: Permeability[]): void {
  const empty = fields[0].tensors.findIndex(
    (_, index) => index > 0 && !fields.some(({ ofCell }) => ofCell?.includes(index)),
  );
  if (empty < 0) return;
  throw fieldError(
    `tissue.regions[${empty - 1}]`,
    'no cell of the tissue lies in this region, or later regions cover it. Check its place and size, or use a finer mesh.',
  );
}
