import { BlockMatrix } from '../../algebra/block-matrix.ts';
import { RestrictedSchwarz } from '../../algebra/schwarz.ts';
import { gmresEngine, SequenceSolver } from '../../algebra/sequence-solver.ts';
import { VectorSpace } from '../../algebra/vector-space.ts';
import { Boundary } from '../../fem/boundary.ts';
import { addMeshStiffness, meshStiffening } from '../../fem/moving-cells.ts';
import type { Reals } from '../../parallel/heap.ts';
import { wallDistances } from '../flow/coarse/wall-distance.ts';
import { decompose } from '../flow/decomposition.ts';
import { defaultSolverSettings } from '../flow/settings.ts';
import type { FlowSystem } from '../flow/system.ts';

const MOST_ITERATIONS = 200;
/** Any inner motion serves that keeps the cells sound, so a node may miss its place by this share of a cell's height. */
const LEEWAY = 0.01;

/** Extends a displacement of the flow's boundary to its inner nodes, as an elastic body that is stiffer where cells would fold. */
export class MeshMotion {
  /** About the least height of the cells around each node (m). */
  readonly heights: Float64Array;
  private readonly space: VectorSpace;
  private readonly matrix: BlockMatrix;
  private readonly solver: SequenceSolver;
  private readonly inside: Reals;
  private readonly everywhere: Reals;
  private readonly right: Reals;
  private readonly change: Reals;

  constructor(flow: FlowSystem, subdomains: number, stiffening: 'size' | 'distance') {
    const { pool, mesh, cells } = flow;
    const matrix = (this.matrix = new BlockMatrix(pool, flow.matrix));
    const space = (this.space = new VectorSpace(pool, matrix.rows));
    [this.inside, this.everywhere, this.right, this.change] = [0, 1, 2, 3].map(() => space.create());
    this.everywhere.fill(1);
    const isOuter = new Boundary(mesh, () => true).flags(mesh.nodeCount);
    isOuter.forEach((outer, node) => this.inside.fill(1 - outer, 4 * node, 4 * node + 3));
    const distances = stiffening === 'distance' ? wallDistances(mesh, flow.walls.nodes) : undefined;
    addMeshStiffness(matrix, cells, meshStiffening(cells, distances), this.inside);
    this.heights = cells.nodeVolumes.map((volume, node) => Math.sqrt(volume / cells.nodeStiffness[node]));
    this.inside.forEach((isFree, slot) => {
      const diagonal = matrix.blockAt(slot >> 2, slot >> 2) + 5 * (slot & 3);
      if (!isFree) matrix.values[diagonal] = 1;
      space.weights[slot] =
        isFree && 1 / (matrix.values[diagonal] * this.heights[slot >> 2] * Math.sqrt(mesh.nodeCount));
    });
    const schwarz = new RestrictedSchwarz(pool, matrix, decompose(flow, subdomains, defaultSolverSettings));
    this.solver = new SequenceSolver(gmresEngine(space, matrix, schwarz, 30, 30), Infinity);
  }

  /** Improves the inner values of a displacement in the heap, four values a node. */
  extend(displacement: Float64Array): void {
    const { space, right, change, inside } = this;
    space.narrow(-1, this.everywhere, displacement, change);
    this.matrix.apply(change, right);
    for (let slot = 0; slot < right.length; slot++) right[slot] *= inside[slot];
    // A smooth error leaves a residual about a tenth its size.
    this.solver.improve(right, change.fill(0), { target: LEEWAY / 10, maxIterations: MOST_ITERATIONS });
    space.addToState(1, inside, change, displacement);
  }
}
