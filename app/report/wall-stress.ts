import type { ScaledPicture, StressFigures, WallPanel } from '../model/report-figures.ts';
import type { StressSummary, WallMechanicsSummary, WallSectionSummary } from '../model/summary-wall.ts';
import { inUnit } from '../model/units.ts';
import { describePoint } from '../model/vec3.ts';
import { inKilopascals, STRESS_INDICES } from '../model/wall-indices.ts';
import { heading, note, subheading, table, type Block, type Cell } from './content.ts';
import { formatNumber } from './numbers.ts';
import { panelRow, withKey } from './panels.ts';
import { linePlots } from './plot.ts';
import { tilesOf } from './sections.ts';
import { withSide } from './wall-figure.ts';

const STRESS_TITLE = ['Von Mises', '(kPa)'];
const STRESS_HEAD = ['Peak von Mises (kPa)', 'Mean von Mises (kPa)', 'Peak principal (kPa)'];
const PEAK_DEFINITION =
  'A peak is the 99th percentile, by volume, of the greatest Cauchy stress under the load, with the wall next to its ' +
  'ends left out. So a cap’s or a sac’s may exceed the whole wall’s, as may single points in the pictures. ' +
  'The principal stress is the most tensile.';

const mmHg = (pascals: number): number => inUnit(pascals, 'mmHg');

const stressCells = (stress?: Partial<StressSummary>): Cell[] =>
  [stress?.peakVonMises_Pa, stress?.meanVonMises_Pa, stress?.peakPrincipal_Pa].map(inKilopascals).map(formatNumber);

export function describeLoad({ load }: WallMechanicsSummary): string {
  const { peakPressure_Pa, prestress_Pa } = load!;
  const start = prestress_Pa ? `prestressed by ${formatNumber(mmHg(prestress_Pa))} mmHg` : 'taken as unloaded';
  return `Under ${formatNumber(mmHg(peakPressure_Pa))} mmHg, on a wall ${start}. Its thickness and material are assumed.`;
}

export const stressHeadline = (wall: WallMechanicsSummary): Block[] => [
  tilesOf(Object.values(STRESS_INDICES).map(({ title, read, unit }) => [title, read(wall), unit])),
  note(describeLoad(wall)),
];

const surfaceFigure = (
  title: string,
  caption: string,
  { panels, ...scale }: ScaledPicture<WallPanel>,
  palette: string[],
  legend = STRESS_TITLE,
): Block => ({
  kind: 'figure',
  title,
  caption,
  drawing: panelRow(`${title}. ${caption}`, panels.map(withSide), { ...scale, title: legend, palette }),
});

function cutFigures(
  { sections }: WallMechanicsSummary,
  figures: StressFigures,
  of: WallSectionSummary['through'],
): Block[] {
  return sections.flatMap(({ through, number, at_mm }, entry): Block[] => {
    if (through !== of) return [];
    const { panels, key, ...scale } = figures.sections[entry];
    const title = number ? `Section through ${through} ${number}` : 'Section through the peak';
    const captioned = panels.map((panel, place) => ({ ...panel, caption: ['Tissues', 'Stress'][place] }));
    const drawing = withKey(
      panelRow(title, captioned, { ...scale, title: STRESS_TITLE, palette: figures.palette }),
      key,
    );
    return [
      { kind: 'figure', title, caption: `Through ${describePoint(at_mm)}, at the greatest distension.`, drawing },
    ];
  });
}

const listPeaks = (peaks: [string, StressSummary | undefined][]): Block => ({
  kind: 'list',
  items: peaks.flatMap(([name, stress]) =>
    stress ? `${name} is most stressed at ${describePoint(stress.peakAt_mm)}.` : [],
  ),
});

