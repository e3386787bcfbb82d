import { complex, magnitude, over, plus, scaled, times, turn, type Complex } from '../../complex.ts';

/** A function of time is Re Σ amplitude · e^(rate · t) over its modes. */
export interface Mode {
  rate: Complex;
  amplitude: Complex;
}

/** s(θ) = (scale · θ cot(bend · θ) − shift + i · height · θ) / T for |θ| < π, with `points` midpoints above the real axis. */
interface Contour {
  points: number;
  scale: number;
  bend: number;
  shift: number;
  height: number;
}

/** For the time T alone, to about 10⁻¹². */
export const SHARP_CONTOUR: Contour = { points: 14, scale: 14.05, bend: 0.6407, shift: 17.14, height: 7.406 };
/** For all times from T/18 to T. It is fitted to relaxation kernels, whose error there integrates to under 10⁻⁶. */
export const WIDE_CONTOUR: Contour = { points: 16, scale: 17.546, bend: 0.91092, shift: 14.813, height: 13.534 };

export const exponential = (s: Complex, time = 1): Complex => scaled(turn(s.im * time), Math.exp(s.re * time));

export const power = (s: Complex, exponent: number): Complex =>
  scaled(turn(exponent * Math.atan2(s.im, s.re)), magnitude(s) ** exponent);

/** The inverse Laplace transform on a Talbot contour. The function is real, so each mode stands for its conjugate too. */
export function talbotModes(transform: (s: Complex) => Complex, contour: Contour, longest: number): Mode[] {
  const { points, scale, bend, shift, height } = contour;
  return Array.from({ length: points }, (_, k) => {
    const theta = ((k + 0.5) * Math.PI) / points;
    const cot = 1 / Math.tan(bend * theta);
    const rate = scaled(complex(scale * theta * cot - shift, height * theta), 1 / longest);
    const slope = complex(scale * (cot - bend * theta * (1 + cot * cot)), height);
    return { rate, amplitude: times(transform(rate), over(slope, complex(0, points * longest))) };
  });
}

export const sumModes = (modes: Mode[], time: number): number =>
  modes.reduce((sum, { rate, amplitude }) => plus(sum, times(amplitude, exponential(rate, time))), complex(0)).re;
