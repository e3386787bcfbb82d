import type { Lumen, VesselTree } from '../../app/model/anatomy.ts';
import type { Check } from '../../app/model/check.ts';
import type { MeshSettings, TetMesh } from '../../app/model/mesh.ts';
import type { ReportProgress } from '../../app/model/progress.ts';
import type { Sac } from '../../app/model/sac.ts';
import { describePlace } from '../geometry/branch-measures.ts';
import { assembleMesh } from './assemble-mesh.ts';
import { bestAttempt } from './attempts.ts';
import { retreatFromWall } from './boundary-layers.ts';
import { closeOpening } from './caps.ts';
import { requireMemory } from './cell-estimate.ts';
import { fillShell } from './fill-shell.ts';
import { improveCore } from './improve-core.ts';
import { reportOn, type Attempt, type MeshFigures } from './mesh-report.ts';
import { meshWall } from './mesh-wall.ts';
import { refineCore, sizesOnShell } from './refine-core.ts';
import { resolutionOf } from './resolution.ts';
import { sizedSac } from './sac-sizes.ts';
import { inscribedSpheres } from './spheres.ts';
import { TroubleHistory } from './trouble.ts';
import { TrueWall } from './true-wall.ts';
import { leastDihedralAngles, requireValid } from './validate-mesh.ts';
import type { WallPlan } from './wall-sizes.ts';

export interface MeshedLumen {
  mesh: TetMesh;
  quality: MeshFigures;
  checks: Check[];
}

/**
 * Fills a lumen with tetrahedra; the same input gives the same mesh. Where an attempt goes wrong, the next has smaller
 * cells and thinner layers there, and those after it also smooth the wall there. `admitCells` is told the
 * estimated cell count before any cell is made, and may throw to refuse it.
 */
export function meshLumen(
  lumen: Lumen,
  centerlines: VesselTree,
  settings: MeshSettings & { sacs?: Sac[] },
  progress: ReportProgress,
  admitCells?: (estimatedTets: number) => void,
): MeshedLumen {
  const plan: WallPlan = {
    lumen,
    resolution: resolutionOf(settings),
    trueWall: new TrueWall(lumen.wall),
    spheres: inscribedSpheres(centerlines),
    sacs: (settings.sacs ?? []).map(sizedSac),
    describe: (point) => describePlace(centerlines, point),
    history: new TroubleHistory(),
  };
  const admit = (cells: number): void => {
    if (plan.history.attempts.length > 0) return;
    requireMemory(cells, plan.resolution);
    admitCells?.(Math.round(cells));
  };
  return bestAttempt(
    plan,
    (advance) => {
      const attempt = attemptMesh(plan, admit, advance);
      const { poorCells, ...report } = reportOn(attempt, plan);
      return { meshed: { mesh: attempt.mesh, ...report }, poorCells };
    },
    progress,
    'Cut that branch short with "trim", or mend the wall: in the segmentation of a scan, or in the program that made a surface.',
  );
}

function attemptMesh(plan: WallPlan, admit: (cells: number) => void, progress: ReportProgress): Attempt {
  const { coreGrowth } = plan.resolution;
  progress(0, 'Meshing the wall');
  const shell = meshWall(plan, admit, (fraction) => progress(0.45 * fraction, 'Meshing the wall'));
  progress(0.45, 'Growing boundary layers');
  const wallVertices = [...shell.vertices];
  const thinned = retreatFromWall(shell, plan);
  plan.lumen.openings.forEach(({ normal }, opening) => closeOpening(shell, opening, normal, coreGrowth));

  progress(0.5, 'Filling the lumen');
  const core = fillShell(shell);
  const firstFree = core.pointCount;
  progress(0.6, 'Filling the lumen');
  refineCore(core, sizesOnShell(shell.vertices, firstFree, coreGrowth));
  progress(0.8, 'Improving cells');
  improveCore(core, firstFree);

  progress(0.9, 'Checking the mesh');
  const assembled = assembleMesh(shell, core, plan);
  requireValid(assembled.mesh);
  return { ...assembled, angles: leastDihedralAngles(assembled.mesh), wallVertices, thinned };
}
