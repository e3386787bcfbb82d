import type { Reals } from '../parallel/heap.ts';
import { RecycledSolutions } from './recycling.ts';
import type { VectorSpace } from './vector-space.ts';

/**
 * Anderson's acceleration of x ← x + δ(x), which is the interface quasi-Newton method of coupled problems. What it has
 * learnt of δ's slope also serves the next problems of a sequence.
 */
export class Anderson {
  private readonly space: VectorSpace;
  private readonly secants: RecycledSolutions;
  private readonly lastChange: Reals;
  private readonly lastStep: Reals;
  private readonly difference: Reals;
  private hasLast = false;

  constructor(space: VectorSpace, capacity: number) {
    this.space = space;
    this.secants = new RecycledSolutions(space, capacity);
    [this.lastChange, this.lastStep, this.difference] = [0, 1, 2].map(() => space.create());
  }

  /** The next δ is of another problem. */
  beginProblem(): void {
    this.hasLast = false;
  }

  /** δ is now another function of x. */
  forget(): void {
    this.beginProblem();
    this.secants.forget();
  }

  /** Takes in δ at the present x. */
  observe(change: Reals): void {
    const { space, lastChange, lastStep, difference } = this;
    if (this.hasLast) {
      space.combine([1, -1], [change, lastChange], difference);
      space.combine([1, 1], [lastStep, difference], lastStep);
      this.secants.remember(lastStep, difference);
    }
    space.combine([1], [change], lastChange);
    this.hasLast = false;
  }

  /** The step to take after the last δ, no longer than `reach`: δ − Σ c (Δx + Δδ), where Σ c Δδ is nearest to δ. */
  step(reach: number): Reals {
    const { space, lastChange, lastStep } = this;
    this.secants.guess(lastChange, lastStep);
    space.combine([-1, 1], [lastStep, lastChange], lastStep);
    const length = space.norm(lastStep);
    if (length > reach) space.combine([reach / length], [lastStep], lastStep);
    this.hasLast = true;
    return lastStep;
  }
}
