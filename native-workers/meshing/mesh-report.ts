import type { Check } from '../../app/model/check.ts';
import { lumenVolume } from '../geometry/measure.ts';
import type { AssembledMesh } from './assemble-mesh.ts';
import type { Vertex } from './editable-surface.ts';
import type { Spot } from './trouble.ts';
import { spotOfCell } from './validate-mesh.ts';
import type { WallPlan } from './wall-sizes.ts';

/** Dihedral angles outside the boundary layers should keep this far (degrees) from 0° and 180°. */
const LEAST_ANGLE = 10;
/** Thinned layers are worth a warning once they cover this fraction of the wall's points. */
const MUCH_THINNED = 0.05;
/** A volume that is off by this many tolerances is not the same lumen. */
const WRONG_VOLUME = 4;

export interface MeshFigures {
  nodes: number;
  tets: number;
  layers: number;
  /** Nearest that a dihedral angle outside the boundary layers comes to 0° or 180° (degrees). */
  minDihedral: number;
  /** The mean of that figure over the same cells. */
  meanMinDihedral: number;
  /** Of the mesh without its extensions, relative to the lumen. */
  volumeError: number;
  /** Fraction of the wall's points whose layers are under half as thick as planned. */
  thinnedFraction: number;
  attempts: number;
}

/** A valid mesh, and what is known of how it came about. */
export interface Attempt extends AssembledMesh {
  /** The least dihedral angle of each cell. */
  angles: Float32Array;
  wallVertices: Vertex[];
  thinned: Vertex[];
}

const percent = (fraction: number): string => `${(100 * Math.abs(fraction)).toFixed(1)} %`;

export const angleFigures = (angles: Float32Array): Pick<MeshFigures, 'minDihedral' | 'meanMinDihedral'> => ({
  minDihedral: angles.reduce((least, angle) => Math.min(least, angle)),
  meanMinDihedral: angles.reduce((sum, angle) => sum + angle) / angles.length,
});

export function reportOn(
  attempt: Attempt,
  plan: WallPlan,
): { quality: MeshFigures; checks: Check[]; poorCells: Spot[] } {
  const { mesh, coreCount, anatomyVolume, wallVertices, thinned } = attempt;
  const angles = attempt.angles.subarray(0, coreCount);
  const quality: MeshFigures = {
    nodes: mesh.points.length / 3,
    tets: mesh.tets.length / 4,
    layers: plan.resolution.hasThinLayers ? plan.resolution.layerHeights.length : 0,
    ...angleFigures(angles),
    volumeError: anatomyVolume / lumenVolume(plan.lumen) - 1,
    thinnedFraction: thinned.length / wallVertices.length,
    attempts: plan.history.attempts.length + 1,
  };
  const poorCells: Spot[] = [];
  angles.forEach((angle, cell) => {
    if (angle <= LEAST_ANGLE) poorCells.push(spotOfCell(mesh, cell));
  });
  const checks = [
    shapeCheck(quality, plan.describe(spotOfCell(mesh, angles.indexOf(quality.minDihedral)).position)),
    volumeCheck(quality, plan.resolution.volumeTolerance),
    ...departures(attempt, quality, plan),
  ];
  return { quality, checks, poorCells };
}

export function shapeCheck({ minDihedral }: MeshFigures, worst: string): Check {
  const angle = `The smallest angle of a cell outside the boundary layers is ${minDihedral.toFixed(1)}°`;
  if (minDihedral > LEAST_ANGLE) return { name: 'mesh-quality', level: 'ok', message: `${angle}.` };
  const message = `${angle}, at ${worst}. Results beside it are less accurate; try another mesh.quality, or trim that branch.`;
  return { name: 'mesh-quality', level: 'warning', message };
}

export function volumeCheck({ volumeError }: Pick<MeshFigures, 'volumeError'>, tolerance: number): Check {
  const miss = Math.abs(volumeError) / tolerance;
  const level = miss <= 1 ? 'ok' : miss <= WRONG_VOLUME ? 'warning' : 'failed';
  const advice = level === 'ok' ? '' : ' Pressure drops will be off by about twice that; use a finer mesh.';
  const message = `The mesh's volume differs from the lumen's by ${percent(volumeError)}.${advice}`;
  return { name: 'mesh-volume', level, message };
}

export function repairChecks(wall: Vertex[], { history, describe }: Pick<WallPlan, 'history' | 'describe'>): Check[] {
  const smoothed = wall.map((vertex) => vertex.wallPoint ?? vertex.position).find((at) => history.failuresNear(at) > 1);
  if (!smoothed) return [];
  const message = `The wall was smoothed near ${describe(smoothed)}, so that it could be meshed. Do not rely on wall shear there.`;
  return [{ name: 'mesh-repair', level: 'warning', message }];
}

/** Where the mesh is not what was asked for. */
function departures({ wallVertices, thinned }: Attempt, quality: MeshFigures, plan: WallPlan): Check[] {
  const { resolution, describe } = plan;
  const checks: Check[] = [];
  const warn = (name: string, message: string): void => void checks.push({ name, level: 'warning', message });
  const place = (vertex: Vertex): string => describe(vertex.wallPoint!);
  if (resolution.hasThinLayers && quality.thinnedFraction > MUCH_THINNED) {
    warn(
      'mesh-layers',
      `The boundary layers are under half as thick as planned on ${percent(quality.thinnedFraction)} of the wall, ` +
        `such as at ${place(thinned[0])}, where it is narrow or sharply curved. Wall shear is less smooth there.`,
    );
  }
  checks.push(...repairChecks(wallVertices, plan));
  const narrowest = wallVertices.reduce((a, b) => (b.radius < a.radius ? b : a));
  if (
    resolution.uniformSize !== undefined &&
    2 * narrowest.radius < 0.95 * resolution.fewestAcross * resolution.uniformSize
  ) {
    warn(
      'mesh-size',
      `mesh.size is too large for the vessel at ${place(narrowest)}, which was given ${resolution.fewestAcross} cells across ` +
        'instead. That is too few for accurate pressure or wall shear; use a smaller size, or mesh.quality.',
    );
  }
  return checks;
}
