import type { Surface, VesselTree } from '../../app/model/anatomy.ts';
import type { MarkedKidney, VesselGrowth } from '../../app/model/case-kidneys.ts';
import type { Check } from '../../app/model/check.ts';
import {
  VESSEL_KINDS,
  type KidneyMesh,
  type RenalAnatomy,
  type RenalOpening,
  type RenalVessel,
  type ScannedKidney,
  type VesselKind,
} from '../../app/model/kidney.ts';
import type { RenalVesselSummary } from '../../app/model/summary-kidney.ts';
import { addScaled, cross, dot, pointAt, scale, subtract, type Vec3 } from '../../app/model/vec3.ts';
import { concatenate, joinSurfaces } from '../formats/join-datasets.ts';
import { distancesAlong } from '../geometry/branch-measures.ts';
import { buildRenalAnatomy } from '../geometry/kidney/renal-anatomy.ts';
import { enclosedVolume, lumenVolume } from '../geometry/measure.ts';
import { PointTree } from '../geometry/point-tree.ts';
import { compactSurface, selectTriangles } from '../geometry/topology.ts';
import { mean } from '../indices/statistics.ts';
import { totalVolume } from '../meshing/tetrahedra.ts';
import { capsuleOf } from '../physics/perfusion/permeability.ts';
import type { Stage } from './stage.ts';

type Plan = Pick<MarkedKidney, 'hilum'> & Record<VesselKind, VesselGrowth>;

export const renalAnatomyStage = (kidney: number): Stage<Plan, { scanned: ScannedKidney }, RenalAnatomy> => ({
  name: 'centerlines',
  version: 1,
  settings({ perfusion }) {
    const { hilum, artery, vein } = perfusion!.kidneys[kidney];
    return { hilum, artery: artery.growth, vein: vein.growth };
  },
  compute: (plan, { scanned }, { progress }) => buildRenalAnatomy(scanned, plan, progress),
});

/** A kidney's outline, from any source. */
export interface KidneyShape {
  surface: Surface;
  /** In mm³. */
  volume: number;
  center: Vec3;
}

/** Its vessels, from any source. */
export interface KidneyVessels {
  walls: Surface & { vein: Uint8Array; synthetic: Uint8Array };
  /** In mm³. */
  volume: number;
  openings: RenalOpening[];
  trees: Partial<Record<VesselKind, VesselTree>>;
  summaries: Record<VesselKind, RenalVesselSummary>;
  hilum?: Vec3;
  checks: Check[];
  assumptions: string[];
}

/** `closed` bounds the volume, which is the sum of signed tetrahedra on its first point. */
export function shapeOf(closed: Surface, surface = closed): KidneyShape {
  const origin = pointAt(closed.points, 0);
  const volume = enclosedVolume(closed);
  let moment: Vec3 = [0, 0, 0];
  for (let triangle = 0; triangle < closed.triangles.length / 3; triangle++) {
    const [a, b, c] = pointAt(closed.triangles, triangle).map((point) =>
      subtract(pointAt(closed.points, point), origin),
    );
    for (const corner of [a, b, c]) moment = addScaled(moment, corner, dot(a, cross(b, c)) / 24);
  }
  return { surface, volume, center: addScaled(origin, scale(moment, 1 / volume), 1) };
}

export const shapeOfMesh = ({ tissue }: KidneyMesh): KidneyShape =>
  shapeOf({ points: tissue.points, triangles: tissue.faces }, compactSurface(capsuleOf(tissue)).surface);

function summarizeBranches({ branches }: VesselTree, grown: boolean[]): RenalVesselSummary['branches'] {
  return branches.map((branch, index) => ({
    name: branch.name,
    parent: branches.find(({ to }) => to === branch.from)?.name,
    synthetic: grown[index] ?? false,
    length_mm: distancesAlong(branch).at(-1)!,
    meanRadius_mm: mean(branch.radii),
  }));
}

/** 1 at each point of the wall whose nearest centerline was grown. */
function syntheticPoints({ lumen, centerlines: { branches }, grown }: RenalVessel): Uint8Array {
  const stations = new PointTree(concatenate(branches.map(({ points }) => points)));
  const isGrown = branches.flatMap(({ radii }, branch) => Array.from(radii, () => grown[branch]));
  const { points } = lumen.wall;
  return new Uint8Array(points.length / 3).map((_, point) => Number(isGrown[stations.nearest(pointAt(points, point))]));
}

export function vesselsOfScan(anatomy: RenalAnatomy, scanned: ScannedKidney, marked: MarkedKidney): KidneyVessels {
  const { artery, vein, hilum, checks, assumptions } = anatomy;
  const summaryOf = (kind: VesselKind): RenalVesselSummary => {
    const { centerlines, grown } = anatomy[kind];
    const degree = marked[kind].growth.stenosis?.degree;
    return {
      origin: !scanned[kind] ? 'grown' : grown.includes(true) ? 'extended' : 'scan',
      branches: summarizeBranches(centerlines, grown),
      syntheticStenosis_percent: degree ? Number((100 * degree).toPrecision(6)) : undefined,
    };
  };
  const both = [artery, vein];
  return {
    walls: {
      ...joinSurfaces(both.map(({ lumen }) => lumen.wall)),
      vein: concatenate(both.map(({ lumen }, inVein) => new Uint8Array(lumen.wall.points.length / 3).fill(inVein))),
      synthetic: concatenate(both.map(syntheticPoints)),
    },
    volume: lumenVolume(artery.lumen) + lumenVolume(vein.lumen),
    openings: VESSEL_KINDS.map((vessel) => ({ ...anatomy[vessel].lumen.openings[0], vessel })),
    trees: { artery: artery.centerlines, vein: vein.centerlines },
    summaries: { artery: summaryOf('artery'), vein: summaryOf('vein') },
    hilum,
    checks,
    assumptions,
  };
}

export function vesselsOfMesh({ vessels, inVein, openings, centerlines }: KidneyMesh): KidneyVessels {
  const { points, tets, faces, facePatches, patches } = vessels;
  const lining = selectTriangles({ points, triangles: faces }, (face) => patches[facePatches[face]].kind !== 'opening');
  const { surface, newIndex } = compactSurface(lining);
  const vein = inVein.filter((_, point) => newIndex[point] >= 0);
  const summaryOf = (kind: VesselKind): RenalVesselSummary => ({
    origin: 'mesh',
    branches: centerlines ? summarizeBranches(centerlines[kind], []) : [],
  });
  return {
    walls: { ...surface, vein, synthetic: new Uint8Array(vein.length) },
    volume: totalVolume(points, tets),
    openings,
    trees: centerlines ?? {},
    summaries: { artery: summaryOf('artery'), vein: summaryOf('vein') },
    checks: [],
    assumptions: [],
  };
}
