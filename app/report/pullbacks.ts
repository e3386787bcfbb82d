import type { Pullback, RepairSummary } from '../model/summary-stenosis.ts';
import type { Block } from './content.ts';
import { linePlots, PLAIN_LINES } from './plot.ts';

/** More pairs of curves than this cannot be told apart. */
const MOST_COMPARED = 3;

interface Curve {
  pullback: Pullback;
  name: string;
  style: number;
}

const endOf = ({ ffr }: Pullback): number => ffr.at(-1)!;

function figure(title: string, caption: string, curves: Curve[]): Block[] {
  if (curves.length === 0) return [];
  const lines = curves.map(({ pullback: { distance_mm, stenoses }, name, style }) => ({
    name,
    style,
    x: distance_mm,
    marks: stenoses.map(({ name, from_mm, to_mm }) => ({ name, from: from_mm, to: to_mm })),
  }));
  const drawing = linePlots('Distance from the inlet (mm)', lines, [
    { title: 'FFR', series: curves.map(({ pullback }) => pullback.ffr), reaches: [0.98, 1] },
    { title: 'Diameter (mm)', series: curves.map(({ pullback }) => pullback.diameter_mm), reaches: [0] },
  ]);
  return [{ kind: 'figure', title, caption, drawing }];
}

/** Of many outlets, the lowest beyond each stenosis comes first, and then the lowest of the rest. */
export function pullbackFigure(pullbacks: Pullback[]): Block[] {
  const rising = pullbacks.toSorted((a, b) => endOf(a) - endOf(b));
  const crossings = rising.flatMap((pullback) => pullback.stenoses.map(({ name }) => ({ name, pullback })));
  const beyond = [...Map.groupBy(crossings, ({ name }) => name).values()].map(([{ pullback }]) => pullback);
  const chosen = [...new Set([rising[0], ...beyond, ...rising])].slice(0, PLAIN_LINES);
  const shown = pullbacks.filter((pullback) => chosen.includes(pullback));
  const which = shown.length < pullbacks.length ? `${shown.length} of the ${pullbacks.length} outlets` : 'each outlet';
  return figure(
    'Pull-back',
    `Along the centerlines to ${which}, with the stenoses highlighted. pullback.csv has every curve.`,
    shown.map((pullback, style) => ({ pullback, name: pullback.outlet, style })),
  );
}

/** To the outlets whose FFR the repairs change most. */
export function comparedPullbacks({ before, after }: RepairSummary): Block[] {
  const pairs = (before.pullbacks ?? []).flatMap((first) => {
    const second = after.pullbacks?.find(({ outlet }) => outlet === first.outlet);
    return second ? [{ first, second, change: Math.abs(endOf(second) - endOf(first)) }] : [];
  });
  const shown = pairs.toSorted((a, b) => b.change - a.change).slice(0, MOST_COMPARED);
  const which = shown.length < pairs.length ? `the ${shown.length} outlets whose FFR changes most` : 'each outlet';
  return figure(
    'Pull-back, before and after',
    `Along the centerlines to ${which}.`,
    shown.flatMap(({ first, second }, style) => [
      { pullback: first, name: `${first.outlet}, before`, style: style + PLAIN_LINES },
      { pullback: { ...second, stenoses: [] }, name: `${second.outlet}, after`, style },
    ]),
  );
}
