import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { extractText, getDocumentProxy } from 'unpdf';
import { expect, it } from 'vitest';
import { scratchFolder } from '../../native-workers/stages/tube-case.fixture.ts';
import { InputError } from '../model/errors.ts';
import { RESEARCH_NOTICE } from '../model/indices.ts';
import { inventedKidneySummary, inventedPerfusion } from './kidney-run.fixture.ts';
import { formatChange, formatNumber, ticksAround } from './numbers.ts';
import { renderPage } from './page.ts';
import { renderPdf } from './pdf.ts';
import { describeRun } from './report.ts';
import { inventedRun } from './run.fixture.ts';
import { inventedStenosis } from './stenosis-run.fixture.ts';
import { readStoredResults } from './stored.ts';
import { writeReports } from './write.ts';

const squeezed = (text) => text.replace(/\s/g, '');

/** The text of each page as PDF.js reads it, without its spaces. It leaves out what lies off the page. */
const pagesOf = async (pdf) => (await extractText(await getDocumentProxy(new Uint8Array(pdf)))).text.map(squeezed);

const bothFormats = (...run) => render(inventedRun(...run));

async function render({ summary, figures }) {
  const report = describeRun(summary, figures);
  const pages = await pagesOf(await renderPdf(report));
  return { html: renderPage(report), pages, pdf: pages.join('') };
}

function expectInOrder([html, pdf], texts, absent) {
  for (const whole of [squeezed(html.replace(/<[^>]*>/g, '')), pdf]) {
    const places = texts.map((text) => whole.indexOf(squeezed(text)));
    expect(texts.filter((_, at) => places[at] <= (places[at - 1] ?? 0))).toEqual([]);
    expect(whole).not.toMatch(absent);
  }
}

