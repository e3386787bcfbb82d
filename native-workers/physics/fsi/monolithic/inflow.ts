import { InputError } from '../../../../app/model/errors.ts';
import { METRES_PER_MM } from '../../../../app/model/scale.ts';
import { distance, pointAt } from '../../../../app/model/vec3.ts';
import { Boundary } from '../../../fem/boundary.ts';
import { EndProfile } from '../../flow/end-profile.ts';
import type { Blood } from '../../flow/problem.ts';
import { scaleSignal } from '../../harmonics.ts';
import type { CoupledMesh } from './mesh.ts';
import type { Inflow } from './problem.ts';
import { facetsWhere } from './surfaces.ts';

/** Draws edges out along z into a strip of triangles. Node n + count lies above node n. The depth is in mm. */
function stripOf(points: Float64Array, edges: Int32Array): { points: Float64Array; faces: Int32Array; depth: number } {
  const count = points.length / 3;
  const faces: number[] = [];
  let depth = 0;
  for (let first = 0; first < edges.length; first += 2) {
    const [a, b] = edges.subarray(first);
    faces.push(a, b, b + count, a, b + count, a + count);
    depth += distance(pointAt(points, a), pointAt(points, b));
  }
  const both = new Float64Array(2 * points.length);
  both.set(points);
  both.set(
    points.map((x, i) => (i % 3 === 2 ? x + depth : x)),
    points.length,
  );
  return { points: both, faces: Int32Array.from(faces), depth };
}

/** The flow solver's inlet profile on an opening. In a plane it is that of a strip, averaged over the depth. */
export class InflowProfile {
  private readonly profile: EndProfile;
  private readonly nodeCount: number;
  /** Of each of the profile's nodes in the node of the mesh that it stands for. */
  private readonly shares: Float64Array;

  /** `walls` are the nodes at which the blood does not slip. */
  constructor(
    { fluid, dimensions, patches }: CoupledMesh,
    patch: number,
    inflow: Inflow,
    walls: Int32Array,
    blood: Blood,
  ) {
    const count = (this.nodeCount = fluid.nodeCount);
    const own = facetsWhere({ facets: fluid.faces, patches: fluid.facePatches }, (other) => other === patch);
    const { points, faces, depth } =
      dimensions === 2 ? stripOf(fluid.points, own) : { points: fluid.points, faces: own, depth: 1 / METRES_PER_MM };
    const facePatches = new Int32Array(faces.length / 3);
    const { name } = patches[patch];
    const boundary = new Boundary(
      { points, faces, facePatches, tets: fluid.tets, patches: [{ name, kind: 'opening' }] },
      () => true,
    );
    const friction = new Float64Array(2 * count);
    for (const node of walls) friction[node] = friction[node + count] = Infinity;
    if (boundary.nodes.every((node) => friction[node]))
      throw new InputError(
        `The opening "${name}" has no mesh point off its rim, so no blood can pass. Refine the mesh.`,
      );
    const flow = scaleSignal(inflow.flow, METRES_PER_MM * depth);
    this.profile = new EndProfile({ opening: patch, flow, profile: inflow.profile }, boundary, friction, blood);
    const areas = new Float64Array(count);
    boundary.nodes.forEach((node, i) => (areas[node % count] += boundary.areas[i]));
    this.shares = boundary.areas.map((area, i) => area / areas[boundary.nodes[i] % count]);
  }

  /** Sets the velocities in a state of four values a node to `strength` times those at a time. */
  impose(state: Float64Array, time: number, strength: number): void {
    const { profile, nodeCount, shares } = this;
    const { nodes, normal } = profile.boundary;
    for (const node of nodes) state.fill(0, 4 * (node % nodeCount), 4 * (node % nodeCount) + 3);
    profile.speedsAt(time).forEach((speed, i) => {
      for (let axis = 0; axis < 3; axis++)
        state[4 * (nodes[i] % nodeCount) + axis] -= strength * shares[i] * speed * normal[axis];
    });
  }
}
