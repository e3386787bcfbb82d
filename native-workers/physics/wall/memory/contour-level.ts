import type { VectorSpace } from '../../../algebra/vector-space.ts';
import { createStates } from '../../../fem/recent-states.ts';
import { times, type Complex } from '../../complex.ts';
import { exponential, type Mode } from './talbot.ts';

/** Σ e^(rate · (last − m)) uₘ over a run of states that ends with number `last`: each mode's real and imaginary part. */
type Run = Float64Array[];

const cleared = (run: Run): Run => run.map((vector) => vector.fill(0));

/**
 * One level of Lubich and Schädle's convolution. It takes over the states that the level below drops, `grain` at a time,
 * and drops its own `span` at a time, so that their ages stay between `grain` and twice `span`, where its modes hold.
 */
export class ContourLevel {
  private readonly space: VectorSpace;
  private readonly modes: Mode[];
  /** 0 in the first level, which takes each state as it comes. */
  private readonly grain: number;
  /** Infinite in the last, which drops nothing. */
  private readonly span: number;
  private readonly stepFactors: Complex[];
  /** From the newest states to the oldest. The first two are still the business of the level below. */
  private filling: Run;
  private waiting: Run;
  private recent: Run;
  private older: Run;
  private spare: Float64Array;

  constructor(space: VectorSpace, modes: Mode[], grain: number, span: number) {
    this.space = space;
    this.modes = modes;
    this.grain = grain;
    this.span = span;
    this.stepFactors = modes.map(({ rate }) => exponential(rate));
    [this.filling, this.waiting, this.recent, this.older] = [grain, grain, true, span < Infinity].map((isNeeded) =>
      createStates(space, isNeeded ? 2 * modes.length : 0),
    );
    this.spare = space.createState();
  }

  /** Those that `factors` weighs come first. */
  get vectors(): Float64Array[] {
    return [...this.inUse, ...this.waiting, ...this.filling];
  }

  get inUse(): Float64Array[] {
    return this.recent.concat(this.older);
  }

  /** The weights of `inUse` in Σ f(now − m) uₘ, where f is the sum of the modes and `count` states have come. */
  factors(count: number, now: number): number[] {
    const { grain, span } = this;
    const last = grain ? grain * Math.max(0, Math.floor(count / grain) - 1) : count;
    const factors: number[] = [];
    for (const end of span < Infinity ? [last, last - (last % span)] : [last]) {
      for (const { rate, amplitude } of this.modes) {
        const { re, im } = times(amplitude, exponential(rate, now - end));
        factors.push(re, -im);
      }
    }
    return factors;
  }

  /** Takes in state number `count`. */
  push(state: Float64Array, count: number): void {
    const { grain, span } = this;
    this.stepFactors.forEach((factor, k) => this.extend(grain ? this.filling : this.recent, k, factor, state));
    if (grain && count % grain === 0) {
      const { waiting } = this;
      this.modes.forEach(({ rate }, k) =>
        this.extend(this.recent, k, exponential(rate, grain), waiting[2 * k], waiting[2 * k + 1]),
      );
      [this.waiting, this.filling] = [this.filling, cleared(waiting)];
    }
    if (count % span === 0) cleared(this.older);
    if (count > grain && (count - grain) % span === 0) [this.older, this.recent] = [this.recent, this.older];
  }

  /** Mode k of a run becomes factor · itself + real + i · imaginary. */
  private extend(run: Run, k: number, { re, im }: Complex, real: Float64Array, imaginary?: Float64Array): void {
    const { space, spare } = this;
    const [x, y] = [run[2 * k], run[2 * k + 1]];
    space.combineStates([re, -im, 1], [x, y, real], spare);
    space.combineStates([re, im, 1], imaginary ? [y, x, imaginary] : [y, x], y);
    run[2 * k] = spare;
    this.spare = x;
  }
}
