import type { ReportFigures } from '../model/report-figures.ts';
import { describeFlowState, FLOW_STATES, STENOSIS_INDICES } from '../model/stenosis-indices.ts';
import type { Summary } from '../model/summary.ts';
import { describePoint } from '../model/vec3.ts';
import { heading, note, table, withUnit, type Block, type Tile } from './content.ts';
import { formatNumber } from './numbers.ts';
import { panelRow } from './panels.ts';
import { pullbackFigure } from './pullbacks.ts';
import { withSide } from './wall-figure.ts';

const OF_SHAPE =
  'The degree is 1 − least over reference diameter, which is what the vessel would have there, judged by its healthy ' +
  'parts. A diameter is that of a circle with the section’s area.';
const OF_FLOW =
  'The drop is the mean from before the stenosis to ' +
  'past its jet, or as far as the vessel allows, and the FFR is read there. The lowest FFR is the least at any outlet.';

/** Whether the run is about FFR, so that its headline gives one. */
export const turnsOnFfr = ({ stenoses = [], ffr }: Summary): boolean =>
  stenoses.length > 0 || ffr?.state === 'hyperaemia';

export function stenosisTiles(summary: Summary): Tile[] {
  const { stenoses = [], ffr } = summary;
  const ofTightest = stenoses.slice(0, 1).flatMap((tightest): Tile[] => [
    ['Tightest stenosis', tightest.degree_percent, '%'],
    ['Its length', tightest.length_mm, 'mm'],
    ['Its pressure drop', STENOSIS_INDICES.pressureDrop_mmHg.read(tightest), 'mmHg'],
  ]);
  const ofFfr: Tile[] = ffr && turnsOnFfr(summary) ? [['Lowest FFR', ffr.lowest, FLOW_STATES[ffr.state]]] : [];
  return [...ofTightest, ...ofFfr];
}

function ffrFigure({ ffr: picture, wall: { palette } }: ReportFigures, state: string): Block[] {
  if (!picture) return [];
  const { panels, ...scale } = picture;
  return [
    {
      kind: 'figure',
      title: `Fractional flow reserve, ${state}`,
      caption:
        'The mean pressure at the wall over that at the inlet. It dips in a throat, and recovers a little beyond.',
      drawing: panelRow(`FFR on the wall, ${state}`, panels.map(withSide), { ...scale, title: ['FFR'], palette }),
    },
  ];
}

/** Nothing for a run from before stenoses were looked for. */
export function noStenosisNote(summary: Summary): Block[] {
  const { stenoses, ffr } = summary;
  if (stenoses?.length !== 0) return [];
  const sentences = ['No stenosis was found along the centerlines.'];
  if (ffr && !turnsOnFfr(summary))
    sentences.push(`The lowest FFR at an outlet is ${formatNumber(ffr.lowest)}.`, describeFlowState(ffr));
  return [note(sentences.join(' '))];
}

export function stenosisSection({ stenoses = [], ffr }: Summary, figures?: ReportFigures): Block[] {
  if (stenoses.length === 0) return [];
  const columns = Object.values(STENOSIS_INDICES).filter(({ read }) => figures || read(stenoses[0]) !== undefined);
  return [
    heading('Stenoses'),
    ...table(
      ['Stenosis', ...columns.map(({ title, unit }) => withUnit(title, unit))],
      stenoses.map((stenosis) => [stenosis.name, ...columns.map(({ read }) => formatNumber(read(stenosis)))]),
    ),
    note(figures ? `${OF_SHAPE} ${OF_FLOW}` : OF_SHAPE),
    {
      kind: 'list',
      items: stenoses.map(({ name, branch, at_mm }) => `${name} is in ${branch}, at ${describePoint(at_mm)}.`),
    },
    ...(ffr && figures ? [...ffrFigure(figures, FLOW_STATES[ffr.state]), ...pullbackFigure(ffr.pullbacks)] : []),
  ];
}
