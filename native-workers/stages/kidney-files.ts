import type { Surface } from '../../app/model/anatomy.ts';
import { VESSEL_KINDS, type KidneyMesh } from '../../app/model/kidney.ts';
import type { MeshSummary } from '../../app/model/summary-anatomy.ts';
import type { Voxels } from '../../app/model/volume.ts';
import { concatenate, joinPointData, joinSurfaces, joinTetrahedra } from '../formats/join-datasets.ts';
import { encodeVtp, encodeVtu } from '../formats/vtk-writer.ts';
import { kidneyFigures } from '../meshing/kidney/kidney-report.ts';
import { angleFigures } from '../meshing/mesh-report.ts';
import { encodeCenterlines } from './anatomy-results.ts';
import type { KidneyVessels } from './kidney-anatomy.ts';
import type { MeshedKidney } from './kidney-mesh.ts';
import type { ResultFolder } from './result-folder.ts';

/** The values of `Region` in mesh.vtu. */
const REGIONS = { artery: 1, vein: 2, tissue: 3 };

/** Each kidney's arrays, and `Kidney`, its number. */
export const withKidneyNumbers = (
  parts: { points: Float64Array; data?: Record<string, Voxels> }[],
): ReturnType<typeof joinPointData> =>
  joinPointData(
    parts.map(({ points, data }, kidney) => ({ ...data, Kidney: new Uint8Array(points.length / 3).fill(kidney + 1) })),
    parts.reduce((sum, { points }) => sum + points.length / 3, 0),
  );

/** One surface for each kidney. */
export const encodeSurfaces = (parts: (Surface & { data?: Record<string, Voxels> })[]): Uint8Array =>
  encodeVtp({ ...joinSurfaces(parts), pointData: withKidneyNumbers(parts) });

export function publishVessels(results: ResultFolder, kidneys: KidneyVessels[]): void {
  results.write(
    'surface.vtp',
    encodeSurfaces(kidneys.map(({ walls }) => ({ ...walls, data: { Vein: walls.vein, Synthetic: walls.synthetic } }))),
  );
  const lines = kidneys.flatMap(({ trees, summaries }, kidney) =>
    VESSEL_KINDS.flatMap((kind, Vein) =>
      (trees[kind]?.branches ?? []).map((branch, i) => ({
        branch,
        Vein,
        Synthetic: Number(summaries[kind].branches[i].synthetic),
        Kidney: kidney + 1,
      })),
    ),
  );
  if (lines.length === 0) return;
  const cellData = (['Vein', 'Synthetic', 'Kidney'] as const).map((name) => [
    name,
    { values: Uint8Array.from(lines, (line) => line[name]), components: 1 },
  ]);
  results.write(
    'centerlines.vtp',
    encodeCenterlines(
      lines.map(({ branch }) => branch),
      Object.fromEntries(cellData),
    ),
  );
}

/** Vessels and tissue on one list of points, with the vessels' cells first. */
function asOneMesh({ vessels, inVein, tissue, tissuePointOf }: KidneyMesh): {
  points: Float64Array;
  tets: Int32Array;
  regions: Uint8Array;
} {
  let next = tissue.points.length / 3;
  const numberOf = tissuePointOf.map((shared) => (shared < 0 ? next++ : shared));
  const regionOf = (cell: number): number =>
    4 * cell >= vessels.tets.length ? REGIONS.tissue : inVein[vessels.tets[4 * cell]] ? REGIONS.vein : REGIONS.artery;
  const tets = concatenate([vessels.tets.map((point) => numberOf[point]), tissue.tets]);
  return {
    points: concatenate([tissue.points, vessels.points.filter((_, i) => tissuePointOf[Math.floor(i / 3)] < 0)]),
    tets,
    regions: new Uint8Array(tets.length / 4).map((_, cell) => regionOf(cell)),
  };
}

export function publishKidneyMeshes(results: ResultFolder, meshed: MeshedKidney[]): MeshSummary {
  const parts = meshed.map(({ mesh }) => asOneMesh(mesh));
  const whole = joinTetrahedra(parts);
  const angles = concatenate(meshed.map(({ mesh }) => kidneyFigures(mesh).angles));
  const Region = { values: concatenate(parts.map(({ regions }) => regions)), components: 1 };
  results.write(
    'mesh.vtu',
    encodeVtu({ ...whole, cellData: { Region, MinDihedral: { values: angles, components: 1 } } }),
  );
  const { minDihedral, meanMinDihedral } = angleFigures(angles);
  const [worst] = meshed
    .flatMap(({ quality }) => quality ?? [])
    .sort((a, b) => Math.abs(b.volumeError) - Math.abs(a.volumeError));
  return {
    nodes: whole.points.length / 3,
    tets: angles.length,
    minDihedral_deg: minDihedral,
    meanMinDihedral_deg: meanMinDihedral,
    ...(worst && {
      layers: worst.layers,
      volumeError_percent: 100 * worst.volumeError,
      thinnedLayers_percent: 100 * worst.thinnedFraction,
    }),
  };
}
