import { expect, it } from 'vitest';
import { inspect } from './inspect.ts';
import { scratchFiles } from './scratch.fixture.ts';
import { workbook, zipped } from './xlsx.fixture.ts';

const file = scratchFiles();
const read = async (bytes, name = 'flow.xlsx') => inspect(file(name, await bytes));

const table = (peak = 3) => [
  ['time (ms)', 'flow (cm³/s)'],
  [0, 1],
  [200, peak],
  [400, 2],
  [600, 2],
];
const OTHER = [
  ['age', 'weight'],
  [50, 70],
  [60, 80],
  [70, 90],
];

it.each([
  ['a saved formula', { Flow: table({ xml: '><f>1+2</f><v>3</v>' }) }],
  ['a number kept as text', { Flow: table('3,0') }],
  ['a number shown with a unit', { Flow: table({ xml: 's="2"><v>3</v>' }) }],
  ['other sheets', { Notes: [['Doppler']], Cohort: OTHER, Flow: table(), Empty: [] }],
  ['a hidden copy', { Old: table(9), Flow: table() }, { hidden: ['Old'] }],
  ['notes beside the table', { Flow: table().map((row, at) => (at === 2 ? [...row, null, 'peak', 7] : row)) }],
])('reads a workbook with %s', async (_, sheets, options) => {
  const [period_s, meanFlow_mL_s] = [0.8, 2].map((value) => expect.closeTo(value, 9));
  expect(await read(workbook(sheets, options))).toMatchObject({ kind: 'waveform', period_s, meanFlow_mL_s });
});

it.each([
  [/row 3 of sheet "Flow" has a date/, { Flow: table({ xml: 's="1"><v>45413</v>' }) }],
  [/the error #DIV\/0!/, { Flow: table({ xml: 't="e"><v>#DIV/0!</v>' }), Cohort: OTHER }],
  [/no saved value/, { Flow: table({ xml: '><f>1+2</f><v/>' }) }],
  [/no saved value/, { Flow: table({ xml: '><f>1+2</f><v>0</v>' }) }, { settings: '<calcPr fullCalcOnLoad="1"/>' }],
  [/"Left", "Right" could each be/, { Left: table(), Right: table(4) }],
  [/not well formed/, { Flow: table({ xml: '><v>3' }) }],
  [/0 rows of numbers/, { Empty: [] }],
])('refuses a workbook with %s', (cause, sheets, options) =>
  expect(read(workbook(sheets, options))).rejects.toThrow(cause),
);

it('names the formats that it cannot read', async () => {
  await expect(read(Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'flow.xls')).rejects.toThrow(
    /old Excel workbook.*Save it as/,
  );
  await expect(read(zipped({ 'content.xml': '<a/>' }), 'flow.ods')).rejects.toThrow(/OpenDocument.*Save it as/);
});

it('refuses a workbook that is cut short, or too large when unpacked', async () => {
  const whole = await workbook({ Flow: table() });
  await expect(read(whole.subarray(0, -30))).rejects.toThrow(/cut short or damaged/);
  // The unpacked size, as the first entry of the directory gives it.
  whole.writeUInt32LE(1e9, whole.indexOf('PK\x01\x02') + 24);
  await expect(read(whole)).rejects.toThrow(/unpacked workbook, and the limit is/);
});
