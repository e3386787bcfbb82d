import { ComputationError } from '../../app/model/errors.ts';
import type { Precision } from '../kernels/load.ts';

export type Reals = Float32Array | Float64Array;

interface ArrayKind<View> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): View;
  BYTES_PER_ELEMENT: number;
}

const PAGE = 65536;
const MAX_PAGES = 65536;
const GROWTH_PAGES = 1024;
const CACHE_LINE = 64;

/** All that 32-bit WebAssembly can address. */
export const HEAP_LIMIT_BYTES = PAGE * MAX_PAGES;

/** Zeroed arrays in the one memory that all threads share. They live as long as the heap; growth never moves them. */
export class Heap {
  readonly memory = new WebAssembly.Memory({ initial: 1, maximum: MAX_PAGES, shared: true });
  readonly precision: Precision;
  // The first page holds the kernels' constants.
  private top = PAGE;

  constructor(precision: Precision) {
    this.precision = precision;
  }

  get usedBytes(): number {
    return this.top;
  }

  allocate<View>(kind: ArrayKind<View>, length: number): View {
    const start = this.top;
    const end = start + Math.ceil((length * kind.BYTES_PER_ELEMENT) / CACHE_LINE) * CACHE_LINE;
    if (end >= HEAP_LIMIT_BYTES) {
      throw new ComputationError('The solver needs more than the 4 GiB that it can address. Use a coarser mesh.');
    }
    const pages = this.memory.buffer.byteLength / PAGE;
    const missing = Math.ceil(end / PAGE) - pages;
    if (missing > 0) this.memory.grow(Math.min(Math.max(missing, GROWTH_PAGES), MAX_PAGES - pages));
    this.top = end;
    return new kind(this.memory.buffer, start, length);
  }

  /** In the kernels' working precision. */
  reals(length: number): Reals {
    return this.allocate<Reals>(this.precision === 'single' ? Float32Array : Float64Array, length);
  }

  doubles(length: number): Float64Array {
    return this.allocate(Float64Array, length);
  }

  indices(length: number): Int32Array {
    return this.allocate(Int32Array, length);
  }

  copyIndices(values: ArrayLike<number>): Int32Array {
    const copy = this.indices(values.length);
    copy.set(values);
    return copy;
  }

  copyDoubles(values: ArrayLike<number>): Float64Array {
    const copy = this.doubles(values.length);
    copy.set(values);
    return copy;
  }

  /** Takes back what `work` allocates. None of that may be used afterwards. */
  borrow<Result>(work: () => Result): Result {
    const start = this.top;
    try {
      return work();
    } finally {
      new Uint8Array(this.memory.buffer, start, this.top - start).fill(0);
      this.top = start;
    }
  }

  copyReals(values: ArrayLike<number>): Reals {
    const copy = this.reals(values.length);
    copy.set(values);
    return copy;
  }
}
