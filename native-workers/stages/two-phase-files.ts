import type { ReportProgress } from '../../app/model/progress.ts';
import type { MeshSummary } from '../../app/model/summary-anatomy.ts';
import type { TwoPhaseSolution } from '../../app/model/two-phase.ts';
import { inUnit } from '../../app/model/units.ts';
import type { Voxels } from '../../app/model/volume.ts';
import type { DisplacementSummary } from '../../app/model/summary-two-phase.ts';
import { encodePvd, encodeVtp, encodeVtu, vtuEncoder, type NamedArrays } from '../formats/vtk-writer.ts';
import { compactSurface } from '../geometry/topology.ts';
import { angleFigures } from '../meshing/mesh-report.ts';
import type { PorousMesh } from '../meshing/porous-mesh.ts';
import { leastDihedralAngles } from '../meshing/validate-mesh.ts';
import { csvText } from './result-files.ts';
import { frameName, type ResultFolder } from './result-folder.ts';
import { territoryOf, type SolvedDisplacement } from './summarize-two-phase.ts';
import { meanPermeabilities, type Medium } from './two-phase-medium.ts';

const NEVER = -1;

const scalars = (arrays: Record<string, Voxels | undefined>): NamedArrays =>
  Object.fromEntries(
    Object.entries(arrays).flatMap(([name, values]) => (values ? [[name, { values, components: 1 }]] : [])),
  );

/** The mesh before any refinement, and its boundary. */
export function publishMedium(results: ResultFolder, { mesh }: PorousMesh, medium: Medium): MeshSummary {
  const { points, tets, faces, facePatches } = mesh;
  const MinDihedral = leastDihedralAngles(mesh);
  const cellData = scalars({ Porosity: medium.porosity, Permeability: meanPermeabilities(medium), MinDihedral });
  results.write('mesh.vtu', encodeVtu({ points, tets, cellData }));
  const { surface } = compactSurface({ points, triangles: faces });
  results.write('medium.vtp', encodeVtp({ ...surface, cellData: scalars({ Face: facePatches }) }));
  const { minDihedral: minDihedral_deg, meanMinDihedral: meanMinDihedral_deg } = angleFigures(MinDihedral);
  return { nodes: points.length / 3, tets: MinDihedral.length, minDihedral_deg, meanMinDihedral_deg };
}

function encodeBreakthrough({ history, ports }: DisplacementSummary, solution: TwoPhaseSolution): string {
  const { time_s, reachedVolume_mL, heldVolume_mL, outflowShare } = history;
  const perSecond = (flows: number[]): number[] => flows.map((flow) => inUnit(flow, 'mL/s'));
  const columns = [
    ...Object.entries({ time_s, reachedVolume_mL, heldVolume_mL, outflowShare }),
    ...solution.ports.flatMap(({ name, flow, injectedFlow }, port) =>
      Object.entries({
        outflow_mL_s: perSecond(flow),
        injectedOutflow_mL_s: perSecond(injectedFlow),
        injectedShare: ports[port].injectedShare,
      }).flatMap(([key, values]): [string, number[]][] => (values ? [[`${name}_${key}`, values]] : [])),
    ),
  ];
  const rows = time_s.map((_, step) => columns.map(([, values]) => Number(values[step].toPrecision(8))).join(','));
  return `${[columns.map(([name]) => csvText(name)).join(','), ...rows].join('\n')}\n`;
}

export function publishDisplacement(
  results: ResultFolder,
  { solution, injection }: SolvedDisplacement,
  summary: DisplacementSummary,
  progress: ReportProgress,
): void {
  const { mesh, frames, arrival } = solution;
  const encode = (arrays: Parameters<typeof scalars>[0]): Uint8Array => onCells({ points, cellData: scalars(arrays) });
  const [onCells, points] = [vtuEncoder(mesh.tets), mesh.points];
  const ArrivalTime = arrival.map((time) => (Number.isNaN(time) ? NEVER : time));
  results.write('tissue.vtu', encode({ ArrivalTime, InTerritory: injection && territoryOf(mesh, injection) }));
  const listed = frames.map(({ time, saturation, pressure }, frame) => {
    const file = frameName(frame, 'tissue');
    results.write(file, encode({ Saturation: saturation, Pressure: pressure }));
    progress((frame + 1) / (frames.length + 1));
    return { time, file };
  });
  results.write('tissue.pvd', encodePvd(listed));
  results.write('breakthrough.csv', encodeBreakthrough(summary, solution));
}
