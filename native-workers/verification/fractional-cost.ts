import type { Viscoelasticity } from '../../app/model/case-wall.ts';
import type { Figure } from '../../app/model/verification.ts';
import { VectorSpace } from '../algebra/vector-space.ts';
import { Pool } from '../parallel/pool.ts';
import { StandardSolid } from '../physics/wall/memory/standard-solid.ts';
import { fractionalStretching } from './fractional-cube.ts';
import { atMost, below, reported } from './problem.ts';

const [SHORT, LONG] = [1000, 40_000];
/** The long run is timed in parts with a short run between them, so that both meet the same load of the computer. */
const PARTS = 10;
/** About those of the cube. */
const NODES = 128;
const SOLID: Viscoelasticity = { order: 0.4, strainTime: 0.5, stressTime: 0.25, method: 'fast' };

/** The memory of a wall, alone, over one second of a cubic strain. */
class TimedMemory {
  readonly bytes: number;
  microseconds = 0;
  private step = 0;
  private readonly steps: number;
  private readonly state: Float64Array;
  private readonly memory: StandardSolid;

  constructor(pool: Pool, steps: number) {
    const space = new VectorSpace(pool, NODES);
    const relaxed = space.createState();
    this.steps = steps;
    this.state = space.createState();
    const before = pool.heap.usedBytes;
    this.memory = new StandardSolid(space, SOLID, { timeStep: 1 / steps, steps }, relaxed);
    this.bytes = pool.heap.usedBytes - before;
  }

  get felt(): number {
    return this.memory.factor * this.state[0] + this.memory.history[0];
  }

  advance(steps: number): this {
    const started = process.cpuUsage();
    for (let i = 0; i < steps; i++) {
      this.memory.begin();
      this.memory.finish(this.state.fill((++this.step / this.steps) ** 3), this.step);
    }
    const { user, system } = process.cpuUsage(started);
    this.microseconds += user + system;
    return this;
  }
}

export const fastConvolutionCost = (): Promise<Figure[]> =>
  Pool.with(1, 'double', (pool) => {
    // The first run only warms the compiler up.
    const { bytes } = new TimedMemory(pool, SHORT).advance(SHORT);
    const long = new TimedMemory(pool, LONG);
    let shortStep = 0;
    for (let part = 0; part < PARTS; part++) {
      long.advance(LONG / PARTS);
      shortStep += new TimedMemory(pool, SHORT).advance(SHORT).microseconds / (PARTS * SHORT);
    }
    const label = 'Fast convolution, 40,000 steps';
    return [
      atMost(`${label} over 1,000: memory`, long.bytes / bytes, 2),
      atMost(`${label} over 1,000: processor time a step`, long.microseconds / LONG / shortStep, 2),
      reported(`${label}: states kept, and those of Grünwald-Letnikov`, Math.round(long.bytes / (32 * NODES)), LONG),
      below(`${label}: error in stress`, Math.abs(long.felt / fractionalStretching(SOLID)(1).felt - 1), 1e-6),
    ];
  });
