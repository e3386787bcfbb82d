import type { Vec3 } from '../../../../app/model/vec3.ts';
import { BlockMatrix } from '../../../algebra/block-matrix.ts';
import { VectorSpace } from '../../../algebra/vector-space.ts';
import { cellCenter } from '../../../fem/quadratic-geometry.ts';
import type { Pool } from '../../../parallel/pool.ts';
import { WallSystem } from '../../wall/system.ts';
import { findConstraints, supportsOf } from './constraints.ts';
import { PlaneContact } from './contact.ts';
import { CoupledRows } from './rows.ts';
import { buildCoupledMesh, type CoupledMesh } from './mesh.ts';
import { MeshEquations } from './mesh-equations.ts';
import { MovingFlow, type Jacobian } from './moving-flow.ts';
import type { MonolithicProblem } from './problem.ts';

/** Where a cell is inside out (mm, at rest). */
export interface Tangle {
  part: 'blood' | 'wall';
  place: Vec3;
}

/**
 * The discrete equations F(x) = 0 of the wall, the mesh and the blood at one time level (SI). On the interface the
 * blood's velocity is ∂d/∂t, and so no unknown, and its momentum equations are added to the wall's.
 */
export class CoupledSystem {
  readonly pool: Pool;
  readonly problem: MonolithicProblem;
  readonly mesh: CoupledMesh;
  readonly wall: WallSystem;
  readonly flow: MovingFlow;
  readonly motion: MeshEquations;
  readonly rows: CoupledRows;
  readonly matrix: BlockMatrix;
  /** Its weights make every equation a force. */
  readonly space: VectorSpace;
  readonly state: Float64Array;
  readonly residual: Float64Array;
  /** ẋ = rateFactor · x + history, and in the wall ẍ = rateFactor² · x + inertialHistory. */
  readonly history: Float64Array;
  readonly inertialHistory: Float64Array;
  rateFactor = 0;
  private readonly contact?: PlaneContact;

  constructor(pool: Pool, problem: MonolithicProblem) {
    if (pool.heap.precision !== 'double') throw new Error('The monolithic coupling needs double precision.');
    const { materials, density, contactGap } = problem;
    const mesh = (this.mesh = buildCoupledMesh(problem));
    const constraints = findConstraints(mesh, problem);
    const supports = supportsOf(mesh, constraints);
    this.pool = pool;
    this.problem = problem;
    this.wall = new WallSystem(pool, { mesh: mesh.solid, materials, density, supports, load: 'follower' });
    this.flow = new MovingFlow(pool, mesh, problem);
    this.motion = new MeshEquations(pool, this.flow, mesh.fluid, problem.stiffening);
    this.rows = new CoupledRows(pool, mesh, this.wall, this.flow, constraints, Boolean(problem.rigid));
    this.matrix = new BlockMatrix(pool, this.rows.pattern());
    this.space = new VectorSpace(pool, this.matrix.rows);
    [this.state, this.residual, this.history, this.inertialHistory] = [0, 1, 2, 3].map(() => this.space.createState());
    if (contactGap) this.contact = new PlaneContact(this.wall, constraints.planes, contactGap);
  }

  /** The blood's rows of a vector. */
  flowPart(vector: Float64Array): Float64Array {
    return vector.subarray(4 * this.rows.firstFlow);
  }

  /** The residual, and the Jacobian if asked for, unless the state is tangled. */
  assemble(jacobian?: Jacobian): Tangle | undefined {
    const { wall, flow, rows, residual, motion } = this;
    this.distribute();
    const place = flow.move();
    if (place) return { part: 'blood', place };
    flow.assemble(jacobian);
    if (!this.problem.rigid) {
      // The blood's force reaches the wall through the flow's residual.
      wall.pressure.fill(0);
      wall.assemble(jacobian && 'newton');
      const cell = wall.cells.invertedCell;
      if (cell !== undefined) return { part: 'wall', place: cellCenter(this.mesh.solid, cell) };
      this.contact?.addTerms(jacobian !== undefined);
    }
    const meshForces = motion.residual();
    residual.set(wall.residual);
    this.flowPart(residual).set(flow.residual);
    rows.displacementRows.forEach((row, node) => {
      for (let i = 0; i < 3; i++) {
        if (row < rows.firstMesh) residual[4 * row + i] += flow.residual[4 * node + i];
        else residual[4 * row + i] = meshForces[4 * node + i];
      }
    });
    if (jacobian) rows.fill(this.matrix, motion.stiffness, this.rateFactor);
    return undefined;
  }

  /** Shows the wall the blood's pressure, for those who record it. */
  publishPressure(): void {
    const { wall, flow, rows } = this;
    rows.displacementRows.forEach(
      (row, node) => row < rows.firstMesh && (wall.pressure[row] = flow.state[4 * node + 3]),
    );
  }

  /** An error in the blood's volume or its mesh counts as the force that the same error in velocity would bring. */
  weighEquations(): void {
    const { flow, motion, rows, rateFactor } = this;
    const { density, viscosity } = this.problem.blood;
    const { nodeVolumes, nodeStiffness } = flow.cells;
    const { weights } = this.space;
    weights.set(this.wall.space.weights);
    rows.displacementRows.forEach((row, node) => {
      const drag = density * nodeVolumes[node] * rateFactor + viscosity * nodeStiffness[node];
      weights[4 * (rows.firstFlow + node) + 3] = drag / Math.sqrt(nodeVolumes[node] * nodeStiffness[node]);
      if (row < rows.firstMesh) return;
      const stiffness = motion.stiffness.values[motion.stiffness.blockAt(node, node)];
      weights.fill((drag * (rateFactor || 1)) / stiffness, 4 * row, 4 * row + 4);
    });
  }

  /** Gives the wall and the flow their parts of the state, and the interface its velocity. */
  private distribute(): void {
    const { wall, flow, rows, state, history, rateFactor } = this;
    const flowState = this.flowPart(state);
    rows.displacementRows.forEach((row, node) => {
      for (let i = 0; i < 3; i++) {
        const velocity = rateFactor * state[4 * row + i] + history[4 * row + i];
        flow.displacement[4 * node + i] = state[4 * row + i];
        flow.meshVelocity[4 * node + i] = velocity;
        if (row < rows.firstMesh) flowState[4 * node + i] = velocity;
      }
    });
    flow.state.set(flowState);
    flow.history.set(this.flowPart(history));
    flow.rateFactor = rateFactor;
    wall.state.set(state.subarray(0, wall.state.length));
    wall.inertia = rateFactor ? { factor: rateFactor ** 2, history: this.inertialHistory } : undefined;
  }
}
