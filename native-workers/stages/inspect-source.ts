import type { JobResult } from '../../app/model/job.ts';
import { readGroupedMesh, type GroupedCell } from '../formats/grouped-mesh.ts';
import { inspect } from '../formats/inspect.ts';
import { AS_STORED } from '../formats/placement.ts';
import { boundingBox } from '../geometry/measure.ts';
import { holdsBloodAndSolid } from '../meshing/fsi/group-names.ts';

const countGroups = (cells: GroupedCell[]): { name: string; cells: number }[] =>
  Array.from(
    Map.groupBy(
      cells.flatMap(({ groups }) => groups),
      (name) => name,
    ),
    ([name, { length }]) => ({ name, cells: length }),
  );

/** As `inspect`, but knows a mesh of blood and solid, which alone may be plane. */
export async function inspectSource(path: string, sums?: boolean): Promise<JobResult<'inspect'>> {
  if (!holdsBloodAndSolid(path)) return inspect(path, sums);
  const { points, dimension, cells, facets } = readGroupedMesh(path, AS_STORED);
  const ofPlane = { kind: 'mesh', nodes: points.length / 3, triangles: cells.length, bounds: boundingBox(points) };
  const contents =
    dimension === 3 ? await inspect(path) : { ...ofPlane, faces: countGroups(facets), volumes: countGroups(cells) };
  return { ...contents, holdsSolid: true };
}
