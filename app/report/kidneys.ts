import { FFR_FLOW_STATE, KIDNEY_HEADLINE, kidneyNotices } from '../model/kidney-indices.ts';
import type { KidneyFigures } from '../model/report-figures.ts';
import type { KidneySummary } from '../model/summary-kidney.ts';
import { describePoint } from '../model/vec3.ts';
import { heading, note, subheading, type Block } from './content.ts';
import { clampFigure, fieldFigures, territoryFigure, vesselFigure } from './kidney-figures.ts';
import { branchTables, indexTable, territoryTable, tissueTable } from './kidney-tables.ts';
import { formatNumber } from './numbers.ts';
import { tilesOf } from './sections.ts';

const titleOf = (entry: number): string => `Kidney\u00a0${entry + 1}`;

/** What is synthetic. A notice that holds for only some of the kidneys names them. */
export function kidneyAlerts(kidneys: KidneySummary[]): Block[] {
  const notices = kidneys.flatMap((kidney, entry) => kidneyNotices(kidney).map((text) => ({ text, entry })));
  return [...Map.groupBy(notices, ({ text }) => text)].map(([text, where]) => ({
    kind: 'alert',
    text: kidneys.length > 1 ? `${where.map(({ entry }) => titleOf(entry)).join(', ')}. ${text}` : text,
  }));
}

export const kidneyHeadline = (kidneys: KidneySummary[]): Block[] => [
  ...kidneys.flatMap((kidney, entry) => [
    ...(kidneys.length > 1 ? [subheading(titleOf(entry))] : []),
    tilesOf(KIDNEY_HEADLINE.map(({ title, read, unit }) => [title, read(kidney), unit])),
  ]),
  note(FFR_FLOW_STATE),
];

function clampBlocks(kidney: KidneySummary, { clamp: picture }: KidneyFigures): Block[] {
  if (!kidney.clamp) return [];
  const { branches, lostVolume_mL, lostShare_percent } = kidney.clamp;
  const text =
    `Clamping ${branches.join(' and ')} cuts off ${formatNumber(lostVolume_mL)} mL, or ${formatNumber(lostShare_percent)} % of the tissue. ` +
    'Renal arteries are taken as end arteries, so no other branch takes over. All other figures are those without the clamp.';
  return [...(picture ? [clampFigure(kidney, picture)] : []), { kind: 'notice', text }];
}

export const kidneySections = (kidneys: KidneySummary[], figures: KidneyFigures[]): Block[] =>
  kidneys.flatMap((kidney, entry) => [
    heading(kidneys.length > 1 ? `${titleOf(entry)}, at ${describePoint(kidney.center_mm)}` : 'Kidney'),
    vesselFigure(kidney, figures[entry]),
    ...indexTable(kidney),
    ...(kidney.resistiveIndex === undefined ? [note('A steady flow has no resistive index.')] : []),
    territoryFigure(kidney, figures[entry]),
    ...territoryTable(kidney),
    ...clampBlocks(kidney, figures[entry]),
    ...fieldFigures(kidney, figures[entry]),
    ...tissueTable(kidney),
    ...branchTables(kidney),
  ]);
