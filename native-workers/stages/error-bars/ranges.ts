import {
  CAUSES,
  isWhole,
  widthOf,
  type Cause,
  type Effect,
  type IndexRange,
  type Span,
} from '../../../app/model/summary-error-bars.ts';
import { meshBand, type Level } from '../../indices/grid-convergence.ts';
import type { Findings } from '../study.ts';
import { boundsOf, headlinesOf, isLeading, type Headline } from './headlines.ts';

/** For each cause that was varied, what its runs found, in the order of its values. Undefined is a run that failed. */
export type Varied = Partial<Record<Cause, (Findings | undefined)[]>>;

/** Two meshes whose cells differ in size by less than this are one level. */
const LEAST_RATIO = 1.05;
/** A change of under this share of the value is rounding. */
const NEGLIGIBLE = 1e-6;

export const cellsOf = ({ mesh, wallMechanics }: Findings, of: Headline['of']): number | undefined =>
  of === 'wall' ? wallMechanics?.mesh.cells : mesh?.tets;

const valueIn = ({ read }: Headline, run?: Findings): number | null => {
  const value = run && read(run);
  return Number.isFinite(value) ? value! : null;
};

function meshEffect(headline: Headline, runs: (Findings | undefined)[]): Effect {
  const levels: Level[] = [];
  const values = runs.map((run) => {
    const value = valueIn(headline, run);
    // The mesher keeps a least number of cells across a vessel, so the size is counted and not taken as asked for.
    const size = 1 / Math.cbrt((run && cellsOf(run, headline.of)) ?? NaN);
    if (value === null || !(size > LEAST_RATIO * (levels.at(-1)?.size ?? 0))) return null;
    levels.push({ size, value });
    return value;
  });
  return { ...(levels.length > 0 ? meshBand(levels) : { low: Infinity, high: -Infinity }), values };
}

function twoSidedEffect(headline: Headline, runs: (Findings | undefined)[]): Effect {
  const values = runs.map((run) => valueIn(headline, run));
  const found = values.filter((value) => value !== null);
  return { low: Math.min(...found), high: Math.max(...found), values };
}

function rangeOf(headline: Headline, base: Findings, varied: Varied): IndexRange | undefined {
  const { key, title, unit, of, read } = headline;
  const value = read(base)!;
  const [least, most] = boundsOf(headline);
  const held = ({ low, high }: Span): Span => ({
    low: Math.min(value, Math.max(least, low)),
    high: Math.max(value, Math.min(most, high)),
  });
  const causes = CAUSES.filter((cause) => varied[cause] && (of !== 'shape' || cause === 'wall'));
  if (causes.length === 0) return undefined;
  const effects = causes.map((cause) => {
    const effect = (cause === 'mesh' ? meshEffect : twoSidedEffect)(headline, varied[cause]!);
    return { ...effect, ...held(effect) };
  });
  const reach = (end: keyof Span): number => Math.hypot(...effects.map((effect) => effect[end] - value));
  const widths = effects.map(widthOf);
  const widest = Math.max(...widths);
  return {
    ...{ key, title, unit, isLeading: isLeading(headline), value },
    ...held({ low: value - reach('low'), high: value + reach('high') }),
    isComplete: effects.every(isWhole),
    dominant: widest > NEGLIGIBLE * Math.abs(value) ? causes[widths.indexOf(widest)] : undefined,
    effects: Object.fromEntries(causes.map((cause, place) => [cause, effects[place]])),
  };
}

/** An index that no varied cause bears on has no range, since one of no width would claim that it is exact. */
export const rangesOf = (base: Findings, varied: Varied): IndexRange[] =>
  headlinesOf(base).flatMap((headline) => rangeOf(headline, base, varied) ?? []);
