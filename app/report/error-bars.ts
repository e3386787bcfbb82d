import {
  CAUSE_TITLES,
  CAUSES,
  COMBINATION_RULE,
  describeCauses,
  describeConvergence,
  describeDominant,
  describeSpan,
  isWhole,
  type ErrorBarsSummary,
  type IndexRange,
} from '../model/summary-error-bars.ts';
import type { Summary } from '../model/summary.ts';
import { heading, note, subheading, table, withUnit, type Block } from './content.ts';
import { formatCount, formatNumber } from './numbers.ts';
import { tornadoes } from './tornado.ts';

const MOST_CHARTS = 8;

export const describeRange = (range: IndexRange): string => describeSpan(range, range.isComplete, formatNumber);

const leadingOf = ({ indices }: ErrorBarsSummary): IndexRange[] => indices.filter(({ isLeading }) => isLeading);

function tornadoFigure(ranges: IndexRange[]): Block[] {
  if (ranges.length === 0) return [];
  const lacks = ranges.some(({ isComplete }) => !isComplete) ? ' * A value is missing, so the bar may be longer.' : '';
  const caption = `The line is the value as solved. ${COMBINATION_RULE}${lacks}`;
  return [{ kind: 'figure', title: 'What moves each index', caption, drawing: tornadoes(ranges) }];
}

/** The leading indices, to follow the report's headline. */
export function errorBarSection({ errorBars }: Summary): Block[] {
  if (!errorBars) return [];
  const leading = leadingOf(errorBars);
  const rows = leading.map((range) => [
    withUnit(range.title, range.unit),
    formatNumber(range.value),
    describeRange(range),
    describeDominant(range),
  ]);
  return [
    heading('Error bars'),
    { kind: 'notice', text: errorBars.meaning },
    ...table(['Index', 'Value', 'Range', 'Largest cause'], rows),
    { kind: 'list', items: describeCauses(errorBars) },
    ...tornadoFigure(leading.slice(0, MOST_CHARTS)),
  ];
}

/** Every index by cause, and the runs behind them. */
export function errorBarDetails({ errorBars }: Summary): Block[] {
  if (!errorBars?.indices.length) return [];
  const { indices, causes, variants } = errorBars;
  const varied = CAUSES.filter((cause) => causes[cause].isVaried);
  const rows = indices.map((range) => [
    withUnit(range.title, range.unit),
    formatNumber(range.value),
    describeRange(range),
    ...varied.map((cause) => {
      const effect = range.effects[cause];
      const mark = cause === range.dominant ? '• ' : '';
      return effect ? mark + describeSpan(effect, isWhole(effect), formatNumber) : '–';
    }),
  ]);
  const onMeshes = leadingOf(errorBars).flatMap(({ title, unit, effects: { mesh } }) => {
    if (!mesh) return [];
    const numbers = [...mesh.values, mesh.extrapolated].map((value) => formatNumber(value ?? undefined));
    return [[withUnit(title, unit), ...numbers, describeConvergence(mesh)]];
  });
  const runs = variants.map(({ name, state, cells, warnings }) => [
    name,
    state === 'failed' ? 'failed' : 'solved',
    cells ? formatCount(cells) : '–',
    warnings.join(', ') || '–',
  ]);
  return [
    heading('Error bars of every index'),
    note('A sensitivity, not a confidence interval. A dot marks the largest cause.'),
    ...table(['Index', 'Value', 'Range', ...varied.map((cause) => CAUSE_TITLES[cause])], rows),
    ...(onMeshes.length > 0 ? [subheading('On the three meshes')] : []),
    ...table(['Index', 'Finest', 'Middle', 'Coarsest', 'Extrapolated', 'Convergence'], onMeshes),
    subheading('The further runs'),
    ...table(['Run', 'Outcome', 'Cells', 'Its own warnings'], runs, 'text'),
  ];
}
