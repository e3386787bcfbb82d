import type { Centerlines } from '../../../app/model/anatomy.ts';
import type { InterfaceKind } from '../../../app/model/case-kidneys.ts';
import { VESSEL_KINDS, type RenalAnatomy, type VesselKind } from '../../../app/model/kidney.ts';
import type { MeshSettings } from '../../../app/model/mesh.ts';
import type { Vec3 } from '../../../app/model/vec3.ts';
import { describePlace, nearestStation } from '../../geometry/branch-measures.ts';
import { enclosedVolume } from '../../geometry/measure.ts';
import { resolutionOf, type Resolution } from '../resolution.ts';
import { inscribedSpheres } from '../spheres.ts';
import { TroubleHistory } from '../trouble.ts';
import { TrueWall } from '../true-wall.ts';
import type { WallPlan } from '../wall-sizes.ts';
import { stationFinder } from './nearest-branch.ts';

const FEWEST_ACROSS = 6;
/** Cells across the artery's trunk and narrowings, and across other vessels, over those that a flow study has. */
const IN_MAIN = 1.25;
const IN_BRANCHES = 0.6;
/** An artery is narrowed where its radius is under this fraction of one further downstream. */
const NARROWED = 0.8;
/** Cells across the cube of the kidney's volume, over those that a flow study has across a vessel. */
const IN_TISSUE = 2.25;
/** Growth of the tissue's edges with distance, at 8 cells across: from a tip, a wall that blood crosses, and any other. */
const GRADINGS = { tip: 0.45, wall: 0.6, tips: 0.9 };

export type KidneyMeshSettings = MeshSettings & { interface: InterfaceKind };

export interface VesselPlan extends WallPlan {
  kind: VesselKind;
  centerlines: RenalAnatomy[VesselKind]['centerlines'];
}

/** Everything that a kidney's mesh is made from. */
export interface KidneyPlan extends Pick<WallPlan, 'history' | 'describe' | 'resolution'> {
  /** The artery, then the vein. */
  vessels: VesselPlan[];
  capsule: TrueWall;
  volume: number;
  interface: InterfaceKind;
  /** The tissue's longest edges, and how fast its edges grow away from a vessel's wall and from a tip. */
  tissue: { largest: number; grading: number; tipGrading: number };
}

export function planKidney(anatomy: RenalAnatomy, settings: KidneyMeshSettings): KidneyPlan {
  const resolution: Resolution = {
    ...resolutionOf(settings),
    fewestAcross: FEWEST_ACROSS / (settings.coarsening ?? 1),
    layerHeights: [],
    hasThinLayers: false,
  };
  const { cellsAcross, uniformSize = 0 } = resolution;
  const shared = { resolution, history: new TroubleHistory(), describe: (point: Vec3) => describeIn(anatomy, point) };
  const inBranches = Math.max(resolution.fewestAcross, IN_BRANCHES * cellsAcross);
  const isMain = mainArtery(anatomy.artery.centerlines);
  const vessels = VESSEL_KINDS.map((kind): VesselPlan => {
    const { lumen, centerlines } = anatomy[kind];
    return {
      ...shared,
      kind,
      lumen,
      centerlines,
      trueWall: new TrueWall(lumen.wall),
      spheres: inscribedSpheres(centerlines),
      sacs: [],
      cellsAcrossAt: (point) => (kind === 'artery' && isMain(point) ? IN_MAIN * cellsAcross : inBranches),
    };
  });
  const volume = enclosedVolume(anatomy.surface);
  const gentler = Math.sqrt(8 / cellsAcross);
  const tissue = {
    largest: Math.max(uniformSize, Math.cbrt(volume) / (IN_TISSUE * cellsAcross)),
    grading: gentler * GRADINGS[settings.interface],
    tipGrading: gentler * GRADINGS.tip,
  };
  return { ...shared, vessels, capsule: new TrueWall(anatomy.surface), volume, interface: settings.interface, tissue };
}

/** Whether a point of an artery's wall is on its trunk or on a narrowing, which set the pressure that the kidney gets. */
function mainArtery(centerlines: Centerlines): (point: Vec3) => boolean {
  const widestBeyond = centerlines.nodes.map(() => 0);
  const isNarrowed = centerlines.branches.map(({ radii }) => new Uint8Array(radii.length));
  for (const [branch, { from, to, radii }] of [...centerlines.branches.entries()].reverse()) {
    // The spheres swell where branches meet, so a branch counts as no wider than its median.
    const usual = radii.toSorted()[radii.length >> 1];
    let widest = widestBeyond[to];
    for (let along = radii.length - 1; along >= 0; along--) {
      widest = Math.max(widest, Math.min(usual, radii[along]));
      isNarrowed[branch][along] = Number(radii[along] < NARROWED * Math.max(widest, usual));
    }
    widestBeyond[from] = Math.max(widestBeyond[from], widest);
  }
  const stationAt = stationFinder(centerlines);
  return (point) => {
    const { branch, along } = stationAt(point);
    return branch === 0 || isNarrowed[branch][along] === 1;
  };
}

function describeIn(anatomy: RenalAnatomy, point: Vec3): string {
  const [toArtery, toVein] = VESSEL_KINDS.map((kind) => nearestStation(anatomy[kind].centerlines, point).gap);
  const kind = toArtery <= toVein ? 'artery' : 'vein';
  return `${describePlace(anatomy[kind].centerlines, point)} of the ${kind}`;
}
