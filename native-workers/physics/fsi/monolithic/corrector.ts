import { pointAt, type Vec3 } from '../../../../app/model/vec3.ts';
import { gmresEngine, SequenceSolver } from '../../../algebra/sequence-solver.ts';
import { CoupledPreconditioner } from './preconditioner.ts';
import type { MonolithicSettings, MonolithicStatistics } from './problem.ts';
import type { CoupledSystem, Tangle } from './system.ts';

const MOST_ITERATIONS = 15;
/** GMRES iterations with a new preconditioner, and with an old one. */
const [MOST_FRESH, MOST_STALE] = [80, 20];
/** A linear solve that stops short still serves if it has reduced the residual this much. */
const USEFUL_REDUCTION = 1e-2;
/** After a smaller change than this, the derivative by the mesh's shape is kept. */
const LAGGING_CHANGE = 0.02;
/** After a greater one than this, a preconditioner that is cheap to refresh is not. */
const OUTDATING_CHANGE = 0.3;
const SHORTEST_MOVE = 1 / 16;
/** Changes are relative to at least this velocity (m/s), and this displacement (m). */
const [LEAST_VELOCITY, LEAST_DISPLACEMENT] = [1e-5, 1e-8];

/** Why a solve failed, and where (mm, at rest). */
export type Failure = Tangle | { part: 'newton' | 'linear'; place: Vec3 };

/** The greatest magnitude in the first three slots of some rows, and its row. */
function peakOf(vector: Float64Array, first: number, end: number): { size: number; row: number } {
  let at = 4 * first;
  for (let slot = at; slot < 4 * end; slot++)
    if ((slot & 3) < 3 && Math.abs(vector[slot]) > Math.abs(vector[at])) at = slot;
  return { size: Math.abs(vector[at]), row: at >> 2 };
}

/**
 * Newton's method on the coupled system. It is judged by its changes, not its residual: a thin wall's stiffness along
 * itself makes that large for a state that is nearly right.
 */
export class CoupledCorrector {
  readonly counts = { newtonIterations: 0, linearIterations: 0, mostLinearIterations: 0 };
  /** The relative error that the last solve is estimated to have left. */
  left = 0;
  readonly preconditioner: CoupledPreconditioner;
  private readonly system: CoupledSystem;
  private readonly settings: MonolithicSettings;
  private readonly linear: SequenceSolver;
  private readonly right: Float64Array;
  private readonly direction: Float64Array;
  /** That of the last solve. */
  private rateFactor = 0;

  constructor(system: CoupledSystem, settings: MonolithicSettings) {
    const { space, matrix } = system;
    this.system = system;
    this.settings = settings;
    this.preconditioner = new CoupledPreconditioner(system, settings.linear ?? 'field-split');
    const { refreshCost } = this.preconditioner;
    this.linear = new SequenceSolver(
      gmresEngine(space, matrix, this.preconditioner, MOST_FRESH, MOST_FRESH / 2),
      refreshCost,
    );
    this.right = space.createState();
    this.direction = space.createState();
  }

  get statistics(): Omit<MonolithicStatistics, 'steps' | 'retries' | 'unknowns'> {
    return { ...this.counts, levels: this.preconditioner.levels, refreshes: this.linear.refreshes };
  }

  /** Brings the state to F(x) = 0, or says why it could not. */
  solve(): Failure | undefined {
    const { system, linear } = this;
    if (Math.abs(system.rateFactor - this.rateFactor) > 0.1 * system.rateFactor) linear.invalidate();
    this.rateFactor = system.rateFactor;
    system.weighEquations();
    const failure = this.iterate();
    if (failure) linear.invalidate();
    return failure;
  }

  private iterate(): Failure | undefined {
    const { system } = this;
    const { tolerance = 1e-5 } = this.settings;
    let last = Infinity;
    let tangle: Tangle | undefined;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const atStart = system.assemble(last > LAGGING_CHANGE ? 'exact' : 'lagged');
      if (atStart) return atStart;
      if (!this.findDirection()) return tangle ?? { part: 'linear', place: this.measureChange().place };
      const { length, met } = this.move();
      tangle = met ?? tangle;
      if (!length) return tangle;
      const { change } = this.measureChange();
      // If the changes go on shrinking by θ, those to come sum to θ/(1 − θ) of this one.
      this.left = change * (iteration && change < last / 2 ? change / (last - change) : 1);
      if (length === 1 && this.left <= tolerance) return undefined;
      if (iteration >= 6 && change > last) break;
      if (change > OUTDATING_CHANGE && this.preconditioner.refreshCost < MOST_STALE) this.linear.invalidate();
      last = change;
    }
    return tangle ?? { part: 'newton', place: this.measureChange().place };
  }

  /** Solves J s = −F. A solve that is slow with an old preconditioner goes on with a new one. */
  private findDirection(): boolean {
    const { linear, right, direction, counts } = this;
    const { space, rows, residual } = this.system;
    counts.newtonIterations++;
    if (this.settings.alwaysRefresh) linear.invalidate();
    direction.fill(0);
    for (let iterations = 0; ;) {
      const isFresh = linear.isDue;
      space.narrow(-1, rows.free, residual, right);
      const norm = space.norm(right);
      const target = (this.settings.linearTolerance ?? 1e-4) * norm;
      const result = linear.improve(right, direction, { target, maxIterations: isFresh ? MOST_FRESH : MOST_STALE });
      iterations += result.iterations;
      counts.linearIterations += result.iterations;
      counts.mostLinearIterations = Math.max(counts.mostLinearIterations, iterations);
      if (isFresh || result.reason === 'converged') return result.finalNorm <= USEFUL_REDUCTION * norm;
      if (result.reason === 'not-finite') direction.fill(0);
    }
  }

  /** Goes along the direction as far as tangles no cell. The length is 0 if no move is short enough. */
  private move(): { length: number; met?: Tangle } {
    const { system, direction } = this;
    const { space, rows, state } = system;
    let met: Tangle | undefined;
    for (let length = 1; length >= SHORTEST_MOVE; length /= 2) {
      space.addToState(met ? -length : 1, rows.free, direction, state);
      const tangle = system.assemble();
      if (!tangle) return { length, met };
      met = tangle;
    }
    return { length: 0, met };
  }

  /** The direction's greater share of the displacement or of the velocity, and where that is. */
  private measureChange(): { change: number; place: Vec3 } {
    const { state, rows, mesh } = this.system;
    const [moved, flowing] = [
      [0, rows.firstFlow, LEAST_DISPLACEMENT],
      [rows.firstFlow, rows.count, LEAST_VELOCITY],
    ].map(([first, end, least]) => {
      const { size, row } = peakOf(this.direction, first, end);
      return {
        change: size / Math.max(least, peakOf(state, first, end).size),
        place: pointAt(mesh.points, rows.nodeOf[row]),
      };
    });
    return moved.change > flowing.change ? moved : flowing;
  }
}
