import { expect, it } from 'vitest';
import { inspect } from './inspect.ts';
import { scratchFiles } from './scratch.fixture.ts';
import { readWaveform } from './waveform.ts';

const file = scratchFiles();

it.each([
  ['plain.csv', 'time (s),flow (mL/s)\n0,1\n0.2,3\n0.4,2\n0.6,2\n'],
  ['closed.txt', '# time_ms flow_mL_min\n100 60\n300 180\n500 120\n700 120\n900 60'],
  ['german.csv', 'Messung 1\r\nZeit [s];Fluss [l/min]\r\n0;0,06\r\n0,2;0,18\r\n;\r\n0,4;0,12\r\n0,6;0,12\r\n'],
  ['wide.txt', Buffer.from('\ufefft\tQ\nms\tcm³/s\n0\t1\n200\t3\n400\t2\n600\t2\n', 'utf16le')],
  ['reversed.csv', 'Flow (mL/s),Time (s)\n1,0\n3,0.2\n2,0.4\n2,0.6\n'],
  ['indexed.csv', ',time_s,flow_ml_s\n0,0,1\n1,0.2,3\n2,0.4,2\n3,0.6,2\n'],
  [
    'scanner.csv',
    'HR,75,Venc,150\nTime,Velocity,Flow,Note\nms,cm/s,mL/s,\n0,9,1,\n200,8,3,"peak, 1"\n400,7,2\n600,6,2',
  ],
  ['aligned.txt', 'p (mmHg)  t (s)  Q (mL/s)\n80 0 1\n120 0.2 3\n90 0.4 2\n85 0.6 2\n'],
  ['titled.csv', 'Mean flow,7 L/min\ntime,flow (mL/s)\n0,1\n0.2,3\n0.4,2\n0.6,2\n'],
  ['grouped.csv', 't;Q (µL/s)\n0;1.000\n0,2;3.000,0\n0,4;2 000\n0,6;2.000\n'],
  ['french.csv', 'Temps (s);Q (débit en mL/s)\n0;1\n0,2;3\n0,4;2\n0,6;2\n'],
  ['russian.csv', 'Время (мс);Расход (мл/мин)\n0;60\n200;180\n400;120\n600;120\n'],
  ['chinese.csv', '时间（秒），流量（毫升/秒）\n0，1\n0.2，3\n0.4，2\n0.6，2\n'],
  ['text named as a workbook.xls', 't\tQ (mL/s)\n0\t1\n0.2\t3\n0.4\t2\n0.6\t2\n'],
  ['inflow.flow', '5 2\n0 -1\n0.2 -3\n0.4 -2\n0.6 -2\n0.8 -1\n'],
])('reads %s as 2 mL/s over 0.8 s', async (name, content) => {
  const [period_s, peakToMean, meanFlow_mL_s] = [0.8, 1.5, 2].map((value) => expect.closeTo(value, 9));
  expect(await inspect(file(name, content))).toEqual({
    kind: 'waveform',
    samples: 4,
    period_s,
    peakToMean,
    meanFlow_mL_s,
  });
});

it.each([
  ['1 0\n-0.03 0.38\n-0.14 0.13\n', /Fourier/],
  ['0,1,5\n0.2,3,5\n0.4,2,5\n', /two numbers/],
  ['0 1\n0.2 n/a\n0.4 2\n', /line 2/],
  ['t,q\nNaN,1.5\n0.2,3\n0.4,2\n0.6,1\n', /line 2 has "NaN"/],
  ['0 1\n1 3\n2 2\n', /no heartbeat/],
  ['0,1\n#N/A,2\n0.4,2\n0.6,1\n', /line 2 has "#N\/A"/],
  ['0,n/a\n0.2,3\n0.4,2\n0.6,1\n', /line 1 has "n\/a"/],
  ['0;950\n200;1.250\n400;1.100\n', /could be 1.250 or 1250/],
  ['0\t950\n200\t1,250\n400\t1,100\n', /could be 1.250 or 1250/],
  ['0;1.5\n0,2;3\n0,4;2\n', /one decimal mark/],
  ['t q p\n0 1 80\n0.2 90\n0.4 2 85\n', /line 3 does not hold one cell under each name/],
  ['t,flow ICA,flow MCA\n0,1,2\n0.2,3,2\n0.4,2,1\n', /"flow ICA", "flow MCA" could each be the flow/],
  ['t,p (mmHg)\n0,80\n0.2,120\n0.4,90\n', /is a pressure/],
  ['t,Q (10⁻⁶ m³/s)\n0,1\n0.2,3\n0.4,2\n', /has a factor/],
  // µ as DOS and Shift JIS write it.
  [Buffer.from('t,Q (\xe6L/min)\n0,1\n0.2,3\n0.4,2\n', 'latin1'), /garbled by a code page/],
  [Buffer.from('t,Q \x83\xcaL/min\n0,1\n0.2,3\n0.4,2\n', 'latin1'), /garbled by a code page/],
  ['9 2\n0 1\n0.2 3\n0.4 2\n', /announces 9/],
])('refuses %j', (content, message) => expect(() => readWaveform(file('bad.txt', content))).toThrow(message));

it.each(['flow (mL/min/100 g)', 'flow (g/min)', 'velocity (cm/s)', 'Q/Qmean'])('takes only a shape from %s', (name) => {
  const read = readWaveform(file('shape.csv', `time,${name}\n0,1\n0.25,3\n0.5,2\n`));
  expect(read).toMatchObject({ period: 0.75, hasFlowUnit: false });
});

it.each([
  ['bytes', () => Buffer.alloc(16e6 + 1, 32)],
  ['rows', () => '0,1\n'.repeat(200_001)],
  ['characters', () => '0,'.repeat(5001)],
])('refuses too many %s', (what, content) => {
  expect(() => readWaveform(file('large.csv', content()))).toThrow(new RegExp(`${what} in .* the limit is`));
});
