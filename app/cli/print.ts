import { compareWalls, fsiHeadline } from '../model/fsi-indices.ts';
import { KIDNEY_HEADLINE, kidneyNotices } from '../model/kidney-indices.ts';
import {
  compareSite,
  compareWhole,
  describeFlowState,
  FLOW_STATES,
  STENOSIS_INDICES,
  type Comparison,
  type Index,
} from '../model/stenosis-indices.ts';
import { describeCauses, describeDominant, type ErrorBarsSummary } from '../model/summary-error-bars.ts';
import type { KidneySummary } from '../model/summary-kidney.ts';
import type { RepairSummary } from '../model/summary-stenosis.ts';
import type { WallMechanicsSummary } from '../model/summary-wall.ts';
import type { Summary } from '../model/summary.ts';
import { INJECTION_NOTICE, twoPhaseHeadline } from '../model/two-phase-indices.ts';
import { figureHolds, type Figure, type VerificationResult } from '../model/verification.ts';
import { describePoint } from '../model/vec3.ts';
import { STRESS_INDICES } from '../model/wall-indices.ts';
import { describeRange } from '../report/error-bars.ts';
import { formatNumber } from '../report/numbers.ts';
import { describeRepair } from '../report/repair.ts';
import { turnsOnFfr } from '../report/stenoses.ts';
import { describeDisplacement } from '../report/two-phase.ts';
import { describeLoad } from '../report/wall-stress.ts';

export const printLine = (text: string): void => void process.stdout.write(`${text}\n`);

export const printJson = (value: unknown): void => printLine(JSON.stringify(value, undefined, 2));

/** Text from a user's file must not steer the terminal. */
export const withoutControls = (text: string): string => text.replace(/(?![\n\t])\p{Cc}/gu, '\uFFFD');

const short = (value: number): string => String(Number.isInteger(value) ? value : Number(value?.toPrecision(5)));

const isRecord = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(', ')}]`;
  return typeof value === 'number' ? short(value) : withoutControls(String(value));
}

/** JSON data as indented "key: value" lines. */
export function outline(data: object): string[] {
  const indent = (lines: string[], first = '  '): string[] => lines.map((line, row) => (row ? '  ' : first) + line);
  return Object.entries(data).flatMap(([key, value]) => {
    if (isRecord(value)) return [`${key}:`, ...indent(outline(value))];
    const isList = Array.isArray(value) && value.some((item) => isRecord(item) || typeof item === 'string');
    if (!isList) return [`${key}: ${inline(value)}`];
    return [
      `${key}:`,
      ...indent(value.flatMap((item) => indent(isRecord(item) ? outline(item) : [inline(item)], '- '))),
    ];
  });
}

function describeFigure(figure: Figure): string {
  const { label, computed, reference, tolerance, rule } = figure;
  const expectation = {
    within: `expected ${short(reference)} ± ${short(tolerance)}`,
    'at-most': `at most ${short(reference + tolerance)}`,
    'at-least': `at least ${short(reference - tolerance)}`,
    reported: 'not judged',
  }[rule];
  return `  ${figureHolds(figure) ? '    ' : 'MISS'} ${label}: ${short(computed)} (${expectation})`;
}

export const describeVerification = ({ name, passed, figures, skipped }: VerificationResult): string =>
  skipped
    ? `${name}: skipped. ${withoutControls(skipped)}`
    : [`${name}: ${passed ? 'passed' : 'FAILED'}`, ...figures.map(describeFigure)].join('\n');

const under = (title: string, lines: string[]): string[] => [title, ...lines.map((line) => `  ${line}`)];

/** Those that the run has reached. */
const figuresOf = <Subject>(subject: Subject, indices: Index<Subject>[]): string[] =>
  indices
    .filter(({ read }) => read(subject) !== undefined)
    .map(({ title, read, unit }) => `${title}: ${formatNumber(read(subject))} ${unit}`.trimEnd());

/** Its headline figures, and what is synthetic about them. */
export const describeKidney = (kidney: KidneySummary): string[] =>
  under(kidney.name, [...figuresOf(kidney, KIDNEY_HEADLINE), ...kidneyNotices(kidney)]);

export const describeWall = (wall: WallMechanicsSummary): string[] =>
  wall.load ? under('The wall', [...figuresOf(wall, Object.values(STRESS_INDICES)), describeLoad(wall)]) : [];

export function describeCoupling(summary: Summary): string[] {
  if (!summary.fsi) return [];
  const compared = compareWalls(summary).map(
    ({ title, unit, before, after }) =>
      `${title}: ${formatNumber(after)} moving, ${formatNumber(before)} rigid${unit && ` (${unit})`}`,
  );
  return under('Moving wall and rigid wall', [...figuresOf(summary.fsi, fsiHeadline(summary)), ...compared]);
}

export function describeTwoPhase({ twoPhase }: Summary): string[] {
  const run = twoPhase?.displacement;
  if (!run) return [];
  const notes = [describeDisplacement(twoPhase), ...(run.injection ? [INJECTION_NOTICE] : [])];
  return under('The injected fluid', [...figuresOf(run, twoPhaseHeadline(twoPhase)), ...notes]);
}

export function describeStenoses(summary: Summary): string[] {
  const { stenoses = [], ffr } = summary;
  const { degree_percent, length_mm, pressureDrop_mmHg, ffr: distalFfr } = STENOSIS_INDICES;
  const lines = stenoses.flatMap((stenosis) =>
    under(
      `${stenosis.name}, at ${describePoint(stenosis.at_mm)}`,
      figuresOf(stenosis, [degree_percent, length_mm, pressureDrop_mmHg, distalFfr]),
    ),
  );
  if (!ffr || !(turnsOnFfr(summary) || summary.repair)) return lines;
  return [
    ...lines,
    ...under(`Lowest FFR ${FLOW_STATES[ffr.state]}: ${formatNumber(ffr.lowest)}`, [describeFlowState(ffr)]),
  ];
}

/** The leading indices; summary.json and the report have the rest. */
export function describeErrorBars(errorBars: ErrorBarsSummary): string[] {
  const lines = errorBars.indices
    .filter(({ isLeading }) => isLeading)
    .map((range) => {
      const value = `${formatNumber(range.value)} ${range.unit}`.trimEnd();
      return `${range.title}: ${value} (${describeRange(range)}); largest cause: ${describeDominant(range).toLowerCase()}`;
    });
  return under('Error bars (a sensitivity, not a confidence interval)', [...lines, ...describeCauses(errorBars)]);
}

const describeChange = ({ title, unit, before, after }: Comparison): string =>
  `${title}: ${formatNumber(before)} before, ${formatNumber(after)} after${unit && ` (${unit})`}`;

export const describeRepairs = (repair: RepairSummary): string[] => [
  ...repair.repairs.flatMap((each, entry) =>
    under(describeRepair(each, entry), compareSite(repair, entry).map(describeChange)),
  ),
  ...under('The whole vessel', compareWhole(repair).map(describeChange)),
];
