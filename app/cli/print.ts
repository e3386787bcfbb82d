import { KIDNEY_HEADLINE, kidneyNotices } from '../model/kidney-indices.ts';
import type { KidneySummary } from '../model/summary-kidney.ts';
import { figureHolds, type Figure, type VerificationResult } from '../model/verification.ts';
import { formatNumber } from '../report/numbers.ts';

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

/** The headline figures that the run has reached, and what is synthetic about them. */
export function describeKidney(kidney: KidneySummary): string[] {
  const figures = KIDNEY_HEADLINE.filter(({ read }) => read(kidney) !== undefined).map(({ title, read, unit }) =>
    `${title}: ${formatNumber(read(kidney))} ${unit}`.trimEnd(),
  );
  return [kidney.name, ...[...figures, ...kidneyNotices(kidney)].map((line) => `  ${line}`)];
}
