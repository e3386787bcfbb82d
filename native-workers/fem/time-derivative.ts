import type { VectorSpace } from '../algebra/vector-space.ts';
import { createStates, pushState } from './recent-states.ts';

/** ẏₙ = (own · yₙ + Σ earlier[i] · yₙ₋₁₋ᵢ) / Δt + lastRate · ẏₙ₋₁ */
export interface DifferenceRule {
  own: number;
  earlier: [number, number, number];
  lastRate: number;
}

/** Applied to the displacement and then to the velocity, this is Newmark's scheme with γ = ½ and β = ¼. */
export const TRAPEZOID: DifferenceRule = { own: 2, earlier: [-2, 0, 0], lastRate: -1 };

/** Of second order, and A-stable for θ from 3/2 to 5/3. At 11/6 it is of third order. */
export const threeStepRule = (theta: number): DifferenceRule => ({
  own: theta,
  earlier: [2.5 - 3 * theta, 3 * theta - 4, 1.5 - theta],
  lastRate: 0,
});

/** The rate of a state over steps of one length. Within a step, ẏ = factor · y + history. */
export class TimeDerivative {
  factor = 0;
  readonly history: Float64Array;
  /** The values at the ends of the last three steps, newest first, and the rate at the newest. */
  readonly levels: Float64Array[];
  readonly rate: Float64Array;
  private readonly space: VectorSpace;
  private readonly timeStep: number;

  constructor(space: VectorSpace, timeStep: number) {
    this.space = space;
    this.timeStep = timeStep;
    [this.history, this.rate, ...this.levels] = createStates(space, 5);
  }

  begin({ own, earlier, lastRate }: DifferenceRule): void {
    const factors = earlier.map((weight) => weight / this.timeStep);
    this.factor = own / this.timeStep;
    this.space.combineStates([...factors, lastRate], [...this.levels, this.rate], this.history);
  }

  finish(value: Float64Array): void {
    this.space.combineStates([this.factor, 1], [value, this.history], this.rate);
    pushState(this.levels, value);
  }
}
