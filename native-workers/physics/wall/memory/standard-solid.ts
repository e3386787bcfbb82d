import type { Viscoelasticity } from '../../../../app/model/case-wall.ts';
import type { VectorSpace } from '../../../algebra/vector-space.ts';
import { createStates } from '../../../fem/recent-states.ts';
import type { Affine } from '../system.ts';
import type { Convolution } from './convolution.ts';
import { FastConvolution } from './fast-convolution.ts';
import { GrunwaldLetnikov } from './grunwald-letnikov.ts';

export const isElastic = ({ order, strainTime, stressTime }: Viscoelasticity): boolean =>
  order === 0 || strainTime === stressTime;

/**
 * What the laws of a standard linear solid see in place of the state x: x₀ + r u + (1 − r) k ∗ u, where u = x − x₀ is the
 * change from a relaxed state, r = (τ_ε/τ_σ)^α, and k has the transform 1 / (1 + (τ_σ s)^α) (Yu et al., 2016).
 */
export class StandardSolid implements Affine {
  readonly factor: number;
  readonly history: Float64Array;
  private readonly space: VectorSpace;
  private readonly relaxed: Float64Array;
  private readonly change: Float64Array;
  private readonly convolution: Convolution;
  /** 1 − r */
  private readonly delayed: number;

  /** `relaxed` is x₀, in the heap. It is first read by `begin`. */
  constructor(
    space: VectorSpace,
    { order, strainTime, stressTime, method }: Viscoelasticity,
    { timeStep, steps }: { timeStep: number; steps: number },
    relaxed: Float64Array,
  ) {
    const Method = method === 'fast' ? FastConvolution : GrunwaldLetnikov;
    this.space = space;
    this.relaxed = relaxed;
    this.convolution = new Method(space, { order, time: stressTime / timeStep }, steps);
    this.delayed = 1 - (strainTime / stressTime) ** order;
    this.factor = 1 - this.delayed * (1 - this.convolution.weight);
    [this.history, this.change] = createStates(space, 2);
  }

  get vectors(): Float64Array[] {
    return this.convolution.vectors;
  }

  begin(): void {
    this.space.combineStates([1 - this.factor, this.delayed], [this.relaxed, this.convolution.past], this.history);
  }

  /** Takes in the state at the end of a step, counted from 1. */
  finish(state: Float64Array, step: number): void {
    this.space.combineStates([1, -1], [state, this.relaxed], this.change);
    this.convolution.push(this.change, step);
  }
}
