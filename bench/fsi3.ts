import { Pool } from '../native-workers/parallel/pool.ts';
import { MonolithicSolver } from '../native-workers/physics/fsi/monolithic/solver.ts';
import { flagGauge, flagProblem, FSI3, type FlagFigures } from '../native-workers/verification/turek-hron-flag.ts';
import type { BenchFigure } from './figure.ts';

/** In seconds. The published ramp of 2 s leads to the same limit cycle, later. */
const [STEP, RAMP, LATEST_END] = [0.0025, 0.5, 7];
const [REFINEMENTS, SIZE] = [1, 20];
/** The run ends when the amplitudes of so many swings agree to this share. */
const [SWINGS, SETTLED] = [4, 0.005];

/** The mean, amplitude and frequency (Hz) of Turek and Hron (2006). */
const PUBLISHED: [keyof FlagFigures, string, number, number[]][] = [
  ['ux', 'mm', 1000, [-2.69, 2.53, 10.9]],
  ['uy', 'mm', 1000, [1.48, 34.38, 5.3]],
  ['drag', 'N/m', 1, [457.3, 22.66, 10.9]],
  ['lift', 'N/m', 1, [2.22, 149.78, 5.3]],
];

/** (max + min)/2 and (max − min)/2 */
function swingOf(values: number[]): number[] {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return [(high + low) / 2, (high - low) / 2];
}

/** Where values rise through a level, in steps. */
const risings = (values: number[], level: number): number[] =>
  values
    .slice(1)
    .flatMap((value, i) => (values[i] < level && value >= level ? i + (level - values[i]) / (value - values[i]) : []));

/** The steps at which the tip's last swings began, and the spread of their amplitudes. */
function lastSwings(history: FlagFigures[]): { starts: number[]; spread: number } {
  const sideways = history.map(({ uy }) => uy);
  const starts = risings(sideways, 0)
    .slice(-SWINGS - 1)
    .map(Math.round);
  const amplitudes = starts.slice(1).map((end, i) => swingOf(sideways.slice(starts[i], end))[1]);
  return {
    starts: starts.slice(-3),
    spread: amplitudes.length < SWINGS ? Infinity : Math.max(...amplitudes) / Math.min(...amplitudes) - 1,
  };
}

async function flap(): Promise<FlagFigures[]> {
  const history: FlagFigures[] = [];
  await Pool.with(1, 'double', (pool) => {
    const problem = { ...flagProblem(FSI3, REFINEMENTS, SIZE), ramp: RAMP };
    const solver = new MonolithicSolver(pool, problem, { linear: 'direct', tolerance: 1e-4 });
    const read = flagGauge(solver);
    console.log(`FSI3: ${solver.statistics.unknowns} unknowns, steps of ${STEP} s`);
    while (solver.time < LATEST_END && lastSwings(history).spread > SETTLED) {
      solver.stepTo((history.length + 1) * STEP);
      if (history.push(read()) % 100) continue;
      const [, amplitude] = swingOf(history.slice(-100).map(({ uy }) => 1000 * uy));
      console.log(`t = ${solver.time.toFixed(2)} s: the tip swings by ±${amplitude.toFixed(2)} mm`);
    }
  });
  return history;
}

/** Turek and Hron's case FSI3, in which the flag flaps by itself. Figures are those of its last full swing. */
export async function benchFsi3(): Promise<BenchFigure[]> {
  const history = await flap();
  const { starts, spread } = lastSwings(history);
  const figures = PUBLISHED.flatMap(([name, unit, factor, published]) => {
    const values = history.map((figures) => factor * figures[name]);
    const [mean, amplitude] = swingOf(values.slice(starts[1], starts[2]));
    const crossings = risings(values.slice(starts[0]), mean);
    // Drag and ux peak twice in a swing, and unequally, so whole swings are timed.
    const periods = Math.round(published[2] / PUBLISHED[1][3][2]);
    const frequency = periods / (STEP * (crossings.at(-1)! - crossings.at(-1 - periods)!));
    const labels = [`mean (${unit})`, `amplitude (${unit})`, 'frequency (Hz)'];
    return [mean, amplitude, frequency].map((value, i) => ({
      label: `${name}: ${labels[i]}; published ${published[i]}`,
      value,
    }));
  });
  const label = `uy: spread of the last ${SWINGS} amplitudes (%)`;
  return [...figures, { label, value: 100 * spread, target: 100 * SETTLED, atMost: true }];
}
