import type { BlockMatrix } from '../../algebra/block-matrix.ts';
import type { Linearisation } from '../../algebra/local-problems.ts';
import type { Cells } from '../../fem/cells.ts';
import type { Reals } from '../../parallel/heap.ts';
import type { Pool } from '../../parallel/pool.ts';
import type { Equations } from './outlet.ts';
import type { FlowProblem } from './problem.ts';

/** Picard's holds the convecting velocity and the viscosity fixed. */
export type { Linearisation };

export type Fluid = Pick<FlowProblem, 'blood' | 'stokes' | 'projection'>;

const JACOBIAN_CODES = { picard: 1, newton: 2 };
/** C_Π μ. Zhang et al. (2025) found C_Π = 1 cm s/g best, with μ = 0.035 g/(cm s). */
const PROJECTION = 0.035;

/** The cells' terms of the flow equations, on triangles or tetrahedra. */
export class CellAssembly {
  /** μ − μ∞ by cell; empty for Newtonian blood. */
  readonly excessViscosity: Reals;
  private readonly pool: Pool;
  private readonly cells: Cells;
  private readonly matrix: BlockMatrix;
  private readonly rows: number;
  /** In the order in which the kernel reads them. */
  private readonly coefficients: Float64Array;

  constructor(pool: Pool, cells: Cells, matrix: BlockMatrix, rows: number, { blood, stokes, projection }: Fluid) {
    const { density, viscosity, thinning } = blood;
    this.pool = pool;
    this.cells = cells;
    this.matrix = matrix;
    this.rows = rows;
    this.coefficients = pool.heap.doubles(11);
    this.coefficients.set([density, viscosity]);
    if (thinning) {
      const { zeroShearViscosity, relaxationTime, powerIndex, transitionIndex } = thinning;
      this.coefficients.set([zeroShearViscosity - viscosity, relaxationTime, powerIndex, transitionIndex], 4);
    }
    this.coefficients.set([stokes ? 0 : 1, projection ? PROJECTION / viscosity : 0], 8);
    this.excessViscosity = pool.heap.reals(thinning ? cells.count : 0);
  }

  /** Overwrites the first `rows` of the residual, and of the matrix if a linearisation is given. `timeScale` is the Δt in τ. */
  assemble(
    {
      free,
      state,
      history,
      residual,
      rateFactor,
      meshVelocity,
    }: Pick<Equations, 'free' | 'state' | 'history' | 'residual' | 'rateFactor' | 'meshVelocity'>,
    timeScale: number,
    linearisation?: Linearisation,
  ): void {
    const { cells, matrix, coefficients } = this;
    coefficients[2] = rateFactor;
    coefficients[3] = 4 / timeScale ** 2;
    coefficients[10] = meshVelocity ? (meshVelocity.byteOffset - state.byteOffset) >>> 0 : 0;
    const layout = [
      this.rows,
      cells.listStart,
      cells.lists,
      cells.tets,
      cells.geometry,
      cells.slots,
      matrix.rowStart,
      matrix.values,
    ];
    const fields = [free, coefficients, state, history, residual, this.excessViscosity];
    this.pool.runShared(
      'assembleFlow',
      ...layout,
      ...fields,
      linearisation ? JACOBIAN_CODES[linearisation] : 0,
      cells.size,
    );
  }
}
