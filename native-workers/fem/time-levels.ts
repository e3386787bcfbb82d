import type { VectorSpace } from '../algebra/vector-space.ts';

/** The weight of each value in the polynomial through them, evaluated at `time`. */
function lagrangeWeights(times: number[], time: number): number[] {
  return times.map((own, i) =>
    times.reduce((weight, other, j) => (i === j ? weight : (weight * (time - other)) / (own - other)), 1),
  );
}

/** The latest solved states, for backward differences and extrapolation with steps of any length. */
export class TimeLevels {
  private readonly space: VectorSpace;
  private readonly capacity: number;
  /** Newest first. */
  private times: number[] = [];
  private readonly states: Float64Array[];

  constructor(space: VectorSpace, capacity: number) {
    this.space = space;
    this.capacity = capacity;
    this.states = Array.from({ length: capacity }, () => space.createState());
  }

  get latestTime(): number {
    return this.times[0];
  }

  /** Forgets all earlier levels, so that the next step is backward Euler. */
  restart(time: number, state: Float64Array): void {
    this.times = [];
    this.push(time, state);
  }

  /** Oldest first, as `push` takes them. */
  get levels(): [number, Float64Array][] {
    return this.times.map((time, level): [number, Float64Array] => [time, this.states[level]]).reverse();
  }

  /** Takes back what `levels` gave. Threads see only the heap, so each passes through `state`, which is left as the latest. */
  restore(levels: [number, Float64Array][], state: Float64Array): void {
    this.times = [];
    for (const [time, level] of levels) {
      state.set(level);
      this.push(time, state);
    }
  }

  push(time: number, state: Float64Array): void {
    this.times = [time, ...this.times].slice(0, this.capacity);
    this.states.unshift(this.states.pop() as Float64Array);
    this.space.combineStates([1], [state], this.states[0]);
  }

  /** The polynomial through at most `levels` states, at `time`. */
  extrapolate(time: number, levels: number, state: Float64Array): void {
    const times = this.times.slice(0, levels);
    this.space.combineStates(lagrangeWeights(times, time), this.states.slice(0, times.length), state);
  }

  /** BDF2, or BDF1 with one level: ẋ(time) = factor · x + history. Returns the factor. */
  differentiate(time: number, history: Float64Array): number {
    const times = this.times.slice(0, 2);
    const weights = lagrangeWeights(times, time).map((weight, i) => weight / (times[i] - time));
    this.space.combineStates(weights, this.states.slice(0, times.length), history);
    return -weights.reduce((sum, weight) => sum + weight);
  }
}
