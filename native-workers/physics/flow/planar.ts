import { BlockMatrix } from '../../algebra/block-matrix.ts';
import type { SparseEquations } from '../../algebra/local-problems.ts';
import { VectorSpace } from '../../algebra/vector-space.ts';
import { Cells } from '../../fem/cells.ts';
import { nodeGraph } from '../../fem/solver-order.ts';
import type { TriangleMesh } from '../../fem/square-grid.ts';
import type { Reals } from '../../parallel/heap.ts';
import type { Pool } from '../../parallel/pool.ts';
import { CellAssembly, type Fluid, type Linearisation } from './cell-assembly.ts';

/**
 * Flow on triangles, by the same kernel as in three dimensions: x holds (u, v, 0, p) at each node. A boundary whose
 * velocity is not prescribed has μ ∂u/∂n = 0.
 */
export class PlanarFlow implements SparseEquations {
  readonly pool: Pool;
  readonly space: VectorSpace;
  readonly matrix: BlockMatrix;
  readonly state: Float64Array;
  readonly history: Float64Array;
  readonly residual: Float64Array;
  readonly free: Reals;
  /** u̇ = rateFactor · u + history */
  rateFactor = 0;
  /** The Δt in τ. */
  timeScale = Infinity;
  private readonly assembly: CellAssembly;
  private readonly prescribedEntries: number[] = [];

  constructor(pool: Pool, mesh: TriangleMesh, fluid: Fluid) {
    const { nodeCount } = mesh;
    this.pool = pool;
    this.matrix = new BlockMatrix(pool, nodeGraph(mesh.tets, nodeCount));
    this.space = new VectorSpace(pool, nodeCount);
    this.state = this.space.createState();
    this.history = this.space.createState();
    this.residual = this.space.createState();
    this.free = this.space.create().fill(1);
    const cells = new Cells(pool, mesh, this.matrix, nodeCount);
    this.assembly = new CellAssembly(pool, cells, this.matrix, nodeCount, fluid);
    for (let node = 0; node < nodeCount; node++) this.prescribe(node, 2, 0);
  }

  /** Fixes one slot of a node: 0 for u, 1 for v or 3 for p. */
  prescribe(node: number, slot: number, value: number): void {
    this.state[4 * node + slot] = value;
    this.free[4 * node + slot] = 0;
    this.prescribedEntries.push(this.matrix.blockAt(node, node) + 5 * slot);
  }

  assemble(linearisation?: Linearisation): void {
    this.assembly.assemble(this, this.timeScale, linearisation);
    if (linearisation) for (const entry of this.prescribedEntries) this.matrix.values[entry] = 1;
  }
}
