import type { VesselTree } from '../../../app/model/anatomy.ts';
import { ComputationError } from '../../../app/model/errors.ts';
import { findCenterlines } from '../../geometry/centerlines.ts';
import { triangleCenter } from '../../geometry/measure.ts';
import { compactSurface, selectTriangles } from '../../geometry/topology.ts';
import { openingOfRegion } from '../adopt-mesh.ts';
import type { Region } from '../boundary-region.ts';
import type { SoundMesh } from '../mesh-boundary.ts';
import type { Tree } from './contact.ts';
import { branchTo, stationFinder } from './nearest-branch.ts';

export interface TracedTree {
  /** Its first nodes are the openings, and the tips follow. */
  centerlines: VesselTree;
  branchOf(face: number): number;
}

/** The centerlines of an imported tree from its first opening to its other openings and its tips, if they can be found. */
export function traceTree(
  fluid: SoundMesh,
  { kind, faces }: Tree,
  openings: Region[],
  tips: Region[],
): TracedTree | undefined {
  if (tips.length === 0) return undefined;
  const ends = [...openings, ...tips];
  const endOf = new Map(ends.flatMap((end, index) => end.faces.map((face) => [face, index] as const)));
  const own = new Set(faces);
  const wall = compactSurface(selectTriangles(fluid, (face) => own.has(face) && !endOf.has(face)));
  let centerlines: VesselTree;
  try {
    centerlines = findCenterlines(
      { wall: wall.surface, openings: ends.map((end) => openingOfRegion(end, wall.newIndex)) },
      () => {},
    );
  } catch (error) {
    if (error instanceof ComputationError) return undefined;
    throw error;
  }
  for (const branch of centerlines.branches) branch.name = `${kind}-${branch.name}`;
  const stationAt = stationFinder(centerlines);
  const endBranches = ends.map((_, end) => branchTo(centerlines, end));
  const branchOf = (face: number): number =>
    endBranches[endOf.get(face) ?? -1] ?? stationAt(triangleCenter(fluid, face)).branch;
  return { centerlines, branchOf };
}
