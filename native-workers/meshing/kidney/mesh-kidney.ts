import type { Check } from '../../../app/model/check.ts';
import { InputError } from '../../../app/model/errors.ts';
import type { KidneyMesh, RenalAnatomy } from '../../../app/model/kidney.ts';
import type { ReportProgress } from '../../../app/model/progress.ts';
import { bestAttempt } from '../attempts.ts';
import { closeOpening } from '../caps.ts';
import { estimateCells, requireMemory } from '../cell-estimate.ts';
import { EditableSurface, type Triangle } from '../editable-surface.ts';
import { delaunayAround, markInside } from '../fill-shell.ts';
import { improveCore } from '../improve-core.ts';
import type { MeshFigures } from '../mesh-report.ts';
import { remeshWall } from '../mesh-wall.ts';
import { refineCore, sizesOnShell } from '../refine-core.ts';
import { requireValid } from '../validate-mesh.ts';
import { assignSizes } from '../wall-sizes.ts';
import { assembleKidney, type FilledVessel } from './assemble-kidney.ts';
import { capsulePoints } from './capsule-points.ts';
import { fillTissue } from './fill-tissue.ts';
import { planKidney, type KidneyMeshSettings, type KidneyPlan } from './kidney-plan.ts';
import { reportOnKidney } from './kidney-report.ts';
import { liftSlivers } from './lift-slivers.ts';

/** With no layers, much of a vessel's core is as fine as its wall: it has this many times the cells of a coarse one. */
const NEAR_WALL = 1.5;

export interface MeshedKidney {
  mesh: KidneyMesh;
  quality: MeshFigures;
  checks: Check[];
}

/**
 * One conforming mesh of artery, tissue and vein; the same input gives the same mesh. Openings 0 and 1 are the roots of
 * the artery and the vein. `admitCells` is told the estimated count of the vessels' cells first, and may throw.
 */
export function meshKidney(
  anatomy: RenalAnatomy,
  settings: KidneyMeshSettings,
  progress: ReportProgress,
  admitCells?: (estimatedTets: number) => void,
): MeshedKidney {
  const plan = planKidney(anatomy, settings);
  requireEndsPlaced(plan);
  const meshed = bestAttempt(
    plan,
    (advance) => {
      const shells = closedShells(plan, advance, admitCells);
      const { mesh, filled, covered } = fillKidney(shells, plan, advance);
      const { poorCells, ...report } = reportOnKidney(mesh, filled, covered, plan);
      return { meshed: { mesh, ...report }, poorCells };
    },
    progress,
    'Mend the segmentation, or grow a different tree.',
  );
  if (!settings.layers) return meshed;
  const message =
    "mesh.layers was not used: a kidney's vessels have no boundary layers. For smoother wall shear, raise mesh.quality.";
  return { ...meshed, checks: [...meshed.checks, { name: 'mesh-layers', level: 'warning', message }] };
}

function requireEndsPlaced({ vessels, capsule, describe }: KidneyPlan): void {
  const buried = vessels.map(({ lumen }) => lumen.openings[0]).find(({ center }) => capsule.tree.contains(center));
  if (buried) {
    throw new InputError(
      `The root at ${describe(buried.center)} lies inside the kidney. Segment more of that vessel, or move the hilum.`,
    );
  }
  const tips = vessels.flatMap(({ lumen }) => lumen.openings.slice(1));
  const stray = tips.find(({ center }) => !capsule.tree.contains(center));
  if (!stray) return;
  throw new InputError(
    `The tip at ${describe(stray.center)} lies outside the kidney. Mend the segmentation of the kidney or of that vessel.`,
  );
}

/** The vessels' walls at their planned sizes, with a flat cap on the root and on each tip. */
function closedShells(
  plan: KidneyPlan,
  progress: ReportProgress,
  admitCells?: (cells: number) => void,
): EditableSurface[] {
  const { vessels, resolution, history, tissue } = plan;
  progress(0, 'Meshing the walls');
  const shells = vessels.map(({ lumen }) => EditableSurface.ofLumen(lumen));
  let cells = 0;
  vessels.forEach((vessel, index) => {
    assignSizes(shells[index], vessel, { byCurvature: false });
    const rootOnly = { ...vessel.lumen, openings: vessel.lumen.openings.slice(0, 1) };
    cells += NEAR_WALL * estimateCells(shells[index], { ...vessel, lumen: rootOnly });
  });
  if (history.attempts.length === 0) {
    // The tissue has about as many cells around the vessels as they have inside, and regular tetrahedra beyond.
    requireMemory(2 * cells + (6 * Math.SQRT2 * plan.volume) / tissue.largest ** 3, resolution);
    admitCells?.(Math.round(cells));
  }
  vessels.forEach((vessel, index) => {
    remeshWall(shells[index], vessel, (fraction) => progress(0.2 * (index + fraction), 'Meshing the walls'));
    vessel.lumen.openings.forEach(({ normal }, opening) =>
      closeOpening(shells[index], opening, normal, opening === 0 ? resolution.coreGrowth : 1),
    );
  });
  return shells;
}

/** Both sides of each wall start from one Delaunay mesh, and no later step changes a wall, so they match. */
function fillKidney(
  shells: EditableSurface[],
  plan: KidneyPlan,
  progress: ReportProgress,
): { mesh: KidneyMesh; filled: FilledVessel[]; covered: Set<Triangle> } {
  progress(0.4, 'Meshing the capsule');
  const onCapsule = capsulePoints(shells, plan);
  const store = delaunayAround(shells, onCapsule);

  progress(0.55, 'Filling the vessels');
  const inVessel = new Uint8Array(store.slotCount);
  const filled = shells.map((shell): FilledVessel => {
    const cells = markInside(shell, store);
    for (const cell of cells) inVessel[cell] = 1;
    const core = store.part(cells);
    refineCore(core, sizesOnShell(shell.vertices, store.pointCount, plan.resolution.coreGrowth));
    improveCore(core, store.pointCount);
    liftSlivers(core);
    return { shell, core };
  });

  progress(0.7, 'Filling the tissue');
  const outside = store.liveCells().filter((cell) => !inVessel[cell]);
  const onVessels = shells.flatMap((shell) => [...shell.vertices]);
  const around = fillTissue({ store, outside, onVessels, onCapsule }, plan);

  progress(0.95, 'Checking the mesh');
  const mesh = assembleKidney(filled, around, plan);
  requireValid(mesh.vessels);
  requireValid(mesh.tissue);
  return { mesh, filled, covered: around.covered };
}
