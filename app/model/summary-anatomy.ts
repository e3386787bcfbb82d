import type { Vec3 } from './vec3.ts';

/** A stretch of vessel between junctions or openings. It starts at the end nearer to the largest opening. */
export interface BranchSummary {
  /** Its `BranchId` in centerlines.vtp. */
  id: number;
  name: string;
  /** The branch before it on the shortest way from an inlet; absent at an inlet. */
  parent?: string;
  /** The names of the openings at its ends. */
  openings: string[];
  start_mm: Vec3;
  end_mm: Vec3;
  length_mm: number;
  /** Of the inscribed spheres. */
  meanRadius_mm: number;
  minRadius_mm: number;
  meanArea_mm2: number;
  minArea_mm2: number;
  meanCurvature_per_mm: number;
  /** Length over the distance between its ends: 1 if it is straight. Absent if they coincide. */
  tortuosity?: number;
}

export interface CenterlinesSummary {
  branches: number;
  length_mm: number;
  /** Independent closed circuits of vessels. */
  loops: number;
  branchList: BranchSummary[];
}

/** An angle is the nearest that a cell's dihedral angles come to 0° or 180°. */
export interface MeshSummary {
  nodes: number;
  tets: number;
  /** Outside the boundary layers; in an imported mesh, whose layers are not known, of all cells. */
  minDihedral_deg: number;
  meanMinDihedral_deg: number;
  /** The rest are absent for an imported mesh. */
  layers?: number;
  /** Of the mesh without its extensions, against the lumen. */
  volumeError_percent?: number;
  /** The share of the wall whose layers are under half as thick as planned. */
  thinnedLayers_percent?: number;
}

/** A mesh's quality in a line, for the report and the window. */
export function describeMeshQuality(
  { minDihedral_deg, layers, volumeError_percent }: MeshSummary,
  isPorous = false,
): string {
  const angle = `least dihedral angle ${minDihedral_deg.toFixed(1)}°`;
  if (isPorous) return `Before any refinement; ${angle}`;
  if (volumeError_percent === undefined) return `Imported; ${angle}, any boundary layers included`;
  const volume = `volume within ${Math.max(0.01, Math.abs(volumeError_percent)).toFixed(2)} % of the lumen’s`;
  return `Boundary layers: ${layers}; ${angle} outside them; ${volume}`;
}
