import { fieldError } from '../../app/model/case-reader.ts';
import type { TwoPhaseSettings } from '../../app/model/case-two-phase.ts';
import type { TetMesh } from '../../app/model/mesh.ts';
import { METRES_PER_MM } from '../../app/model/scale.ts';
import { didYouMean } from '../../app/model/spelling.ts';
import type { PortSummary } from '../../app/model/summary-two-phase.ts';
import type { GivenPort } from '../../app/model/two-phase.ts';
import { addScaled, distance, type Vec3 } from '../../app/model/vec3.ts';
import { triangleAreas, triangleCenter } from '../geometry/measure.ts';
import { selectTriangles } from '../geometry/topology.ts';
import { sum } from '../indices/statistics.ts';
import { quoted } from '../meshing/adopt-mesh.ts';
import { midpoint } from '../meshing/editable-surface.ts';
import { cellCenter, cellVolume } from '../meshing/tetrahedra.ts';
import type { Tip } from './two-phase-injection.ts';

/** A tip feeds or drains the cells within this distance (mm) of it, whatever the mesh. */
const TIP_REACH = 4;

/** A port for the solver, with what the results say of it. */
export interface PlacedPort extends Pick<PortSummary, 'kind' | 'center_mm'> {
  port: GivenPort;
}

function centerOfPatch({ points, faces, facePatches }: TetMesh, patch: number): Vec3 {
  const surface = selectTriangles({ points, triangles: faces }, (face) => facePatches[face] === patch);
  const areas = triangleAreas(surface);
  const total = sum(areas);
  return areas.reduce<Vec3>(
    (center, area, t) => addScaled(center, triangleCenter(surface, t), area / total),
    [0, 0, 0],
  );
}

export function portsOfMesh({ boundaries, wells }: TwoPhaseSettings, mesh: TetMesh): PlacedPort[] {
  const names = mesh.patches.map(({ name }) => name);
  return [
    ...boundaries.map(({ name, condition }, index): PlacedPort => {
      const patch = names.indexOf(name);
      if (patch >= 0) return { kind: 'face', center_mm: centerOfPatch(mesh, patch), port: { name, condition, patch } };
      const advice = didYouMean(name, names) ?? `Give one of ${quoted(names)}.`;
      throw fieldError(`twoPhase.boundaries[${index}].name`, `the mesh has no face named "${name}". ${advice}`);
    }),
    ...wells.map(({ name, condition, from, to, radius }): PlacedPort => ({
      kind: 'well',
      center_mm: midpoint(from, to),
      port: { name, condition, bores: [{ start: from, end: to, radius }] },
    })),
  ];
}

/**
 * Each tip has a cell at least, and no cell has two. Flow spread through a ball of radius a has the mean pressure of a
 * point source at a / 1.2, so a tip of radius r has the index 4πk / (1/r − 1.2/a). `permeabilities` are by cell.
 */
export function portsOfTips(tips: Tip[], { points, tets }: TetMesh, permeabilities: Float64Array): PlacedPort[] {
  const centers = Array.from(permeabilities, (_, cell) => cellCenter(points, tets, cell));
  const nearestOf = (gaps: number[]): number => gaps.reduce((best, gap, i) => (gap < gaps[best] ? i : best), 0);
  const owners = centers.map((center) => {
    const gaps = tips.map((tip) => distance(center, tip.center));
    return Math.min(...gaps) <= TIP_REACH ? nearestOf(gaps) : -1;
  });
  const seats = new Set<number>();
  tips.forEach((tip, number) => {
    const seat = nearestOf(centers.map((center, cell) => (seats.has(cell) ? Infinity : distance(center, tip.center))));
    seats.add(seat);
    owners[seat] = number;
  });
  return tips.map(({ name, kind, center, radius, condition }, number) => {
    const cells = Int32Array.from(owners.keys()).filter((cell) => owners[cell] === number);
    const volumes = Float64Array.from(cells, (cell) => cellVolume(points, tets, cell));
    const total = sum(volumes);
    const resistance = Math.max(1 / radius - 1.2 / Math.cbrt((3 * total) / (4 * Math.PI)), 0.1 / radius);
    const indices = volumes.map(
      (volume, i) => (4 * Math.PI * permeabilities[cells[i]] * METRES_PER_MM * volume) / (total * resistance),
    );
    return { kind, center_mm: center, port: { name, condition, cells, indices } };
  });
}
