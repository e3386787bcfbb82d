import type { Reals } from '../parallel/heap.ts';
import type { Operator } from './operator.ts';
import type { VectorSpace } from './vector-space.ts';

/** Solves normal equations by Cholesky's method, leaving out each vector that earlier ones almost span. */
function leastSquares(gram: number[][], right: number[]): number[] {
  const lower: number[][] = [];
  const y: number[] = [];
  gram.forEach((products, i) => {
    const row: number[] = [];
    for (let j = 0; j < i; j++)
      row.push(row.reduce((rest, value, k) => rest - value * lower[j][k], products[j]) / lower[j][j]);
    const square = row.reduce((rest, value) => rest - value * value, products[i]);
    y.push(row.reduce((rest, value, k) => rest - value * y[k], right[i]));
    lower.push([...row, square > 1e-5 * products[i] ? Math.sqrt(square) : Infinity]);
    y[i] /= lower[i][i];
  });
  for (let i = y.length - 1; i >= 0; i--) {
    y[i] /= lower[i][i];
    for (let j = 0; j < i; j++) y[j] -= lower[i][j] * y[i];
  }
  return y;
}

/** Starts each solve from the combination of recent solutions that best explains its right-hand side. */
export class RecycledSolutions {
  private readonly space: VectorSpace;
  private readonly capacity: number;
  /** Newest first. An image is the solution times the matrix of its own day, which is near enough to choose by. */
  private readonly solutions: Reals[] = [];
  private readonly images: Reals[] = [];
  /** Row i holds image i's products with itself and with older images. */
  private products: number[][] = [];

  /** Vectors to use again, since the heap frees none. */
  private readonly spare: Reals[] = [];

  constructor(space: VectorSpace, capacity: number) {
    this.space = space;
    this.capacity = capacity;
  }

  /** Sets x to that combination. */
  guess(right: Reals, x: Reals): void {
    const { space, images, products } = this;
    if (!images.length) return void x.fill(0);
    const gram = images.map((_, i) => images.slice(0, i + 1).map((_, j) => products[j][i - j]));
    space.combine(leastSquares(gram, space.dots(right, images)), this.solutions, x);
  }

  forget(): void {
    this.spare.push(...this.solutions.splice(0), ...this.images.splice(0));
    this.products = [];
  }

  /** `image` is what the solution solves, or the matrix that gives that. */
  remember(solution: Reals, image: Reals | Operator): void {
    if (!this.capacity) return;
    const { space, solutions, images } = this;
    for (const list of [solutions, images])
      list.unshift(list.length === this.capacity ? (list.pop() as Reals) : (this.spare.pop() ?? space.create()));
    space.combine([1], [solution], solutions[0]);
    if ('apply' in image) image.apply(solution, images[0]);
    else space.combine([1], [image], images[0]);
    this.products = [space.dots(images[0], images), ...this.products].slice(0, this.capacity);
  }
}
