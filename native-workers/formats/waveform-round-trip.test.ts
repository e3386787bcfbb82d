import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { waveformText } from './plain-writers.ts';
import { scratchFiles } from './scratch.fixture.ts';
import { readWaveform } from './waveform.ts';
import { workbook } from './xlsx.fixture.ts';

const file = scratchFiles();
const oneOf = fc.constantFrom;

/** Uneven steps in ms and flows in mL/s, with a net flow. */
const samples = fc
  .array(fc.tuple(fc.integer({ min: 15, max: 200 }), fc.integer({ min: -2, max: 40 })), { minLength: 3, maxLength: 12 })
  .map((rest) => [[20, 60], ...rest]);

const layout = fc.record({
  time: oneOf(['s', 1e-3], ['sec', 1e-3], ['ms', 1], ['msec', 1]),
  flow: oneOf(
    ['mL/s', 1],
    ['ml/min', 60],
    ['L/min', 0.06],
    ['cm³/s', 1],
    ['µL/s', 1e3],
    ['m^3/s', 1e-6],
    ['cc/sec', 1],
  ),
  header: oneOf(
    (t, q) => [[`time (${t})`, `flow (${q})`]],
    (t, q) => [[`ZEIT [${t.toUpperCase()}]`, `FLUSS [${q.toUpperCase().replace('Μ', 'µ')}]`]],
    (t, q) => [
      ['t', 'Q'],
      [t, q],
    ],
  ),
  title: oneOf([], [['Doppler, Jérôme'], []], [['Heart rate', 75], ['2024']]),
  sign: oneOf(1, -1),
  start: fc.nat(500),
  isReversed: fc.boolean(),
  hasPressure: fc.boolean(),
  emptyRow: fc.nat(20),
});

/** A closed cycle as rows of cells. */
function rowsOf(steps, { time, flow, header, title, sign, start, isReversed, hasPressure, emptyRow }) {
  let now = start;
  const numbers = [...steps, steps[0]].map(([step, value]) => [
    ((now += step) - step) * time[1],
    sign * value * flow[1],
  ]);
  const arrange = (cells, extra) => [...(hasPressure ? [extra] : []), ...(isReversed ? cells.toReversed() : cells)];
  const names = header(time[0], flow[0]).map((cells) => arrange(cells, 'mmHg'));
  return [...title, ...names, ...numbers.map((cells) => arrange(cells, 90)).toSpliced(emptyRow, 0, [])];
}

function expectSamples({ period, times, values, hasFlowUnit }, steps) {
  const ends = steps.map((_, at) => steps.slice(0, at + 1).reduce((sum, [step]) => sum + step, 0));
  const whole = (numbers, factor) => Array.from(numbers, (number) => Number((number * factor).toFixed(6)) + 0);
  expect([whole([...times, period], 1e3), whole(values, 1e6), hasFlowUnit]).toEqual([
    [0, ...ends],
    steps.map(([, value]) => value),
    true,
  ]);
}

const dialect = fc.record({
  marks: oneOf([',', '.'], [', ', '.'], [';', ','], [';', '.'], ['\t', '.'], ['\t', ','], ['  ', '.'], [' ', ',']),
  digits: oneOf(
    (number) => number.toFixed(8),
    (number) => number.toExponential(9).toUpperCase(),
  ),
  quote: oneOf('', '"'),
  lineEnd: oneOf('\n', '\r\n', '\r'),
  encode: oneOf(
    (text) => text,
    (text) => `\ufeff${text}`,
    (text) => Buffer.from(text, 'latin1'),
    (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  ),
});

it('reads the same waveform from any spelling of a text file, and from its own copy', () => {
  const property = fc.property(samples, layout, dialect, (steps, form, { marks, digits, quote, lineEnd, encode }) => {
    const written = (cell) => quote + (typeof cell === 'number' ? digits(cell).replace('.', marks[1]) : cell) + quote;
    const text = rowsOf(steps, form)
      .map((cells) => cells.map(written).join(marks[0]))
      .join(lineEnd);
    const waveform = readWaveform(file('поток 流量.csv', encode(text)));
    expectSamples(waveform, steps);
    expectSamples(readWaveform(file('copy.csv', waveformText(waveform))), steps);
  });
  fc.assert(property, { seed: 8, numRuns: 100 });
});

it('reads the same waveform from any layout of a workbook', async () => {
  const property = fc.asyncProperty(samples, layout, fc.boolean(), fc.nat(3), async (steps, form, isInline, indent) => {
    const rows = rowsOf(steps, form).map((cells) => [...Array(indent).fill(null), ...cells]);
    expectSamples(readWaveform(file('flow.xlsx', await workbook({ Flow: rows }, { isInline }))), steps);
  });
  await fc.assert(property, { seed: 8, numRuns: 12 });
});
