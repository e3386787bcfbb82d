import type { TetMesh } from '../../app/model/mesh.ts';
import type { FlowSolution } from '../../app/model/solution.ts';
import { addScaled, pointAt } from '../../app/model/vec3.ts';
import { tangentAt } from '../geometry/branch-measures.ts';
import type { Stations } from '../geometry/stations.ts';
import { SectionMeans } from './section-means.ts';
import { mean } from './statistics.ts';

/** In radii: enough for a flat vessel, and little of a branch or a sac that the plane also cuts. */
const SECTION_REACH = 1.6;
/** In radii. A branch's first and last sections are moved this far into it, as the mesh may end there. */
const INSET = 0.02;

/** Over the last cycle (Pa). */
export interface MeanPressures {
  /** The mean over the section at each station. */
  atStations: Float64Array;
  /** At the points of the solution's wall. */
  onWall: Float64Array;
  /** How many cells each station's section cuts. */
  sectionCells: Int32Array;
}

export function meanPressureOnWall(
  mesh: TetMesh,
  { meanPressure, wallShear: { wall } }: FlowSolution,
  { nodes } = new SectionMeans(mesh, meanPressure),
): Float64Array {
  return new Float64Array(wall.points.length / 3).map(
    (_, point) => meanPressure[nodes.nearest(pointAt(wall.points, point))],
  );
}

export function meanPressures(mesh: TetMesh, solution: FlowSolution, stations: Stations): MeanPressures {
  const { meanPressure: field, openings, lastCycleStart } = solution;
  const sections = new SectionMeans(mesh, field);
  const means = stations.tree.branches.flatMap((branch, id) =>
    stations.ofBranch(id).map((station, index, all) => {
      const [tangent, radius] = [tangentAt(branch, index), stations.radii[station]];
      const inward = Number(index === 0) - Number(index === all.length - 1);
      const center = addScaled(stations.position(station), tangent, inward * INSET * radius);
      return sections.over(center, tangent, SECTION_REACH * radius);
    }),
  );
  const atStations = Float64Array.from(means, (section) => section.mean);
  // A fork has one pressure, and an opening the one that the summary gives it.
  stations.tree.nodes.forEach(({ opening }, node) => {
    const joined = stations.atNode[node];
    const pressure =
      opening === undefined ? atStations[joined[0]] : mean(openings[opening].pressure.subarray(lastCycleStart));
    for (const station of joined) atStations[station] = pressure;
  });
  return {
    atStations,
    onWall: meanPressureOnWall(mesh, solution, sections),
    sectionCells: Int32Array.from(means, ({ cells }) => cells),
  };
}
