import { extname } from 'node:path';
import type { Waveform } from '../../app/model/waveform.ts';
import { median } from '../imaging/statistics.ts';
import { fileError } from './files.ts';
import { numbersIn } from './number-table.ts';
import { readWaveformColumns, TWO_COLUMNS, type WaveformQuantity } from './waveform-columns.ts';

type Rows = { place: string; cells: number[] }[];

/** From a mouse's heartbeat to a slow breath (s). */
const SHORTEST_PERIOD = 0.05;
const LONGEST_PERIOD = 10;
/** SimVascular works in centimetres, grams and seconds. */
const SIMVASCULAR_FLOW_UNIT = 1e-6;

/** SimVascular starts with the number of samples and of Fourier modes. */
function withoutCountLine(path: string, rows: Rows): Rows {
  const [first, second] = rows;
  if (!second || !first.cells.every(Number.isInteger) || first.cells[0] <= Math.max(2, second.cells[0])) return rows;
  if (first.cells[0] === rows.length - 1) return rows.slice(1);
  if (second.cells[0] !== 0) return rows;
  throw fileError(
    path,
    `${first.place} announces ${first.cells[0]} samples, but ${rows.length - 1} follow. Copy the file again, or correct the count.`,
  );
}

function requireTimeSeries(path: string, rows: Rows): void {
  if (rows.length < 3)
    throw fileError(path, `it has ${rows.length} rows of numbers, and at least 3 are needed. ${TWO_COLUMNS}`);
  const backward = rows.find(({ cells }, at) => at > 0 && cells[0] <= rows[at - 1].cells[0]);
  if (backward) {
    throw fileError(
      path,
      `time does not increase at ${backward.place}. ${TWO_COLUMNS} Fourier coefficients must first be turned into samples of one cycle.`,
    );
  }
}

/** With no unit given, a cycle of some hundreds can only be in ms, unless the column merely counts the rows. */
function secondsPerUnit(path: string, period: number, step: number, stated?: number): number {
  const factor = stated ?? (period >= 250 && period <= 2500 && step !== 1 ? 1e-3 : 1);
  const countsRows = stated === undefined && step === 1;
  if (!countsRows && period * factor >= SHORTEST_PERIOD && period * factor <= LONGEST_PERIOD) return factor;
  const found = `${Number((period * factor).toPrecision(4))}${stated ? ' s' : ', with no unit'}`;
  throw fileError(
    path,
    `its cycle lasts ${found}, which is no heartbeat. Give one cycle, under a header with the right unit, such as "time (ms), flow (mL/s)".`,
  );
}

/** The mean over the period, by the trapezoidal rule. */
export const cycleMean = ({ period, times, values }: Waveform): number =>
  values.reduce(
    (sum, value, at) => sum + ((times[at + 1] ?? period) - times[at]) * (value + (values[at + 1] ?? values[0])),
    0,
  ) /
  (2 * period);

/** One cycle of flow from a text or CSV file, an .xlsx workbook or a SimVascular .flow file. Of a pressure, only the shape is read. */
export function readWaveform(path: string, of: WaveformQuantity = 'flow'): Waveform {
  const { rows: written, units, separator } = readWaveformColumns(path, of);
  const numbered = numbersIn(path, written, separator).map((cells, at) => ({ place: written[at].place, cells }));
  const rows = withoutCountLine(path, numbered);
  requireTimeSeries(path, rows);
  const flowUnit = units.flow ?? (extname(path).toLowerCase() === '.flow' ? SIMVASCULAR_FLOW_UNIT : undefined);

  const times = Float64Array.from(rows, ({ cells }) => cells[0] - rows[0].cells[0]);
  const values = Float64Array.from(rows, ({ cells }) => cells[1] * (flowUnit ?? 1));
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const step = median(times.subarray(1).map((time, at) => time - times[at]));
  // A last sample that repeats the first is the start of the next cycle.
  const isClosed = Math.abs(values.at(-1)! - values[0]) <= 1e-6 * largest;
  const period = times.at(-1)! + (isClosed ? 0 : step);
  const seconds = secondsPerUnit(path, period, step, units.time);
  const count = rows.length - Number(isClosed);
  const waveform = {
    period: period * seconds,
    times: times.slice(0, count).map((time) => time * seconds),
    values: values.slice(0, count),
    hasFlowUnit: flowUnit !== undefined,
  };

  const mean = cycleMean(waveform);
  if (!Number.isFinite(mean)) throw fileError(path, 'its values are too large for a flow. Check the second column.');
  if (of === 'pressure') {
    if (values.every((value) => Math.abs(value - values[0]) <= 1e-6 * largest))
      throw fileError(path, 'its values never change, so it has no pulse. Give one cycle of pressure.');
    return { ...waveform, hasFlowUnit: false };
  }
  if (Math.abs(mean) <= 1e-3 * largest) {
    throw fileError(
      path,
      'its mean flow is zero, so it has no direction and cannot be scaled to a mean. Give a waveform with a net flow.',
    );
  }
  return mean > 0 ? waveform : { ...waveform, values: waveform.values.map((value) => 0 - value) };
}
