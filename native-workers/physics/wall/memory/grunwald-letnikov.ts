import { InputError } from '../../../../app/model/errors.ts';
import type { VectorSpace } from '../../../algebra/vector-space.ts';
import { createStates, pushState, sumStates } from '../../../fem/recent-states.ts';
import type { Convolution, RelaxationKernel } from './convolution.ts';

/** The share of the free heap that the history may take. The linear solver needs the rest. */
const HISTORY_SHARE = 0.5;

/** Solves y + τ^α D^α y = u to first order, with D^α yₙ = Σ (−1)ʳ C(α, r) yₙ₋ᵣ. It keeps y of every step. */
export class GrunwaldLetnikov implements Convolution {
  readonly weight: number;
  readonly past: Float64Array;
  private readonly space: VectorSpace;
  /** Newest first, with the share of each in `past`. */
  private readonly history: Float64Array[];
  private readonly factors: number[];

  constructor(space: VectorSpace, { order, time }: RelaxationKernel, steps: number) {
    // The first derivative is a difference of two values.
    const length = order === 1 ? 1 : steps;
    const most = Math.floor(HISTORY_SHARE * space.room);
    if (length > most)
      throw new InputError(
        `wall.viscoelastic.method: "grunwald-letnikov" keeps all ${steps} steps, and on this mesh only ${most} fit in memory. ` +
          'Choose "fast", or lower time.cycles or time.stepsPerCycle.',
      );
    this.space = space;
    this.weight = 1 / (1 + time ** order);
    [this.past, ...this.history] = createStates(space, length + 1);
    let factor = this.weight - 1;
    this.factors = this.history.map((_, r) => (factor *= (r - order) / (r + 1)));
  }

  get vectors(): Float64Array[] {
    return [this.past, ...this.history];
  }

  push(state: Float64Array, step: number): void {
    const { space, past, history } = this;
    space.combineStates([1, this.weight], [past, state], past);
    pushState(history, past);
    sumStates(space, this.factors.slice(0, step), history, past);
  }
}
