import type { ReportFigures, ScaledPicture, WallPanel } from '../model/report-figures.ts';
import { compareOutlet, compareSite, compareWhole, FLOW_STATES, type Comparison } from '../model/stenosis-indices.ts';
import type { RepairSummary } from '../model/summary-stenosis.ts';
import type { Summary } from '../model/summary.ts';
import { describePoint } from '../model/vec3.ts';
import { heading, note, table, withUnit, type Block } from './content.ts';
import { formatChange, formatNumber } from './numbers.ts';
import { panelRow } from './panels.ts';
import { comparedPullbacks } from './pullbacks.ts';

const DONE = { stenosis: 'widens the stenosis', aneurysm: 'removes the aneurysm' };

export function describeRepair({ kind, at_mm, length_mm }: RepairSummary['repairs'][number], entry: number): string {
  return `Repair\u00a0${entry + 1} ${DONE[kind]} at ${describePoint(at_mm)}, along ${formatNumber(length_mm)} mm of vessel.`;
}

const rowsOf = (subject: string, comparisons: Comparison[]): string[][] =>
  comparisons.map(({ title, unit, before, after }) => [
    `${subject}: ${withUnit(title, unit)}`,
    formatNumber(before),
    formatNumber(after),
    formatChange(before, after),
  ]);

function wallFigures({ repair: pictures, wall: { palette } }: ReportFigures): Block[] {
  if (!pictures) return [];
  const figure = (subject: string, legend: string, { panels, ...scale }: ScaledPicture<WallPanel>): Block => {
    const title = `${subject}, before and after`;
    const captioned = panels.map((panel, state) => ({ ...panel, caption: state === 0 ? 'Before' : 'After' }));
    return {
      kind: 'figure',
      title,
      caption: `Both on one scale, and from roughly ${panels[0].side} (LPS axes).`,
      drawing: panelRow(title, captioned, { ...scale, title: [legend], palette }),
    };
  };
  return [
    figure('FFR', 'FFR', pictures.ffr),
    ...pictures.tawss.map((picture, entry) => figure(`TAWSS around repair ${entry + 1}`, 'TAWSS (Pa)', picture)),
  ];
}

export function repairSection({ repair, ffr }: Summary, figures: ReportFigures): Block[] {
  if (!repair) return [];
  const rows = [
    ...rowsOf('Whole vessel', compareWhole(repair)),
    ...repair.repairs.flatMap((_, entry) => rowsOf(`Repair\u00a0${entry + 1}`, compareSite(repair, entry))),
    ...(repair.before.outlets ?? []).flatMap(({ name }) => rowsOf(name, compareOutlet(repair, name))),
  ];
  return [
    heading('Virtual repair'),
    { kind: 'list', items: repair.repairs.map(describeRepair) },
    ...table(['Figure', 'Before', 'After', 'Change'], rows),
    note(
      `Both flows are solved with the same conditions${ffr ? `, ${FLOW_STATES[ffr.state]}` : ''}. The repaired shape is ` +
        'synthetic, and models no stent, coil or clip. The flow-weighted drop is from the inlets to all the outlets. ' +
        'Every other part of this report is of the vessel as it is.',
    ),
    ...comparedPullbacks(repair),
    ...wallFigures(figures),
  ];
}
