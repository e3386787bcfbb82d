import type { VesselTree } from '../../app/model/anatomy.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import type { PolyData } from '../formats/vtp.ts';
import { loopPoints } from '../geometry/measure.ts';
import { inWallRegion } from '../geometry/wall-region.ts';
import type { SolvedRun } from './solved-run.ts';

/** The tree that centerlines.vtp was written from, without its names and openings. Branches meet where their ends do. */
function treeOf({ points, lines, pointData }: PolyData): VesselTree {
  const nodes: VesselTree['nodes'] = [];
  function nodeAt(position: Vec3): number {
    const known = nodes.findIndex((node) => node.position.every((x, axis) => x === position[axis]));
    return known < 0 ? nodes.push({ position }) - 1 : known;
  }
  const branches = lines.map((line) => {
    const path = loopPoints(points, line);
    const [radii, areas] = ['Radius', 'Area'].map((name) =>
      Float64Array.from(line, (at) => pointData[name].values[at]),
    );
    return {
      name: '',
      from: nodeAt(path[0]),
      to: nodeAt(path.at(-1)!),
      points: Float64Array.from(path.flat()),
      radii,
      areas,
    };
  });
  return { nodes, branches, blindTips: [] };
}

/** The points of surface.vtp around each stretch of vessel, chosen as a solve chooses those of the mesh. */
export function wallStretches(run: SolvedRun, stretches: { from: Vec3; to: Vec3 }[]): number[][] {
  const { points } = run.surface('surface.vtp');
  const tree = treeOf(run.surface('centerlines.vtp'));
  return stretches.map((stretch) => {
    const isInside = inWallRegion(points, stretch, tree);
    return [...isInside.keys()].filter((point) => isInside[point]);
  });
}
