import { InputError } from '../../../app/model/errors.ts';
import { describePoint } from '../../../app/model/vec3.ts';
import type { SolidMesh } from '../../../app/model/wall-mesh.ts';
import type { BlockMatrix } from '../../algebra/block-matrix.ts';
import type { Linearisation, SparseEquations } from '../../algebra/local-problems.ts';
import { VectorSpace } from '../../algebra/vector-space.ts';
import { cornerCount } from '../../fem/quadratic.ts';
import { cellCenter, pointStride } from '../../fem/quadratic-geometry.ts';
import type { Reals } from '../../parallel/heap.ts';
import type { Pool } from '../../parallel/pool.ts';
import { SolidCells, type SolidMatter } from './cells.ts';
import { QuadraticFaces } from './faces.ts';
import { isMixed, shearModulus } from './laws.ts';
import { Supports, type Support } from './supports.ts';

/** A direct solver sees an incompressible material as having this share of its shear compliance in bulk. */
const PIVOT_COMPLIANCE = 1e-5;

export interface WallProblem extends SolidMatter {
  mesh: SolidMesh;
  supports: Support[];
  /** A `follower` pressure acts on the moved surface. */
  load: 'follower' | 'fixed';
  /** The stiffness of the tissue outside (Pa/m). */
  support?: number;
}

/** factor · x + history, where x is the state. `history` is in the heap. */
export interface Affine {
  factor: number;
  history: Float64Array;
}

/** The discrete equations of a solid at one load or time level (SI). x holds the displacement and pressure of each node. */
export class WallSystem implements SparseEquations {
  readonly pool: Pool;
  readonly problem: WallProblem;
  readonly cells: SolidCells;
  readonly inner: QuadraticFaces;
  readonly matrix: BlockMatrix;
  /** Its weights make every equation a force. */
  readonly space: VectorSpace;
  readonly state: Float64Array;
  readonly residual: Float64Array;
  readonly free: Reals;
  readonly supports: Supports;
  /** The Jacobian is symmetric but for a follower load's terms at the ends and where the pressure varies. */
  readonly isSymmetric = true;
  readonly shifts: Float64Array;
  /** By node; it acts on the inner faces. */
  readonly pressure: Float64Array;
  /** Further loads, four values a node. */
  forces?: Float64Array;
  /** By node (N/m): they pull toward the mesh's own shape. */
  readonly springs: Float64Array;
  /** The acceleration. Without it the solid is in static balance. */
  inertia?: Affine;
  /** What the laws see in place of the state, in a solid that remembers. */
  memory?: Affine;
  private readonly prescribed: number[] = [];
  private readonly acceleration: Float64Array;
  private readonly remembered: Float64Array;
  private readonly wanted = (node: number): boolean => this.cells.assembles(node);

  constructor(pool: Pool, problem: WallProblem) {
    const { mesh } = problem;
    this.pool = pool;
    this.problem = problem;
    this.cells = new SolidCells(pool, mesh, problem);
    this.inner = new QuadraticFaces(mesh.points, mesh.inner);
    this.matrix = this.cells.matrix;
    const space = (this.space = new VectorSpace(pool, this.matrix.rows));
    [this.state, this.residual, this.shifts, this.acceleration, this.remembered] = [0, 1, 2, 3, 4].map(() =>
      space.createState(),
    );
    this.free = space.create();
    this.pressure = new Float64Array(mesh.points.length / 3);
    this.springs = new QuadraticFaces(mesh.points, mesh.outer)
      .areas()
      .map((area) => Math.max(0, area) * (problem.support ?? 0));
    const stiffnesses = this.surveyCells();
    this.supports = new Supports(problem.supports, this.free, (node) => stiffnesses[node]);
    this.free.forEach(
      (isFree, slot) => isFree || this.prescribed.push(this.matrix.blockAt(slot >> 2, slot >> 2) + 5 * (slot & 3)),
    );
  }

  /** Whether the Jacobian is the same for every state. */
  get isLinear(): boolean {
    const { materials, load } = this.problem;
    return load === 'fixed' && Object.values(materials).every(({ law }) => law === 'linear');
  }

  get unknowns(): number {
    return this.free.length - this.prescribed.length;
  }

  /** Until it is called with none, only these nodes' rows of the residual and the matrix are right. */
  restrictTo(nodes?: Int32Array): void {
    this.cells.restrictTo(nodes);
  }

