import { magnitude, scaled } from '../complex.ts';
import { harmonicsOf, valueAt, type Harmonics } from '../harmonics.ts';

const SAMPLES = 1024;
const HIGHEST_HARMONIC = 50;
/** Trailing harmonics below this share of the peak are dropped. */
const NEGLIGIBLE = 2e-4;

/** Harmonics above this fade out, since a sudden cut would ring in the flow's rate of change, and so in the pressure. */
const LAST_WHOLE_HARMONIC = 12;

const fadeOf = (k: number): number =>
  Math.cos((0.5 * Math.PI * Math.max(0, k - LAST_WHOLE_HARMONIC)) / (HIGHEST_HARMONIC + 1 - LAST_WHOLE_HARMONIC)) ** 2;

/** The periodic cubic through the points that overshoots none of them (Fritsch and Butland's slopes). */
function monotoneCubic(times: ArrayLike<number>, values: ArrayLike<number>, period: number): (time: number) => number {
  const count = times.length;
  const timeAt = (i: number): number => times[(i + count) % count] + period * Math.floor(i / count);
  const valueOf = (i: number): number => values[(i + count) % count];
  const slopeAt = (i: number): number => {
    const [before, after] = [timeAt(i) - timeAt(i - 1), timeAt(i + 1) - timeAt(i)];
    const [left, right] = [(valueOf(i) - valueOf(i - 1)) / before, (valueOf(i + 1) - valueOf(i)) / after];
    if (left * right <= 0) return 0;
    return (3 * (before + after)) / ((2 * after + before) / left + (after + 2 * before) / right);
  };
  // Times are asked for in order, so each search goes on from the last.
  let i = -1;
  return (time) => {
    if (time < timeAt(i)) i = -1;
    while (timeAt(i + 1) <= time) i++;
    const length = timeAt(i + 1) - timeAt(i);
    const s = (time - timeAt(i)) / length;
    const bend = length * s * (1 - s) * ((1 - s) * slopeAt(i) - s * slopeAt(i + 1));
    return valueOf(i) + (valueOf(i + 1) - valueOf(i)) * s * s * (3 - 2 * s) + bend;
  };
}

/** A sampled cycle as harmonics. `miss` is the most by which they differ from it, as a share of its peak. */
export function signalThrough(
  times: ArrayLike<number>,
  values: ArrayLike<number>,
  period: number,
): { signal: Harmonics; miss: number } {
  const curve = monotoneCubic(times, values, period);
  const samples = Array.from({ length: SAMPLES }, (_, i) => curve((period * i) / SAMPLES));
  const peak = Math.max(...samples.map(Math.abs));
  const amplitudes = harmonicsOf(samples, period, HIGHEST_HARMONIC).amplitudes.map((amplitude, k) =>
    scaled(amplitude, fadeOf(k)),
  );
  const last = amplitudes.findLastIndex((amplitude) => magnitude(amplitude) > NEGLIGIBLE * peak);
  const signal = { period, amplitudes: amplitudes.slice(0, Math.max(1, last + 1)) };
  return {
    signal,
    miss: Math.max(...samples.map((value, i) => Math.abs(valueAt(signal, (period * i) / SAMPLES) - value))) / peak,
  };
}
