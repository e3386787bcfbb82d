import type { Check } from '../../../app/model/check.ts';
import type { KidneyMesh } from '../../../app/model/kidney.ts';
import { pointAt } from '../../../app/model/vec3.ts';
import { lumenVolume } from '../../geometry/measure.ts';
import type { Triangle } from '../editable-surface.ts';
import { angleFigures, repairChecks, shapeCheck, volumeCheck, type MeshFigures } from '../mesh-report.ts';
import type { TetStore } from '../tet-store.ts';
import { cellVolume, totalVolume } from '../tetrahedra.ts';
import type { Spot } from '../trouble.ts';
import { leastDihedralAngles, spotOfCell } from '../validate-mesh.ts';
import type { FilledVessel } from './assemble-kidney.ts';
import type { KidneyPlan } from './kidney-plan.ts';

/** Cells with an angle this near flat (degrees) are worth another attempt. */
const POOR_ANGLE = 10;
/** Misses of the kidney's volume that raise a warning, and a failure. */
const VOLUME_LIMITS = { warning: 0.01, failed: 0.04 };

/** The counts and angles of vessels and tissue together; a point that they share counts once. */
export function kidneyFigures({ vessels, tissue, tissuePointOf }: KidneyMesh): {
  figures: Pick<MeshFigures, 'nodes' | 'tets' | 'minDihedral' | 'meanMinDihedral'>;
  angles: Float32Array;
} {
  const angles = new Float32Array((vessels.tets.length + tissue.tets.length) / 4);
  angles.set(leastDihedralAngles(vessels));
  angles.set(leastDihedralAngles(tissue), vessels.tets.length / 4);
  const nodes = tissue.points.length / 3 + tissuePointOf.filter((point) => point < 0).length;
  return { figures: { nodes, tets: angles.length, ...angleFigures(angles) }, angles };
}

export function reportOnKidney(
  mesh: KidneyMesh,
  filled: FilledVessel[],
  covered: Set<Triangle>,
  plan: KidneyPlan,
): { quality: MeshFigures; checks: Check[]; poorCells: Spot[] } {
  const { figures, angles } = kidneyFigures(mesh);
  const inVessels = mesh.vessels.tets.length / 4;
  const spotOf = (cell: number): Spot =>
    cell < inVessels ? spotOfCell(mesh.vessels, cell) : spotOfCell(mesh.tissue, cell - inVessels);
  const volumes = filled.map(({ core }) => measureCore(core, plan));
  const inKidney = volumes.reduce((sum, { within }) => sum + within, totalVolume(mesh.tissue.points, mesh.tissue.tets));
  const quality: MeshFigures = {
    ...figures,
    layers: 0,
    volumeError: inKidney / plan.volume - 1,
    thinnedFraction: 0,
    attempts: plan.history.attempts.length + 1,
  };
  const lumenError = volumes
    .map(({ whole }, vessel) => whole / lumenVolume(plan.vessels[vessel].lumen) - 1)
    .reduce((a, b) => (Math.abs(a) > Math.abs(b) ? a : b));
  const checks = [
    shapeCheck(quality, plan.describe(spotOf(angles.indexOf(quality.minDihedral)).position)),
    volumeCheck({ volumeError: lumenError }, plan.resolution.volumeTolerance),
    kidneyVolumeCheck(quality.volumeError),
    ...bareTipChecks(filled, covered, plan),
    ...repairChecks(
      filled.flatMap(({ shell }) => [...shell.vertices]),
      plan,
    ),
  ];
  const poorCells = [...angles.keys()].filter((cell) => angles[cell] <= POOR_ANGLE).map(spotOf);
  return { quality, checks, poorCells };
}

/** A vessel's volume, and the part within the kidney, to which each corner there gives a quarter of its cell. */
function measureCore(core: TetStore, { capsule }: KidneyPlan): { whole: number; within: number } {
  const shares = new Float64Array(core.pointCount);
  for (const cell of core.liveCells()) {
    const quarter = cellVolume(core.points, core.tets, cell) / 4;
    for (let corner = 4 * cell; corner < 4 * cell + 4; corner++) shares[core.tets[corner]] += quarter;
  }
  const volumes = { whole: 0, within: 0 };
  shares.forEach((share, point) => {
    volumes.whole += share;
    if (share > 0 && capsule.tree.contains(pointAt(core.points, point))) volumes.within += share;
  });
  return volumes;
}

function bareTipChecks(filled: FilledVessel[], covered: Set<Triangle>, { describe }: KidneyPlan): Check[] {
  const bare = filled.flatMap(({ shell }) => [...shell.triangles]).find((one) => one.cap > 0 && !covered.has(one));
  if (!bare) return [];
  const message =
    `The tip at ${describe(bare.corners[0].position)} lies partly outside the kidney. That part is closed, so the tip ` +
    'carries too little blood. Check the segmentation there.';
  return [{ name: 'mesh-bare-tip', level: 'warning', message }];
}

function kidneyVolumeCheck(error: number): Check {
  const miss = Math.abs(error);
  const level = miss <= VOLUME_LIMITS.warning ? 'ok' : miss <= VOLUME_LIMITS.failed ? 'warning' : 'failed';
  const advice = level === 'ok' ? '' : ' Perfusion and territory volumes will be off by as much; use a finer mesh.';
  const message = `The tissue and the vessels in it differ from the kidney's volume by ${(100 * miss).toFixed(1)} %.${advice}`;
  return { name: 'mesh-kidney-volume', level, message };
}
