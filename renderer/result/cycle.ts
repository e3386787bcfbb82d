import type { Summary } from '../../app/model/summary.ts';

/** A run's last cycle. Times are seconds from its start; a steady flow has a period of 0 and one frame. */
export interface Cycle {
  period: number;
  frameTimes: number[];
  times: number[];
  /** In the order of the summary's openings. */
  flows_mL_s: number[][];
  pressures_Pa: number[][];
  /** The share of the cycle at which the inflow is greatest. */
  peakPhase: number;
}

/** Of a run that solved no flow. */
export const NO_CYCLE: Cycle = { period: 0, frameTimes: [], times: [], flows_mL_s: [], pressures_Pa: [], peakPhase: 0 };

/** From the text of openings.csv and flow.pvd. */
export function readCycle(
  { period_s: period = 0, openings }: Pick<Summary, 'period_s' | 'openings'>,
  table: string,
  frames: string,
): Cycle {
  const allRows = table
    .split('\n')
    .map((line) => line.split(',').map(Number))
    .filter((row) => row.length > 1 && row.every(Number.isFinite));
  const start = allRows.at(-1)![0] - period;
  const rows = period > 0 ? allRows.filter(([time]) => time - start > 1e-6 * period) : allRows.slice(-1);
  const times = rows.map(([time]) => time - start);
  const columns = (first: number): number[][] =>
    openings.map((_, opening) => rows.map((row) => row[first + 2 * opening]));
  const flows_mL_s = columns(1);
  const inlets = flows_mL_s.filter((_, opening) => openings[opening].role === 'inlet');
  const inflows = times.map((_, step) => inlets.reduce((total, flow) => total + flow[step], 0));
  return {
    period,
    frameTimes: [...frames.matchAll(/timestep="([^"]+)"/g)].map(([, time]) => Number(time) - start),
    times,
    flows_mL_s,
    pressures_Pa: columns(2),
    peakPhase: period > 0 ? times[inflows.indexOf(Math.max(...inflows))] / period : 0,
  };
}

/** The frame nearest to a share of the cycle, whose end meets its start. */
export function frameAt({ period, frameTimes, peakPhase }: Cycle, phase = peakPhase): number {
  const gaps = frameTimes
    .map((time) => Math.abs(time / (period || 1) - phase))
    .map((gap) => Math.min(gap, Math.abs(1 - gap)));
  return Math.max(0, gaps.indexOf(Math.min(...gaps)));
}

export const phaseOf = ({ period, frameTimes }: Cycle, frame: number): number =>
  Math.min(1, Math.max(0, frameTimes[frame] / period));