it("keeps users' text as text, loads nothing, and converts units", async () => {
  const hostile = '<script>"&';
  const { html, pdf } = await bothFormats(hostile);
  expect(html).toContain('&lt;script&gt;&quot;&amp;');
  expect(html).not.toMatch(/<script|(href|src)="(?!data:)|NaN|undefined/);
  expect(pdf.split(hostile).length).toBe(html.split('<body>')[1].split('&lt;script').length);
  for (const text of ['90.00', '3.50 cP', '1,234,567', 'Hemodesk 1.2.3', 'not a medical device'])
    expect(html).toContain(text);
});

it('says in the PDF all that the page says, with the notice and a number on every page', async () => {
  const { html, pdf, pages } = await bothFormats('Müller Иванов Νίκος');
  const texts = html
    .split('<body>')[1]
    .split(/<[^>]*>/)
    .map(squeezed);
  expect(texts).toEqual(expect.arrayContaining(['⟨‖τ‖⟩', 'Volume(mm³)', '≥4', 'Pressure(mmHg)', '0.456']));
  expect(texts.filter((text) => !pdf.includes(text))).toEqual([]);
  expect(pdf).not.toContain('U+');
  expect(pages.length).toBeGreaterThan(1);
  pages.forEach((page, at) => expect(page).toContain(squeezed(`${RESEARCH_NOTICE}Page ${at + 1} of ${pages.length}`)));
});

it('gives the number of a character that the font lacks, and says so', async () => {
  const { html, pdf } = await bothFormats('山田 A');
  expect(html).toContain('<h1>山田 A</h1>');
  expect(pdf).toMatch(/^\[U\+5C71\]\[U\+7530\]AThisPDFcannotset/);
});

it('loses nothing of a report with long names and many openings, aneurysms and warnings', async () => {
  const message = (at) => `${'Some words. '.repeat(30)}End${at}.`;
  const checks = Array.from({ length: 25 }, (_, at) => ({ name: 'a', level: 'warning', message: message(at) }));
  const { pdf } = await bothFormats('W'.repeat(90), { openings: 40, aneurysms: 9, checks });
  for (const { message } of checks) expect(pdf).toContain(squeezed(message));
  expect(pdf.match(/inlet2\.004\.00–90\.00––/g)).toHaveLength(40);
  expect(pdf.match(/Prescribedinflow/g)).toHaveLength(40);
  const fewer = await bothFormats('W'.repeat(90), { openings: 12 });
  expect(fewer.pdf.match(/inlet2\.004\.00–90\.00––/g)).toHaveLength(12);
  for (const volumes of ['701702703704', '705706707708', '709']) expect(pdf).toContain(`Volume(mm³)${volumes}Ofthesac`);
});

it('puts doubts before any number, the worst first', async () => {
  const checks = ['ok', 'warning', 'failed'].map((level) => ({ name: 'a', level, message: `Said ${level}` }));
  const { html, pdf } = await bothFormats('A', { checks });
  for (const whole of [squeezed(html), pdf]) {
    const places = ['donotrely', 'Saidfailed', 'Saidwarning', 'MeanTAWSS', 'Saidok'].map((text) => whole.indexOf(text));
    expect(places[0]).toBeGreaterThan(0);
    expect(places).toEqual(places.toSorted((a, b) => a - b));
  }
});

it('says what is synthetic before any figure of a perfusion run, and on every page', async () => {
  const { artery } = inventedKidneySummary();
  const narrowed = inventedKidneySummary({ renalFfr: 0.654, artery: { ...artery, syntheticStenosis_percent: 70 } });
  const { html, pdf, pages } = await render(inventedPerfusion([inventedKidneySummary(), narrowed]));
  const inOrder = [
    'Kidney 1, Kidney 2. Synthetic vessels: the artery’s deeper branches and the vein',
    'Kidney 2. Synthetic stenosis: the case narrows the artery by 70 %',
    'Renal FFR 0.873',
    'Renal FFR 0.654',
    'at rest unless',
    'Tissue pressure (mmHg) 50.0',
    'mean distal over mean proximal pressure',
    'No blood reaches it',
    '1: upper anterior 36.0 25.0 135 357 0.850 0.600',
    'Clamping upper anterior cuts off 36.0 mL',
    '≤ 30',
    'Permeability 4.00e−5 cm³ s/g',
    '8.00e−5 cm³ s/g: within 8 mm of the capsule Storativity 1.0e−7 per Pa Slip coefficient 296',
    'lower posterior trunk yes 22.5 1.40 135 36.0 25.0',
    'Wall shear',
  ];
  expectInOrder([html, pdf], inOrder, /aneurysm|reducedmodel|NaN|undefined|U\+/i);
  for (const page of pages) expect(page).toContain('restonsyntheticvessels');
});

it('leaves out what a steady perfusion run of a mesh lacks', () => {
  const vessel = { origin: 'mesh', branches: [] };
  const lacking = { resistiveIndex: undefined, venousResistiveIndex: undefined, clamp: undefined };
  const tensor = { permeabilityTensor_m3_s_kg: [1e-8, 2e-8, 3e-8, 0, 0, -5e-9] };
  const kidney = inventedKidneySummary({ artery: vessel, vein: vessel, ...lacking, ...tensor });
  const { summary, figures } = inventedPerfusion([kidney], { period_s: 0 });
  const html = renderPage(describeRun(summary, figures));
  expect(html).not.toMatch(/[Ss]ynthetic|[Cc]lamp|Resistive|Branches of|undefined/);
  expect(html).toContain('zz 3.00e−5, xy 0, xz 0, yz −5.00e−6 cm³ s/g');
});

it('gives a stenosis, its repair and a leak, each with its flow state, in both formats', async () => {
  const { html, pdf } = await render(inventedStenosis());
  const inOrder = [
    'Tightest stenosis 60.0 % Its length 12.0 mm Its pressure drop 22.5 mmHg Lowest FFR 0.750 in hyperaemia',
    'at 3 times the case’s inflow. FFR refers to a mean aortic pressure of 90.0 mmHg at the inlet, which is assumed',
    'Leakage 6.00 mL/min Leakage rate 2.50 %',
    'stenosis-1 60.0 84.0 1.60 4.00 12.0 22.5 0.750',
    'Fractional flow reserve, in hyperaemia',
    'Distance from the inlet (mm)',
    'Whole vessel: Pressure drop, flow-weighted (mmHg) 22.5 1.50 −21.0 Whole vessel: Lowest FFR 0.750 0.980 +0.230',
    'Repair 1: Least diameter (mm) 1.60 4.00 +2.40',
    'outlet-1, before outlet-1, after',
    'TAWSS around repair 1, before and after',
    'Leakage is 6.00 mL/min, or 2.50 % of the inflow.',
    'Region 1 150 100 – 25.0 0 Region 2 40.0 – 4.0e+6 0 6.00',
    'No slip, no leak',
    'Wall shear',
  ];
  expectInOrder([html, pdf], inOrder, /NaN|undefined|U\+|Nostenosis/);
});

it('draws nothing more for a vessel with no stenosis, and does not call a resting ratio a clinical FFR', () => {
  const { ffr } = inventedStenosis().summary;
  const [older, healthy] = [{}, { stenoses: [], ffr: { ...ffr, state: 'rest', aorticPressureSource: 'solved' } }]
    .map((keys) => inventedRun('A', keys))
    .map(({ summary, figures }) => renderPage(describeRun(summary, figures)));
  expect(older).not.toMatch(/stenos|FFR/i);
  expect(healthy).toMatch(/No stenosis was found.* 0\.750\. The flow is at rest.*Pd\/Pa.*as solved/);
  expect(healthy.split('<figure').length).toBe(older.split('<figure').length);
});

it('plots, of many outlets, the lowest and one beyond each stenosis', () => {
  const { summary, figures } = inventedStenosis({ repair: undefined });
  const [way] = summary.ffr.pullbacks;
  summary.ffr.pullbacks = Array.from({ length: 12 }, (_, at) => ({
    ...way,
    outlet: `way-${at}.`,
    ffr: way.ffr.with(-1, 0.5 + at / 50),
    stenoses: at === 11 ? way.stenoses : [],
  }));
  const html = renderPage(describeRun(summary, figures));
  expect(html.match(/(?<=way-)\d+/g).map(Number)).toEqual([0, 1, 2, 3, 4, 5, 11]);
  expect(html).toContain('7 of the 12 outlets');
});

it('writes both files again from stored results, and refuses those that are not whole', async () => {
  const folder = scratchFolder();
  const run = inventedRun('Stored');
  const store = (name, text) => writeFileSync(join(folder, name), text);
  const refusal = async () => {
    const error = await readStoredResults(folder).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    return error.message;
  };
  expect(await refusal()).toMatch(/summary.json: there is no such file/);
  store('summary.json', JSON.stringify({ ...run.summary, until: 'mesh' }));
  expect(await refusal()).toMatch(/stopped at "mesh"/);
  store('summary.json', JSON.stringify(run.summary));
  for (const [text, cause] of [
    ['{"format": 1, "wa', /damaged/],
    ['{"format": 2}', /only format 1/],
    ['{"format": 1}', /is missing/],
  ]) {
    store('report-figures.json', text);
    expect(await refusal()).toMatch(cause);
  }
  store('report-figures.json', JSON.stringify(run.figures));
  const { summary, figures } = await readStoredResults(folder);
  await writeReports(folder, summary, figures);
  expect(readdirSync(folder).sort()).toEqual(['report-figures.json', 'report.html', 'report.pdf', 'summary.json']);
  expect((await pagesOf(readFileSync(join(folder, 'report.pdf'))))[0]).toMatch(/^StoredPulsatile/);
});

it('rounds numbers and ticks', () => {
  expect([0, 0.01234, -1.5, 99.99, 1060, 2e9].map(formatNumber)).toEqual([
    '0',
    '0.0123',
    '−1.50',
    '100',
    '1060',
    '2.0e+9',
  ]);
  expect([formatChange(0.9762, 0.998), formatChange(24.8, 0.866), formatChange(0.999, 0.99901)]).toEqual([
    '+0.022',
    '−23.9',
    '0',
  ]);
  expect(ticksAround(-3, 17)).toEqual([-5, 0, 5, 10, 15, 20]);
});
