import { distance, pointAt, type Vec3 } from '../../../../app/model/vec3.ts';
import { BlockMatrix } from '../../../algebra/block-matrix.ts';
import { addMeshStiffness, meshStiffening } from '../../../fem/moving-cells.ts';
import { PointTree } from '../../../geometry/point-tree.ts';
import type { Pool } from '../../../parallel/pool.ts';
import type { FluidMesh } from './mesh.ts';
import type { MovingFlow } from './moving-flow.ts';
import type { MonolithicProblem } from './problem.ts';
import { facetsWhere, INTERFACE } from './surfaces.ts';

/** A cell with less than this share of its volume at rest is in danger. */
const SQUEEZED = 0.4;
/** 1 − θ for a whole step. */
const FADING = 0.05;

/** Each node's distance (mm) from where the mesh is to be stiffest. */
function distancesFrom(place: 'distance' | Vec3, { points, nodeCount, surface }: FluidMesh): Float64Array {
  const wet = [...new Set(facetsWhere(surface, (patch) => patch === INTERFACE))];
  const sources = Float64Array.from(place === 'distance' ? wet.flatMap((node) => pointAt(points, node)) : place);
  const tree = new PointTree(sources);
  return new Float64Array(nodeCount).map((_, node) => {
    const point = pointAt(points, node);
    return distance(point, pointAt(sources, tree.nearest(point)));
  });
}

/**
 * The blood's mesh as an elastic body: K d = 0, with K on the mesh at rest. That folds cells where a wall turns far. So once
 * a cell is squeezed the equations follow the mesh: K (d − θ d₀) = 0, with K on the last solved mesh d₀ and stiffened by
 * (V at rest / V)². With θ a little under 1 the mesh forgets its path, and does not drift from cycle to cycle.
 */
export class MeshEquations {
  /** K, with the pattern of the flow's matrix. */
  readonly stiffness: BlockMatrix;
  follows = false;
  private readonly flow: MovingFlow;
  /** By cell, at rest. */
  private readonly volumes: Float64Array;
  private readonly moduli: Float64Array;
  /** θ K d₀ */
  private readonly anchor: Float64Array;
  private readonly forces: Float64Array;

  constructor(pool: Pool, flow: MovingFlow, mesh: FluidMesh, stiffening: MonolithicProblem['stiffening'] = 'size') {
    const { cells } = (this.flow = flow);
    const modulusOf = meshStiffening(cells, stiffening === 'size' ? undefined : distancesFrom(stiffening, mesh));
    this.stiffness = new BlockMatrix(pool, flow.matrix);
    this.volumes = new Float64Array(cells.count).map((_, cell) => cells.volumeOf(cell));
    this.moduli = this.volumes.map((_, cell) => modulusOf(cell));
    [this.anchor, this.forces] = [0, 1].map(() => pool.heap.doubles(flow.state.length));
    addMeshStiffness(this.stiffness, cells, modulusOf, flow.free);
  }

  /** Call with the flow at its last solved state, before a step that is `share` of a whole one. */
  adapt(share: number): void {
    const { stiffness, volumes, moduli, anchor } = this;
    const { cells, free, displacement } = this.flow;
    this.follows ||= volumes.some((volume, cell) => cells.volumeOf(cell) < SQUEEZED * volume);
    if (!this.follows) return;
    stiffness.values.fill(0);
    addMeshStiffness(stiffness, cells, (cell) => moduli[cell] * (volumes[cell] / cells.volumeOf(cell)) ** 2, free);
    stiffness.apply(displacement, anchor);
    for (let slot = 0; slot < anchor.length; slot++) anchor[slot] *= 1 - FADING * share;
  }

  /** At the flow's present displacement, four values a node. */
  residual(): Float64Array {
    const { forces, anchor } = this;
    this.stiffness.apply(this.flow.displacement, forces);
    for (let slot = 0; slot < forces.length; slot++) forces[slot] -= anchor[slot];
    return forces;
  }
}