function plaqueSection(wall: WallMechanicsSummary, figures: StressFigures): Block[] {
  if (wall.plaques.length === 0) return [];
  const rows = wall.plaques.map(({ tissue, volume_mm3, capThickness_mm, cap }, entry) => [
    `Plaque\u00a0${entry + 1}, ${tissue}`,
    ...[volume_mm3, capThickness_mm].map(formatNumber),
    ...stressCells(cap),
  ]);
  return [
    heading('Plaques and their caps'),
    ...cutFigures(wall, figures, 'plaque'),
    ...table(['Plaque', 'Volume (mm³)', 'Thinnest cap (mm)', ...STRESS_HEAD], rows),
    note(
      'The stresses are those of the cap: the tissue between the plaque and the blood. They depend strongly on its thickness.',
    ),
    listPeaks(wall.plaques.map(({ cap }, entry) => [`The cap of plaque ${entry + 1}`, cap])),
  ];
}

function sacSection(wall: WallMechanicsSummary, figures: StressFigures): Block[] {
  const sacs = (wall.aneurysms ?? []).map((sac, entry) => ({ name: `Aneurysm\u00a0${entry + 1}`, sac }));
  if (sacs.length === 0) return [];
  const caption = 'Its scale of colours suits this sac, and may differ from the whole wall’s.';
  const rows = sacs.map(({ name, sac }) => [
    name,
    ...stressCells(sac),
    ...[sac.maxDisplacement_mm, sac.volumeChange_mm3].map(formatNumber),
  ]);
  return [
    heading('Stress in the aneurysms'),
    ...sacs.map(({ name }, entry) =>
      surfaceFigure(`${name}: stress`, caption, figures.aneurysms[entry], figures.palette),
    ),
    ...cutFigures(wall, figures, 'aneurysm'),
    ...table(['Aneurysm', ...STRESS_HEAD, 'Greatest displacement (mm)', 'Change in volume (mm³)'], rows),
    listPeaks(sacs.map(({ name, sac }) => [name, sac])),
  ];
}

function loopSection({ loop }: WallMechanicsSummary): Block[] {
  const { time_s, pressure_Pa, displacement_mm, hysteresis } = loop!;
  if (pressure_Pa.length < 2) return [];
  const closed = (values: number[]): number[] => (time_s ? [...values, values[0]] : values);
  const micrometres = displacement_mm.map((length) => 1000 * length);
  const drawing = linePlots(
    'Pressure (mmHg)',
    [{ name: time_s ? 'The last cycle' : 'Slow loading', style: 1, x: closed(pressure_Pa.map(mmHg)) }],
    [{ title: 'Outward displacement (µm)', series: [closed(micrometres)] }],
  );
  const ofLoop = time_s
    ? ` The loop’s area is the energy lost in a beat; it fills ${(100 * hysteresis).toFixed(1)} % of the box around it.`
    : '';
  return [
    {
      kind: 'figure',
      title: time_s ? 'Pressure-displacement loop' : 'Pressure and displacement',
      caption: `Both are means over the inner surface.${ofLoop}`,
      // As wide as a pair of plots, so that its text has their size.
      drawing: { ...drawing, width: 2 * drawing.width },
    },
  ];
}

export function stressSections(wall: WallMechanicsSummary, figures: StressFigures): Block[] {
  const { stress, displacement, palette } = figures;
  const rows = [
    ['Whole wall', '', formatNumber(wall.stress!.volume_mm3), ...stressCells(wall.stress)],
    ...wall.tissues.map((tissue) => [
      tissue.name,
      tissue.material,
      formatNumber(tissue.volume_mm3),
      ...stressCells(tissue),
    ]),
  ];
  const shown = 'on the deformed inner surface, at its greatest distension and true scale.';
  return [
    heading('Wall stress'),
    surfaceFigure('Von Mises stress', `The greatest through the wall, ${shown}`, stress, palette),
    ...table(['Tissue', 'Material', 'Volume (mm³)', ...STRESS_HEAD], rows),
    note(`${PEAK_DEFINITION} The wall is most stressed at ${describePoint(wall.stress!.peakAt_mm)}.`),
    ...cutFigures(wall, figures, 'wall'),
    ...plaqueSection(wall, figures),
    ...sacSection(wall, figures),
    ...(displacement
      ? [
          heading('Wall motion'),
          surfaceFigure('Displacement', `From the lumen’s own shape, ${shown}`, displacement, palette, ['(mm)']),
          ...loopSection(wall),
        ]
      : [subheading('Wall motion'), note('The load is that of the lumen’s own shape, so the wall does not move.')]),
  ];
}
