import type { Surface } from '../../../app/model/anatomy.ts';
import { addScaled, pointAt, type Vec3 } from '../../../app/model/vec3.ts';
import type { SolidMesh } from '../../../app/model/wall-mesh.ts';
import { Boundary } from '../../fem/boundary.ts';
import { shapeValues } from '../../fem/quadratic.ts';
import { TriangleTree } from '../../geometry/triangle-tree.ts';
import type { FlowSystem } from '../flow/system.ts';
import type { WallSystem } from '../wall/system.ts';

/** A quadratic triangle as four flat ones, and where each of its nodes lies. */
const QUARTERS = [
  [0, 3, 5],
  [3, 1, 4],
  [5, 4, 2],
  [3, 4, 5],
];
const PLACES: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [0.5, 0.5, 0],
  [0, 0.5, 0.5],
  [0.5, 0, 0.5],
];

/** Each target node takes `size` weighted source nodes. */
interface Transfer {
  targets: Int32Array;
  size: number;
  sources: Int32Array;
  weights: Float64Array;
}

function nearest(
  surface: Surface,
  points: Float64Array,
  targets: Int32Array,
  sample: (triangle: number, weights: Vec3) => [ArrayLike<number>, number[]],
): Transfer {
  const tree = new TriangleTree(surface);
  const rows = Array.from(targets, (node) => {
    const { triangle, weights } = tree.closestPoint(pointAt(points, node));
    return sample(triangle, weights);
  });
  return {
    targets,
    size: rows[0][1].length,
    sources: Int32Array.from(rows.flatMap(([sources]) => Array.from(sources))),
    weights: Float64Array.from(rows.flatMap(([, weights]) => weights)),
  };
}

function fromWall({ points, inner }: SolidMesh, fluidPoints: Float64Array, targets: Int32Array): Transfer {
  const triangles = new Int32Array(2 * inner.length).map(
    (_, i) => inner[6 * Math.floor(i / 12) + QUARTERS[Math.floor(i / 3) % 4][i % 3]],
  );
  return nearest({ points, triangles }, fluidPoints, targets, (triangle, weights) => {
    const at = QUARTERS[triangle % 4].reduce<Vec3>(
      (sum, node, i) => addScaled(sum, PLACES[node], weights[i]),
      [0, 0, 0],
    );
    const first = 6 * (triangle >> 2);
    return [inner.subarray(first, first + 6), shapeValues(at)];
  });
}

function weighted({ size, sources, weights }: Transfer, row: number, valueAt: (source: number) => number): number {
  let sum = 0;
  for (let entry = size * row; entry < size * (row + 1); entry++) sum += weights[entry] * valueAt(sources[entry]);
  return sum;
}

/**
 * Where blood meets the wall. Their meshes need not match: each takes the other's field at the nearest point, so an even
 * pressure loads the wall evenly. The wall's ends are clamped, and so flow extensions and openings stay still.
 */
export class Contact {
  private readonly flow: FlowSystem;
  private readonly wall: WallSystem;
  /** The flow's anatomical wall. */
  private readonly surface: Boundary;
  private readonly toFlow: Transfer;
  private readonly toWall: Transfer;
  private readonly areas: Float64Array;

  constructor(flow: FlowSystem, wall: WallSystem) {
    const { mesh } = wall.problem;
    this.flow = flow;
    this.wall = wall;
    const surface = (this.surface = new Boundary(flow.mesh, ({ kind }) => kind === 'wall'));
    const isStill = new Boundary(flow.mesh, ({ kind }) => kind !== 'wall').flags(flow.mesh.nodeCount);
    this.toFlow = fromWall(
      mesh,
      flow.mesh.points,
      surface.nodes.filter((node) => !isStill[node]),
    );
    this.toWall = nearest(surface, mesh.points, wall.inner.nodes, (triangle, weights) => [
      surface.cornersOf(triangle),
      weights,
    ]);
    this.areas = wall.inner.areas();
  }

  /** Sets the wall's displacement at the flow's wall nodes, four values a node. */
  displace(displacement: Float64Array): void {
    const { toFlow } = this;
    const { state } = this.wall;
    toFlow.targets.forEach((node, row) => {
      for (let axis = 0; axis < 3; axis++)
        displacement[4 * node + axis] = weighted(toFlow, row, (source) => state[4 * source + axis]);
    });
  }

  /** Sets the flow's pressure, by node of the wall. */
  press(pressure: Float64Array): Float64Array {
    const { toWall } = this;
    const [{ state }, { nodes }] = [this.flow, this.surface];
    toWall.targets.forEach(
      (node, row) => (pressure[node] = weighted(toWall, row, (source) => state[4 * nodes[source] + 3])),
    );
    return pressure;
  }

  /** Loads the wall with a shear stress that is packed by node of the anatomical wall. */
  drag(shear: Float64Array): void {
    const { toWall, wall, areas } = this;
    const forces = (wall.forces ??= new Float64Array(wall.state.length));
    toWall.targets.forEach((node, row) => {
      for (let axis = 0; axis < 3; axis++)
        forces[4 * node + axis] = areas[node] * weighted(toWall, row, (source) => shear[3 * source + axis]);
    });
  }
}
