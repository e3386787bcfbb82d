import type { WallFlow } from '../../../app/model/solution.ts';
import type { Boundary } from '../../fem/boundary.ts';
import type { FlowSystem } from './system.ts';

/** An empty record of what moves along and through `wall`. */
export const startWallFlow = ({ mesh }: FlowSystem, wall: Boundary, steps: number): WallFlow => ({
  points: wall.nodes.map((node) => mesh.originalOf[node]),
  areas: wall.areas,
  leak: new Float64Array(steps),
  slipSpeeds: new Float64Array(wall.nodes.length),
  leakFlows: new Float64Array(wall.nodes.length),
});

/** Notes a step's leak, and adds `weight` of its speeds to the means. Normals are those of all walls, as in the equations. */
export function recordWallFlow(
  { state, walls, free }: FlowSystem,
  wall: Boundary,
  record: WallFlow,
  step: number,
  weight: number,
): void {
  const { areaVectors } = walls;
  let place = 0;
  walls.nodes.forEach((node, i) => {
    if (wall.nodes[place] !== node) return;
    let [flow, square, areaSquare] = [0, 0, 0];
    for (let axis = 0; axis < 3; axis++) {
      flow += areaVectors[3 * i + axis] * state[4 * node + axis];
      square += state[4 * node + axis] ** 2;
      areaSquare += areaVectors[3 * i + axis] ** 2;
    }
    record.leak[step] += free[4 * node] * flow;
    record.leakFlows[place] += weight * free[4 * node] * flow;
    record.slipSpeeds[place++] += weight * Math.sqrt(Math.max(0, square - flow ** 2 / areaSquare));
  });
}
