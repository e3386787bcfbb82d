import type { Reals } from '../parallel/heap.ts';
import type { BlockMatrix } from './block-matrix.ts';
import type { CoarseSpace } from './coarse-space.ts';
import type { KrylovLimits } from './gmres.ts';
import { rowOf } from './graph.ts';
import type { SolveResult, StopReason } from './operator.ts';
import type { RowShare } from './row-share.ts';
import type { KrylovEngine } from './sequence-solver.ts';
import type { VectorSpace } from './vector-space.ts';

/** By the binding's number. */
const OUTCOMES: StopReason[] = ['converged', 'iteration-limit', 'stalled', 'not-finite'];

export interface PetscSettings {
  restart: number;
  overlap: number;
  fill: number;
  coarse?: CoarseSpace;
  /** A number that changes whenever the matrix's values do. */
  revision(): number;
}

/** PETSc's flexible GMRES and restricted additive Schwarz, a subdomain to a rank, followed by our own coarse correction. */
export class PetscSolver implements KrylovEngine {
  private readonly space: VectorSpace;
  private readonly matrix: BlockMatrix;
  private readonly share: RowShare;
  private readonly settings: PetscSettings;
  private readonly correction: Reals;
  private revision = NaN;
  private isDue = true;

  constructor(space: VectorSpace, matrix: BlockMatrix, share: RowShare, settings: PetscSettings) {
    const { rows, owns, ranks } = share;
    const { restart, overlap, fill, coarse } = settings;
    this.space = space;
    this.matrix = matrix;
    this.share = share;
    this.settings = settings;
    this.correction = space.create();
    const own = rows.map((row) => rowOf(matrix, row).filter(owns).length);
    const others = rows.map((row, place) => rowOf(matrix, row).length - own[place]);
    ranks.binding.create(own, others, restart, overlap, fill, Number(coarse !== undefined));
  }

  refresh(): void {
    this.settings.coarse?.refresh();
    this.isDue = true;
  }

  /** The equations are scaled by their weights, so that PETSc's norm is the space's. */
  improve(right: Reals, x: Reals, { target, maxIterations }: KrylovLimits): SolveResult {
    const { matrix, share, correction } = this;
    const { weights } = this.space;
    const { coarse, revision } = this.settings;
    const { binding } = share.ranks;
    if (this.revision !== revision()) binding.setValues(share.rows, share.numberOf, ...matrix.arrays, weights);
    this.revision = revision();
    coarse?.correct(right, x);
    matrix.subtractFrom(right, x, right);
    share.take(right, weights);
    const [outcome, iterations, initialNorm, finalNorm] = binding.solve(
      share.part,
      target,
      maxIterations,
      Number(this.isDue),
      () => {
        share.put(right, weights);
        coarse!.solveOwnRows(right, correction);
        share.take(correction);
      },
    );
    this.isDue = false;
    share.gather(x, 1);
    return { reason: OUTCOMES[outcome], iterations, initialNorm, finalNorm };
  }
}
