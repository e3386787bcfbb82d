import type { VectorSpace } from '../../../algebra/vector-space.ts';
import { createStates, pushState, sumStates } from '../../../fem/recent-states.ts';
import { complex, minus, over, plus, scaled, times, type Complex } from '../../complex.ts';
import { ContourLevel } from './contour-level.ts';
import type { Convolution, RelaxationKernel } from './convolution.ts';
import { exponential, power, SHARP_CONTOUR, sumModes, talbotModes, WIDE_CONTOUR, type Mode } from './talbot.ts';

/** The newest states are kept as they are, which is cheaper than the two levels that they would need. */
const WINDOW = 40;
/** How many times further back each level reaches than the one before. */
const BASE = 8;
const ONE = complex(1);

const cube = (s: Complex): Complex => times(s, times(s, s));

/*
 * Within each step, u is the parabola through its two ends and the state before. The weight of the state j steps back is
 * then g(j + 1) − 3 g(j) + 3 g(j − 1) − g(j − 2), where g is zero up to 0 and has the kernel's transform times this.
 */
const parabolas = (s: Complex): Complex => over(plus(ONE, scaled(s, 0.5)), cube(s));

/** From a mode of g, that of the weights. */
const differenced = ({ rate, amplitude }: Mode): Mode => ({
  rate,
  amplitude: times(amplitude, times(cube(minus(exponential(rate), ONE)), exponential(rate, -2))),
});

const transformOf =
  ({ order, time }: RelaxationKernel) =>
  (s: Complex): Complex =>
    over(parabolas(s), plus(ONE, power(scaled(s, time), order)));

function newestWeights(kernel: RelaxationKernel, count: number): number[] {
  const g = (t: number): number => (t > 0 ? sumModes(talbotModes(transformOf(kernel), SHARP_CONTOUR, t), t) : 0);
  return Array.from({ length: count }, (_, j) => g(j + 1) - 3 * g(j) + 3 * g(j - 1) - g(j - 2));
}

function contourLevels(space: VectorSpace, kernel: RelaxationKernel, steps: number): ContourLevel[] {
  const levels: ContourLevel[] = [];
  for (let grain = 0, span = BASE * WINDOW; WINDOW + 2 * grain < steps; grain = span, span *= BASE) {
    const reach = WINDOW + 2 * span;
    const modes = talbotModes(transformOf(kernel), WIDE_CONTOUR, Math.min(reach, steps)).map(differenced);
    levels.push(new ContourLevel(space, modes, grain, reach < steps ? span : Infinity));
  }
  return levels;
}

/** At order 1 the contour shrinks to the one pole. One that dies within a step, where its mode would overflow, has no level. */
function poleLevels(space: VectorSpace, time: number): ContourLevel[] {
  const rate = complex(-1 / time);
  const mode = differenced({ rate, amplitude: scaled(parabolas(rate), 1 / time) });
  return time < 0.02 ? [] : [new ContourLevel(space, [mode], 0, Infinity)];
}

/** Lubich and Schädle's convolution, of third order, for at most `steps` steps. Its memory grows as their logarithm. */
export class FastConvolution implements Convolution {
  readonly weight: number;
  readonly past: Float64Array;
  private readonly space: VectorSpace;
  /** Newest first, with the share of each in `past`. */
  private readonly window: Float64Array[];
  private readonly weights: number[];
  private readonly levels: ContourLevel[];

  constructor(space: VectorSpace, kernel: RelaxationKernel, steps: number) {
    const isInteger = kernel.order === 1;
    this.space = space;
    [this.weight, ...this.weights] = newestWeights(kernel, isInteger ? 3 : WINDOW);
    [this.past, ...this.window] = createStates(space, this.weights.length + 1);
    this.levels = isInteger ? poleLevels(space, kernel.time) : contourLevels(space, kernel, steps);
  }

  get vectors(): Float64Array[] {
    return [this.past, ...this.window, ...this.levels.flatMap((level) => level.vectors)];
  }

  push(state: Float64Array, step: number): void {
    const { window, levels } = this;
    const left = Math.max(0, step - window.length);
    if (left) for (const level of levels) level.push(window.at(-1)!, left);
    pushState(window, state);
    const factors = this.weights.concat(...levels.map((level) => level.factors(left, step + 1)));
    sumStates(this.space, factors, window.concat(...levels.map((level) => level.inUse)), this.past);
  }
}
