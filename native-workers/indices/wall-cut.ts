import type { Surface } from '../../app/model/anatomy.ts';
import type { TetMesh } from '../../app/model/mesh.ts';
import type { WallSectionSummary } from '../../app/model/summary-wall.ts';
import { dot, pointAt, subtract } from '../../app/model/vec3.ts';
import { WALL_TISSUES, type WallMesh } from '../../app/model/wall-mesh.ts';
import type { WallSolution } from '../../app/model/wall-solution.ts';
import { sectionTriangles } from '../fem/section.ts';
import { nodesOfCell, SAMPLES_PER_CELL } from './wall-solid.ts';

/** A quadratic tetrahedron as eight linear ones: its corners, and the octahedron between them. */
const EIGHTHS = [
  [0, 4, 6, 7],
  [1, 5, 4, 8],
  [2, 6, 5, 9],
  [3, 7, 9, 8],
  [4, 9, 5, 6],
  [4, 9, 6, 7],
  [4, 9, 7, 8],
  [4, 9, 8, 5],
];

/** Neighbouring tissues whose stresses differ by less than this share differ only by the slope through the wall. */
const LEAST_JUMP = 0.3;

/** Its triangles share no points, and face either way. The fields are those of the peak frame (SI). */
export interface WallCut extends Surface {
  tissues: Uint8Array;
  fields?: { displacement: Float32Array; vonMises: Float32Array; principal: Float32Array };
}

type ValueIn = (node: number, tissue: number) => number;

/**
 * Stress jumps between tissues, and a node holds that of the more stressed. Any other takes there the mean of its own
 * samples in `cells`, so that a soft core does not show the stress of its cap.
 */
function withinTissues(mesh: WallMesh, cells: number[], nodal: Float32Array, samples: Float32Array): ValueIn {
  const totals = new Map<number, { sum: number; count: number }[]>();
  for (const cell of cells) {
    const sum = samples.subarray(SAMPLES_PER_CELL * cell, SAMPLES_PER_CELL * (cell + 1)).reduce((a, b) => a + b);
    for (const node of nodesOfCell(mesh, cell)) {
      if (!totals.has(node))
        totals.set(
          node,
          WALL_TISSUES.map(() => ({ sum: 0, count: 0 })),
        );
      const total = totals.get(node)![mesh.tissues[cell]];
      total.sum += sum;
      total.count += SAMPLES_PER_CELL;
    }
  }
  return (node, tissue) => {
    const means = totals.get(node)!.map(({ sum, count }) => (count ? sum / count : -Infinity));
    const greatest = Math.max(...means);
    return greatest - means[tissue] > LEAST_JUMP * Math.abs(greatest)
      ? Math.min(means[tissue], nodal[node])
      : nodal[node];
  };
}

const keyOf = (nodes: number[]): string => [...new Set(nodes)].sort((a, b) => a - b).join();

/** The piece of a plane's section that is joined to its point. */
export function cutWall(
  mesh: WallMesh,
  { at_mm, normal, reach_mm = Infinity }: WallSectionSummary,
  solution?: WallSolution,
): WallCut {
  const isBelow = Array.from(mesh.footOf, (_, node) => dot(subtract(pointAt(mesh.points, node), at_mm), normal) < 0);
  const crossed = [...mesh.tissues.keys()].filter((cell) =>
    nodesOfCell(mesh, cell).some((node, _, [first]) => isBelow[node] !== isBelow[first]),
  );
  const parts = crossed.flatMap((cell) => {
    const nodes = nodesOfCell(mesh, cell);
    return EIGHTHS.map((corners) => ({ nodes: corners.map((a) => nodes[a]), tissue: mesh.tissues[cell] }));
  });
  const tissueOf = new Map(parts.map(({ nodes, tissue }) => [keyOf(nodes), tissue]));
  const linear = { points: mesh.points, tets: Int32Array.from(parts.flatMap(({ nodes }) => nodes)) } as TetMesh;
  const corners = sectionTriangles(linear, at_mm, normal, reach_mm).flatMap((triangle) => {
    // The three edges that a triangle crosses touch every corner of its tetrahedron.
    const tissue = tissueOf.get(keyOf(triangle.corners.flatMap(({ below, above }) => [below, above])))!;
    return triangle.corners.map((corner) => ({ ...corner, tissue }));
  });
  const between = (valueIn: ValueIn): number[] =>
    corners.map(
      ({ below, above, fraction, tissue }) =>
        (1 - fraction) * valueIn(below, tissue) + fraction * valueIn(above, tissue),
    );
  const cut = {
    points: Float64Array.from(corners.flatMap(({ point }) => point)),
    triangles: Int32Array.from(corners.keys()),
    tissues: Uint8Array.from(corners, ({ tissue }) => tissue),
  };
  if (!solution) return cut;
  const frame = solution.frames[solution.peakFrame];
  const moves = [0, 1, 2].map((axis) => between((node) => frame.displacement[3 * node + axis]));
  const [vonMises, principal] = (['vonMises', 'principal'] as const).map((name) =>
    Float32Array.from(between(withinTissues(mesh, crossed, frame[name], solution.samples[name]))),
  );
  const displacement = Float32Array.from(cut.points, (_, i) => moves[i % 3][Math.floor(i / 3)]);
  return { ...cut, fields: { displacement, vonMises, principal } };
}
