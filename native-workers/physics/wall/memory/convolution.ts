/** The kernel whose Laplace transform is 1 / (1 + (τs)^α), with α as `order` and τ, in steps, as `time`. */
export interface RelaxationKernel {
  order: number;
  time: number;
}

/** A kernel's convolution with states u₁, u₂, …, which are zero before. At the next step it is weight · u + past. */
export interface Convolution {
  readonly weight: number;
  readonly past: Float64Array;
  /** With the number of steps taken, these are all that it remembers. Their order changes from step to step. */
  readonly vectors: Float64Array[];
  /** Takes in the state at the end of a step, counted from 1. */
  push(state: Float64Array, step: number): void;
}
