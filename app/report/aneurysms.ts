import type { WallFigures } from '../model/report-figures.ts';
import { MORPHOLOGY_INDICES, SAC_FLOW_INDICES, type AneurysmSummary } from '../model/summary-aneurysm.ts';
import type { Summary } from '../model/summary.ts';
import { describePoint } from '../model/vec3.ts';
import { heading, note, table, withUnit, type Block } from './content.ts';
import { formatNumber } from './numbers.ts';
import { wallFigures } from './wall-figure.ts';

/** More columns than this leave a page no room for the definitions. */
const MOST_SIDE_BY_SIDE = 4;

const nameOf = (entry: number): string => `Aneurysm\u00a0${entry + 1}`;

function indexTables(
  aneurysms: AneurysmSummary[],
  title: string,
  indices: typeof MORPHOLOGY_INDICES | typeof SAC_FLOW_INDICES,
  first = 0,
): Block[] {
  const shown = aneurysms.slice(first, first + MOST_SIDE_BY_SIDE);
  if (shown.length === 0) return [];
  const rows = Object.entries(indices).flatMap(([key, { title, unit, definition }]) => {
    const values = shown.map((aneurysm) => aneurysm[key as keyof typeof MORPHOLOGY_INDICES]);
    if (values.every((value) => value === undefined)) return [];
    return [[withUnit(title, unit), ...values.map(formatNumber), { note: definition }]];
  });
  return [
    ...table([title, ...shown.map((_, entry) => nameOf(first + entry)), 'Definition'], rows, 'text'),
    ...indexTables(aneurysms, title, indices, first + MOST_SIDE_BY_SIDE),
  ];
}

export function aneurysmSection({ aneurysms = [], period_s }: Summary, closeViews?: WallFigures[]): Block[] {
  if (aneurysms.length === 0) return [];
  const places = aneurysms.map(
    ({ kind, at_mm }, entry) => `${nameOf(entry)} is ${kind}, marked at ${describePoint(at_mm)}.`,
  );
  return [
    heading('Aneurysms'),
    { kind: 'list', items: places },
    ...(closeViews
      ? [
          ...closeViews.flatMap((figures, entry) => wallFigures(figures, !period_s, nameOf(entry))),
          ...indexTables(aneurysms, 'Flow', SAC_FLOW_INDICES),
          note(`Low shear is TAWSS ${aneurysms[0].lowShearRule}.`),
        ]
      : []),
    ...indexTables(aneurysms, 'Shape', MORPHOLOGY_INDICES),
  ];
}
