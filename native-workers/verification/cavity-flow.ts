import { ComputationError } from '../../app/model/errors.ts';
import { Aspin } from '../algebra/aspin.ts';
import { DiagonalBlockMatrix } from '../algebra/block-matrix.ts';
import { allNodes } from '../algebra/breadth-first.ts';
import { DirectNewton } from '../algebra/direct-newton.ts';
import { graphOfRows } from '../algebra/graph.ts';
import { solveNewton, type NewtonSettings } from '../algebra/newton.ts';
import type { Operator, SolveResult } from '../algebra/operator.ts';
import { overlappingSubdomains } from '../algebra/schwarz.ts';
import { SquareGrid } from '../fem/square-grid.ts';
import type { Pool } from '../parallel/pool.ts';
import { PlanarFlow } from '../physics/flow/planar.ts';

/** Hwang and Cai's tolerances, overlap and restart. */
const OUTER = { relativeTolerance: 1e-6, forcing: 1e-6, maxIterations: 50 };
const LOCAL = { relativeTolerance: 1e-4, maxIterations: 50 };
const [OVERLAP, RESTART] = [2, 200];
/** Newton's method converges from rest below this. */
const EASY_REYNOLDS = 500;
const SUBDOMAINS_A_SIDE = 4;
/** s_max, as a root mean square over the nodes. It was chosen by trial, as the paper's was. */
const LONGEST_STEP = 0.08;

/** A unit square of fluid at rest, whose lid slides along x at unit speed between two still corners. */
export class Cavity extends PlanarFlow {
  readonly grid: SquareGrid;
  readonly reynolds: number;

  constructor(pool: Pool, squares: number, reynolds: number) {
    const grid = new SquareGrid(squares);
    super(pool, grid, { blood: { density: 1, viscosity: 1 / reynolds } });
    this.grid = grid;
    this.reynolds = reynolds;
    for (let node = 0; node < grid.nodeCount; node++) {
      const [i, j] = grid.indicesOf(node);
      if (i % squares && j % squares) continue;
      this.prescribe(node, 0, Number(j === squares && i % squares > 0));
      this.prescribe(node, 1, 0);
    }
    this.prescribe(squares, 3, 0);
  }

  velocityAt(x: number, y: number, axis: 0 | 1): number {
    return this.grid.around(x, y).reduce((sum, { node, weight }) => sum + weight * this.state[4 * node + axis], 0);
  }

  /** Newton's method with a line search and exact directions, from the present state. */
  solveByNewton(): SolveResult {
    return solveNewton(new DirectNewton(this), OUTER);
  }

  /** On a checkerboard of subdomains; with two levels if the coarse grid's squares a side are given. */
  solveByAspin(coarseSquares?: number, judge?: NewtonSettings['judge']): SolveResult & { linearIterations: number } {
    const { grid } = this;
    const rank = allNodes(grid.nodeCount);
    const partOf = rank.map((node) => {
      const [i, j] = grid.indicesOf(node).map((index) => Math.floor((index * SUBDOMAINS_A_SIDE) / (grid.squares + 1)));
      return i + SUBDOMAINS_A_SIDE * j;
    });
    const decomposition = { subdomains: SUBDOMAINS_A_SIDE ** 2, partOf, rank, overlap: OVERLAP };
    const aspin = new Aspin(this, overlappingSubdomains(this.matrix, decomposition), {
      local: LOCAL,
      longestStep: LONGEST_STEP * Math.sqrt(grid.nodeCount),
      restart: RESTART,
      maxLinearIterations: 5 * RESTART,
    });
    if (coarseSquares) aspin.coarse = this.coarseProblem(coarseSquares);
    return { ...solveNewton(aspin, { ...OUTER, judge }), linearIterations: aspin.linearIterations };
  }

  /** P J_c⁻¹ Pᵀ, where J_c is a coarser cavity's Jacobian at its own solution and P is bilinear interpolation. */
  private coarseProblem(squares: number): Operator {
    const { pool, grid, free } = this;
    const coarse = solveByContinuation(pool, squares, this.reynolds);
    const newton = new DirectNewton(coarse);
    newton.findDirection();

    const stencils = Array.from({ length: grid.nodeCount }, (_, node) => {
      const [i, j] = grid.indicesOf(node);
      return coarse.grid.around(i / grid.squares, j / grid.squares);
    });
    const pattern = graphOfRows(stencils.map((stencil) => Int32Array.from(stencil, ({ node }) => node)));
    const extension = new DiagonalBlockMatrix(pool, pattern);
    extension.values.set(
      stencils.flatMap((stencil, fine) =>
        stencil.flatMap(({ node, weight }) =>
          [0, 1, 2, 3].map((slot) => weight * free[4 * fine + slot] * coarse.free[4 * node + slot]),
        ),
      ),
    );
    const restriction = extension.transposed(coarse.grid.nodeCount);
    const [right, solution] = [coarse.space.create(), coarse.space.create()];
    return {
      apply(residual, correction): void {
        restriction.apply(residual, right);
        newton.inverse.apply(right, solution);
        extension.apply(solution, correction);
      },
    };
  }
}

/** Newton's method at rising Reynolds numbers, each solve starting from the one before. */
function solveByContinuation(pool: Pool, squares: number, reynolds: number): Cavity {
  const cavity = new Cavity(pool, squares, reynolds);
  if (reynolds > EASY_REYNOLDS) cavity.state.set(solveByContinuation(pool, squares, reynolds / 1.5).state);
  const { reason } = cavity.solveByNewton();
  if (reason !== 'converged') throw new ComputationError(`The cavity was not solved at Re ${reynolds}: ${reason}.`);
  return cavity;
}
