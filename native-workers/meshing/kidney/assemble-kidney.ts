import type { VesselTree } from '../../../app/model/anatomy.ts';
import type { KidneyMesh } from '../../../app/model/kidney.ts';
import type { Vec3 } from '../../../app/model/vec3.ts';
import { addOpening, rimOfCap } from '../assemble-mesh.ts';
import { meanOf, NO_OPENING, type EditableSurface, type Triangle } from '../editable-surface.ts';
import { MeshBuilder } from '../mesh-builder.ts';
import type { TetStore } from '../tet-store.ts';
import { Trouble } from '../trouble.ts';
import type { FilledTissue } from './fill-tissue.ts';
import type { KidneyPlan, VesselPlan } from './kidney-plan.ts';
import { branchTo, stationFinder } from './nearest-branch.ts';

const ROOT = 0;
/** At least this share of a tip's triangles must have tissue behind them. */
const LEAST_COVERED = 0.5;

/** A vessel's closed surface and the cells inside it, whose first points are the scaffold's. */
export interface FilledVessel {
  shell: EditableSurface;
  core: TetStore;
}

/** The same tree, in which the nodes at the lumen's openings have the numbers given, or none. */
export const renumberOpenings = (tree: VesselTree, numbers: number[]): VesselTree => ({
  ...tree,
  nodes: tree.nodes.map(({ position, opening = Infinity }) => ({
    position,
    ...(opening < numbers.length && { opening: numbers[opening] }),
  })),
});

/** Joins artery and vein, with the flow extensions of their roots, and ties them to the tissue. */
export function assembleKidney(filled: FilledVessel[], around: FilledTissue, plan: KidneyPlan): KidneyMesh {
  const builder = new MeshBuilder();
  const firstPoints = filled.map(({ shell, core }, index) => {
    const vessel = plan.vessels[index];
    const first = builder.addCore(core);
    const cornersOf = ({ corners }: Triangle): Vec3 => corners.map((corner) => first + corner.index) as Vec3;
    const byCap = Map.groupBy(shell.triangles, (triangle) => triangle.cap);
    requireCoveredTips(byCap, around.covered);
    const branchOf = interfaceBranch(vessel, around.covered, plan.interface === 'wall');
    const byBranch = Map.groupBy(
      [...shell.triangles].filter(({ cap }) => cap !== ROOT),
      branchOf,
    );
    builder.addPatch({ name: `${vessel.kind}-wall`, kind: 'wall' }, (byBranch.get(undefined) ?? []).map(cornersOf));
    vessel.centerlines.branches.forEach(({ name }, branch) => {
      const triangles = byBranch.get(branch);
      if (triangles) builder.addPatch({ name, kind: 'interface', branch }, triangles.map(cornersOf));
    });
    const root = byCap.get(ROOT)!;
    const section = {
      facets: root.map((triangle) => ({ corners: cornersOf(triangle), inLayers: false })),
      rim: rimOfCap(root).map((point) => first + point),
    };
    addOpening(builder, section, vessel.lumen.openings[ROOT], index, plan.resolution.extensions);
    return first;
  });

  const { mesh: vessels, renumbered } = builder.finish();
  const inVein = new Uint8Array(vessels.points.length / 3);
  for (const point of renumbered.subarray(firstPoints[1])) if (point >= 0) inVein[point] = 1;
  const tissuePointOf = new Int32Array(inVein.length).fill(-1);
  filled.forEach(({ shell }, vessel) => {
    for (const { index } of shell.vertices)
      tissuePointOf[renumbered[firstPoints[vessel] + index]] = around.renumbered[index];
  });
  const [artery, vein] = plan.vessels.map(({ centerlines }, index) => renumberOpenings(centerlines, [index]));
  const openings = plan.vessels.map(({ lumen, kind }) => ({ ...lumen.openings[ROOT], vessel: kind }));
  return { vessels, inVein, tissue: around.tissue, tissuePointOf, openings, centerlines: { artery, vein } };
}

function requireCoveredTips(byCap: Map<number, Triangle[]>, covered: Set<Triangle>): void {
  const bare = [...byCap]
    .filter(([cap, all]) => cap > ROOT && all.filter((one) => covered.has(one)).length < LEAST_COVERED * all.length)
    .map(([, [triangle]]) => triangle.corners[0]);
  if (bare.length > 0) throw new Trouble('a tip has no tissue in front of it', bare);
}

/** The branch through which blood crosses a triangle into the tissue; none for a wall. */
function interfaceBranch(
  { lumen, centerlines }: VesselPlan,
  covered: Set<Triangle>,
  crossesWall: boolean,
): (triangle: Triangle) => number | undefined {
  const stationAt = stationFinder(centerlines);
  const tipBranches = lumen.openings.map(
    ({ center }, opening) => branchTo(centerlines, opening) ?? stationAt(center).branch,
  );
  return (triangle) => {
    if (!covered.has(triangle)) return undefined;
    if (triangle.cap !== NO_OPENING) return tipBranches[triangle.cap];
    return crossesWall ? stationAt(meanOf(triangle.corners.map((corner) => corner.position))).branch : undefined;
  };
}
