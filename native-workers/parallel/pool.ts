import { once } from 'node:events';
import { extname } from 'node:path';
import { Worker } from 'node:worker_threads';
import { ComputationError } from '../../app/model/errors.ts';
import {
  compileKernels,
  instantiateKernels,
  parallelKernels,
  type Kernels,
  type ParallelKernel,
  type Precision,
  type SerialKernel,
} from '../kernels/load.ts';
import { Heap } from './heap.ts';
import { awaitChange, createMailbox, Slot, STOP } from './mailbox.ts';
import type { WorkerSetup } from './pool-worker.ts';
import type { Ranks } from './ranks.ts';

/** An array stands for its address, so it must come from the pool's heap. */
export type KernelArgument = number | ArrayBufferView;

const toNumber = (value: KernelArgument): number => (typeof value === 'number' ? value : value.byteOffset);

/** Threads that run WebAssembly kernels over one shared heap. The calling thread is one of them. */
export class Pool {
  readonly heap: Heap;
  readonly threads: number;
  /** Present where other processes hold the rest of the matrix. The pool then has one thread. */
  ranks?: Ranks;
  private readonly kernels: Kernels;
  private readonly mailbox = createMailbox();
  private readonly workers: Worker[] = [];

  private constructor(threads: number, precision: Precision) {
    this.threads = threads;
    this.heap = new Heap(precision);
    const { memory } = this.heap;
    const module = compileKernels(precision);
    this.kernels = instantiateKernels(module, memory);
    const script = new URL(`./pool-worker${extname(import.meta.url)}`, import.meta.url);
    for (let thread = 1; thread < threads; thread++) {
      const workerData: WorkerSetup = { module, memory, mailbox: this.mailbox, thread, threads };
      this.workers.push(new Worker(script, { workerData }));
    }
  }

  /** Runs `work` with a new pool, and stops the threads afterwards. */
  static async with<Result>(threads: number, precision: Precision, work: (pool: Pool) => Result): Promise<Result> {
    const pool = new Pool(threads, precision);
    try {
      await Promise.all(pool.workers.map((worker) => once(worker, 'message')));
      return await work(pool);
    } finally {
      pool.post(STOP);
      await Promise.all(pool.workers.map((worker) => worker.terminate()));
    }
  }

  /** Returns when every thread has done its share. */
  run(kernel: ParallelKernel, ...parameters: KernelArgument[]): void {
    const values = parameters.map(toNumber);
    if (this.threads === 1) return this.kernels[kernel](0, 1, ...values);
    const { slots, numbers } = this.mailbox;
    numbers.set(values);
    slots[Slot.argumentCount] = values.length;
    slots[Slot.heapPages] = this.heap.usedBytes / 65536;
    slots[Slot.finished] = 0;
    this.post(parallelKernels.indexOf(kernel));
    this.kernels[kernel](0, this.threads, ...values);
    for (let finished = 0; finished < this.workers.length;) finished = awaitChange(slots, Slot.finished, finished);
    if (slots[Slot.failed]) throw new ComputationError(`The solver's ${kernel} kernel failed in a worker thread.`);
  }

  /** How many threads, or ranks, share a kernel of `runShared`. */
  get shares(): number {
    return this.ranks?.size ?? this.threads;
  }

  /** As `run`, but a rank does only its own share. */
  runShared(kernel: ParallelKernel, ...parameters: KernelArgument[]): void {
    if (!this.ranks) return this.run(kernel, ...parameters);
    this.kernels[kernel](this.ranks.rank, this.ranks.size, ...parameters.map(toNumber));
  }

  runAlone(kernel: SerialKernel, ...parameters: KernelArgument[]): void {
    this.kernels[kernel](...parameters.map(toNumber));
  }

  private post(kernel: number): void {
    const { slots } = this.mailbox;
    slots[Slot.kernel] = kernel;
    Atomics.add(slots, Slot.call, 1);
    Atomics.notify(slots, Slot.call);
  }
}
