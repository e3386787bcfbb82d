import { MAX_TERMS, type VectorSpace } from '../algebra/vector-space.ts';

export const createStates = (space: VectorSpace, count: number): Float64Array[] =>
  Array.from({ length: count }, () => space.createState());

/** Puts a copy of `state` first among states that are newest first, in place of the oldest. */
export function pushState(states: Float64Array[], state: Float64Array): void {
  states.unshift(states.pop()!);
  states[0].set(state);
}

/** into = Σ factors[k] · states[k], for any number of factors. `into` is none of the states. */
export function sumStates(space: VectorSpace, factors: number[], states: Float64Array[], into: Float64Array): void {
  const first = Math.min(factors.length, MAX_TERMS);
  space.combineStates(factors.slice(0, first), states.slice(0, first), into);
  for (let from = first; from < factors.length; from += MAX_TERMS - 1) {
    const to = Math.min(from + MAX_TERMS - 1, factors.length);
    space.combineStates([1, ...factors.slice(from, to)], [into, ...states.slice(from, to)], into);
  }
}