  /** The residual, and the Jacobian if asked for. `strain` is that of a prestress, which moves no point. */
  assemble(linearisation?: Linearisation | 'strain', stresses?: Float64Array): void {
    const { state, residual, matrix, free, pressure, inertia, memory, forces, springs, wanted } = this;
    const fields = {
      free,
      residual,
      strained: memory ? this.evaluate(memory, this.remembered) : state,
      acceleration: inertia && this.evaluate(inertia, this.acceleration),
      stiffnessFactor: memory?.factor ?? 1,
      massFactor: inertia?.factor ?? 0,
    };
    this.cells.assemble(fields, linearisation === 'picard' ? 'newton' : (linearisation ?? 'none'), stresses);
    const follows = this.problem.load === 'follower';
    if (pressure.some(Boolean)) {
      this.inner.addNormals(residual, -1, pressure, follows ? { state, share: 1 } : undefined, wanted);
      if (follows && linearisation && linearisation !== 'strain')
        this.inner.addTurning(matrix, free, pressure, state, wanted);
    }
    for (const loads of [forces, this.cells.holding])
      if (loads) for (let slot = 0; slot < loads.length; slot++) residual[slot] -= loads[slot];
    for (let node = 0; node < springs.length; node++) {
      if (!springs[node] || linearisation === 'strain') continue;
      for (let i = 0; i < 3; i++) {
        residual[4 * node + i] += springs[node] * state[4 * node + i];
        if (linearisation) matrix.values[matrix.blockAt(node, node) + 5 * i] += springs[node];
      }
    }
    this.supports.impose(state, residual, linearisation && matrix, wanted);
    if (linearisation) for (const entry of this.prescribed) matrix.values[entry] = 1;
  }

  /** The norm of the present loads, as the scale of the residual. */
  loadNorm(): number {
    const loads = this.forces?.slice() ?? new Float64Array(this.state.length);
    this.inner.addNormals(loads, 1, this.pressure);
    return Math.sqrt(loads.reduce((sum, force) => sum + force * force, 0));
  }

  private evaluate({ factor, history }: Affine, into: Float64Array): Float64Array {
    this.space.combineStates([factor, 1], [this.state, history], into);
    return into;
  }

  /** Frees the slots that cells use, weighs and shifts the pressures' rows, and returns ∫ μ ‖∇N‖² by node. */
  private surveyCells(): Float64Array {
    const { cells, free, shifts } = this;
    const { mesh } = this.problem;
    const [corners, stride] = [cornerCount(mesh.size), pointStride(mesh.size)];
    const stiffnesses = new Float64Array(this.matrix.rows);
    const [compliances, volumeStiffnesses] = [stiffnesses.slice(), stiffnesses.slice()];
    for (let point = 0; point < corners * cells.count; point++) {
      const cell = Math.floor(point / corners);
      const weight = cells.points[stride * point];
      if (!(weight > 0))
        throw new InputError(
          `The wall has a flat or inverted cell at ${describePoint(cellCenter(mesh, cell))}. Use a thinner wall, or a finer mesh.`,
        );
      const material = cells.materialOf(cell);
      const modulus = shearModulus(material);
      let mean = 0;
      for (let a = 0, at = stride * point + 1; a < mesh.size; a++, at += 3) {
        const node = cells.nodes[cells.width * cell + a];
        const stiffness =
          weight * modulus * (cells.points[at] ** 2 + cells.points[at + 1] ** 2 + cells.points[at + 2] ** 2);
        stiffnesses[node] += stiffness;
        mean += stiffness / mesh.size;
        for (let i = 0; i < corners - 1; i++) free[4 * node + i] = 1;
      }
      if (!isMixed(material)) continue;
      const row = cells.nodes[cells.width * cell + mesh.size + (point % corners)];
      free[4 * row + 3] = 1;
      compliances[row] += weight / modulus;
      volumeStiffnesses[row] += mean;
    }
    compliances.forEach((compliance, row) => {
      if (!compliance) return;
      shifts[4 * row + 3] = -PIVOT_COMPLIANCE * compliance;
      this.space.weights[4 * row + 3] = Math.sqrt(volumeStiffnesses[row] / compliance);
    });
    return stiffnesses;
  }
}
