import type { NamedBranch, VesselTree } from '../../app/model/anatomy.ts';
import type { Check } from '../../app/model/check.ts';
import type { TetMesh } from '../../app/model/mesh.ts';
import type { Assignment } from '../../app/model/openings.ts';
import type { BranchSummary, CenterlinesSummary, MeshSummary } from '../../app/model/summary-anatomy.ts';
import { distance } from '../../app/model/vec3.ts';
import { encodeVtp, encodeVtu, type NamedArrays } from '../formats/vtk-writer.ts';
import { curvatures, distancesAlong } from '../geometry/branch-measures.ts';
import { listPlaces } from '../geometry/open-ends.ts';
import { angleFigures, type MeshFigures } from '../meshing/mesh-report.ts';
import { leastDihedralAngles } from '../meshing/validate-mesh.ts';
import type { ResultFolder } from './result-folder.ts';
import { mean } from '../indices/statistics.ts';

/** For each branch, the one before it on the shortest way from an inlet. */
function parentsOf(
  { nodes, branches }: VesselTree,
  lengths: number[],
  { openings }: Assignment,
): (number | undefined)[] {
  const isInlet = (opening?: number): boolean => opening !== undefined && openings[opening].role === 'inlet';
  const reach = nodes.map(({ opening }) => (isInlet(opening) ? 0 : Infinity));
  const arrivals: number[] = [];
  const queue = [...nodes.keys()].filter((node) => reach[node] === 0);
  for (const node of queue) {
    branches.forEach(({ from, to }, index) => {
      const next = from === node ? to : to === node ? from : node;
      if (reach[node] + lengths[index] >= reach[next]) return;
      [reach[next], arrivals[next]] = [reach[node] + lengths[index], index];
      queue.push(next);
    });
  }
  return branches.map(({ from, to }) => arrivals[reach[from] <= reach[to] ? from : to]);
}

function summarizeCenterlines(tree: VesselTree, assignment: Assignment): CenterlinesSummary {
  const { nodes, branches } = tree;
  const lengths = branches.map((branch) => distancesAlong(branch).at(-1)!);
  const parents = parentsOf(tree, lengths, assignment);
  const branchList = branches.map((branch, id): BranchSummary => {
    const [start, end] = [nodes[branch.from], nodes[branch.to]];
    return {
      id,
      name: branch.name,
      parent: parents[id] === undefined ? undefined : branches[parents[id]].name,
      openings: [start, end].flatMap(({ opening }) => (opening === undefined ? [] : assignment.openings[opening].name)),
      start_mm: start.position,
      end_mm: end.position,
      length_mm: lengths[id],
      meanRadius_mm: mean(branch.radii),
      minRadius_mm: Math.min(...branch.radii),
      meanArea_mm2: mean(branch.areas),
      minArea_mm2: Math.min(...branch.areas),
      meanCurvature_per_mm: mean(curvatures(branch)),
      tortuosity: start === end ? undefined : lengths[id] / distance(start.position, end.position),
    };
  });
  return {
    branches: branches.length,
    length_mm: lengths.reduce((sum, length) => sum + length),
    loops: branches.length - nodes.length + 1,
    branchList,
  };
}

/** What the centerlines show to be doubtful, unless an earlier check has said so. */
export function centerlineChecks({ nodes, branches, blindTips }: VesselTree, earlier: Check[]): Check[] {
  const checks: Check[] = [];
  if (blindTips.length > 0 && !earlier.some(({ name }) => name === 'blind-branches')) {
    const message = `A branch is closed at its end, at ${listPlaces(blindTips)}, so no blood leaves through it. To open it, add a "trim" at a point in it.`;
    checks.push({ name: 'blind-branches', level: 'warning', message });
  }
  const rejoining = branches.filter(({ to }, i) => branches.some((other, j) => other.to === to && j !== i));
  if (branches.length >= nodes.length) {
    const message =
      `The vessels form a loop, which blood may flow round; branches ${rejoining.map(({ name }) => `"${name}"`).join(', ')} run together. ` +
      'If two vessels only touch there, part them, or take the bridge out with a "trim".';
    checks.push({ name: 'vessel-loops', level: 'warning', message });
  }
  return checks;
}

export function encodeCenterlines(
  branches: NamedBranch[],
  cellData: NamedArrays = {},
  pointData: NamedArrays = {},
): Uint8Array {
  const alongBranches = (values: (branch: NamedBranch) => Iterable<number>): NamedArrays[string] => ({
    values: branches.flatMap((branch) => [...values(branch)]),
    components: 1,
  });
  let next = 0;
  return encodeVtp({
    points: Float64Array.from(branches.flatMap(({ points }) => [...points])),
    lines: branches.map(({ radii }) => Int32Array.from(radii, () => next++)),
    pointData: {
      Radius: alongBranches(({ radii }) => radii),
      Area: alongBranches(({ areas }) => areas),
      Curvature: alongBranches(curvatures),
      Distance: alongBranches(distancesAlong),
      ...pointData,
    },
    cellData: { BranchId: { values: Int32Array.from(branches.keys()), components: 1 }, ...cellData },
    fieldData: { BranchNames: branches.map(({ name }) => name) },
  });
}

export function publishCenterlines(
  results: ResultFolder,
  tree: VesselTree,
  assignment: Assignment,
  pointData: NamedArrays,
): CenterlinesSummary {
  results.write('centerlines.vtp', encodeCenterlines(tree.branches, {}, pointData));
  return summarizeCenterlines(tree, assignment);
}

/** `quality` is absent for an imported mesh. */
export function publishMesh(
  results: ResultFolder,
  { mesh, quality }: { mesh: TetMesh; quality?: MeshFigures },
): MeshSummary {
  const angles = leastDihedralAngles(mesh);
  results.write('mesh.vtu', encodeVtu({ ...mesh, cellData: { MinDihedral: { values: angles, components: 1 } } }));
  const { minDihedral, meanMinDihedral } = quality ?? angleFigures(angles);
  return {
    nodes: mesh.points.length / 3,
    tets: mesh.tets.length / 4,
    minDihedral_deg: minDihedral,
    meanMinDihedral_deg: meanMinDihedral,
    ...(quality && {
      layers: quality.layers,
      volumeError_percent: 100 * quality.volumeError,
      thinnedLayers_percent: 100 * quality.thinnedFraction,
    }),
  };
}
