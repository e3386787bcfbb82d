import { compareWalls, fsiHeadline } from '../model/fsi-indices.ts';
import type { FsiFigures, ScaledPicture, WallPanel } from '../model/report-figures.ts';
import type { Summary } from '../model/summary.ts';
import { heading, note, table, withUnit, type Block } from './content.ts';
import { formatChange, formatNumber } from './numbers.ts';
import { panelRow } from './panels.ts';
import { linePlots } from './plot.ts';
import { tilesOf } from './sections.ts';

const WALLS = ['Moving wall', 'Rigid wall'];

export const fsiTiles = (summary: Summary): Block =>
  tilesOf(fsiHeadline(summary).map(({ title, read, unit }) => [title, read(summary.fsi!), unit]));

/** Of a plane mesh, whose slab shows little from the side. */
export function planeSection({ period_s }: Summary, { plane }: FsiFigures, palette: string[]): Block[] {
  if (!plane) return [];
  const place = plane.isCloseUp ? 'Around the part that moves most, at true scale' : 'At true scale';
  const figure = (title: string, legend: string[], { panels, ...scale }: ScaledPicture<WallPanel>): Block => {
    const captioned = panels.map((panel, moment) => ({
      ...panel,
      caption: period_s ? `At ${formatNumber(plane.times[moment])} s` : 'Steady',
    }));
    const caption = `${place}${period_s ? ', at the two ends of the solid’s travel' : ''}. x runs to the right, and y up (LPS axes).`;
    return {
      kind: 'figure',
      title,
      caption,
      drawing: panelRow(title, captioned, { ...scale, title: legend, palette }),
    };
  };
  return [
    heading('Blood and solid'),
    figure('The blood’s speed, with the solid in grey', ['Speed (m/s)'], plane.speed),
    figure('The solid’s stress', ['Von Mises', '(kPa)'], plane.stress),
  ];
}

function sacVolumeSection({ fsi, aneurysms, wallMechanics }: Summary): Block[] {
  const times = wallMechanics!.loop!.time_s;
  if (!times || fsi!.sacVolumes.length === 0) return [];
  const sacs = fsi!.sacVolumes.map((sac, entry) => ({
    ...sac,
    name: `Aneurysm\u00a0${entry + 1}`,
    volume: aneurysms![entry].volume_mm3,
    swing: wallMechanics!.aneurysms![entry].volumeChange_mm3,
  }));
  const drawing = linePlots(
    'Time (s)',
    sacs.map(({ name }, entry) => ({ name, style: entry + 1, x: times })),
    [
      { title: 'Volume (mm³)', series: sacs.map(({ change_mm3, volume }) => change_mm3.map((by) => volume + by)) },
      {
        title: 'Change (%)',
        series: sacs.map(({ change_mm3, volume }) => change_mm3.map((by) => (100 * by) / volume)),
      },
    ],
  );
  const caption = 'Over the last cycle. The change is what the sac’s own wall sweeps, from the lumen’s shape.';
  return [
    heading('Sac volume'),
    { kind: 'figure', title: 'Volume of each sac', caption, drawing },
    ...table(
      ['Aneurysm', 'Volume (mm³)', 'Greatest less least (mm³)', 'Of its volume (%)'],
      sacs.map(({ name, volume, swing, swing_percent }) => [name, ...[volume, swing, swing_percent].map(formatNumber)]),
    ),
  ];
}

function comparisonSection(
  summary: Summary,
  { tawss, osi, aneurysms, closeUp }: FsiFigures,
  palette: string[],
): Block[] {
  const figure = (subject: string, legend: string, { panels, ...scale }: ScaledPicture<WallPanel>): Block => {
    const title = `${subject}, with the wall moving and rigid`;
    const captioned = panels.map((panel, state) => ({ ...panel, caption: WALLS[state] }));
    return {
      kind: 'figure',
      title,
      caption: `Both on one scale, on the lumen’s own shape, and from roughly ${panels[0].side} (LPS axes).`,
      drawing: panelRow(title, captioned, { ...scale, title: [legend], palette }),
    };
  };
  const rows = compareWalls(summary).map(({ title, unit, before: rigid, after: moving }) => [
    withUnit(title, unit),
    formatNumber(moving),
    formatNumber(rigid),
    formatChange(rigid, moving),
  ]);
  return [
    heading('Moving wall and rigid wall'),
    figure('TAWSS', 'TAWSS (Pa)', tawss),
    ...(closeUp ? [figure('TAWSS around the part that moves most', 'TAWSS (Pa)', closeUp)] : []),
    ...aneurysms.map((picture, entry) => figure(`TAWSS around aneurysm ${entry + 1}`, 'TAWSS (Pa)', picture)),
    ...(osi ? [figure('OSI', 'OSI', osi)] : []),
    ...table(['Figure', ...WALLS, 'Difference'], rows),
    note(
      'Both flows are solved on one mesh, with the same conditions. Point by point, their TAWSS differs on average by ' +
        `${formatNumber(summary.fsi!.rigid!.tawssChange_percent)} % of the rigid wall’s mean. Every other part of this report is of the moving wall.`,
    ),
  ];
}

export const fsiSections = (summary: Summary, figures: FsiFigures, palette: string[]): Block[] => [
  ...sacVolumeSection(summary),
  ...comparisonSection(summary, figures, palette),
];
