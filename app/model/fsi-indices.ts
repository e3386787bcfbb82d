import type { Comparison, Index } from './stenosis-indices.ts';
import type { FsiSummary } from './summary-fsi.ts';
import type { Summary } from './summary.ts';
import { inUnit } from './units.ts';

/** The headline of an fsi study. Of several sacs, the one that swells most counts. */
export const FSI_INDICES = {
  tawssChange_percent: {
    title: 'TAWSS off the rigid wall’s',
    unit: '%',
    read: (fsi) => fsi.rigid?.tawssChange_percent,
  },
  volumeChange_mm3: { title: 'Lumen’s change in volume', unit: 'mm³', read: (fsi) => 1000 * fsi.volumeChange_mL },
  sacSwing_percent: {
    title: 'Sac’s change in volume',
    unit: '%',
    read: ({ sacVolumes }) =>
      sacVolumes.length > 0 ? Math.max(...sacVolumes.map(({ swing_percent }) => swing_percent)) : undefined,
  },
} satisfies Record<string, Index<FsiSummary>>;

/** A steady flow has no swing in volume. */
export const fsiHeadline = ({ period_s }: Summary): Index<FsiSummary>[] =>
  period_s ? Object.values(FSI_INDICES) : [FSI_INDICES.tawssChange_percent];

type Row = [title: string, unit: string, rigid: number | undefined, moving: number | undefined];

const pulseOf = ({ maxPressure_Pa = NaN, minPressure_Pa = NaN }): number =>
  inUnit(maxPressure_Pa - minPressure_Pa, 'mmHg');

/** `before` is the rigid wall's figure, and `after` the moving wall's. */
export function compareWalls({ fsi, wall, aneurysms = [], openings, period_s }: Summary): Comparison[] {
  const rigid = fsi?.rigid;
  if (!rigid || !wall) return [];
  const inPulse = (...rows: Row[]): Row[] => (period_s ? rows : []);
  const rows: Row[] = [
    ['Mean TAWSS', 'Pa', rigid.wall.tawss_Pa.mean, wall.tawss_Pa.mean],
    ['95th percentile of TAWSS', 'Pa', rigid.wall.tawss_Pa.percentile95, wall.tawss_Pa.percentile95],
    ...inPulse(['Mean OSI', '', rigid.wall.osi.mean, wall.osi.mean]),
    ...rigid.aneurysms.flatMap((sac, entry): Row[] => [
      [`Aneurysm ${entry + 1}: normalised WSS`, '', sac.normalisedWss, aneurysms[entry].normalisedWss],
      [`Aneurysm ${entry + 1}: TAWSS`, 'Pa', sac.tawss_Pa, aneurysms[entry].tawss_Pa],
      ...inPulse([`Aneurysm ${entry + 1}: OSI`, '', sac.osi, aneurysms[entry].osi]),
    ]),
    ...openings.flatMap((moving, place): Row[] => {
      const [{ name, role }, still] = [moving, rigid.openings[place]];
      if (role === 'outlet') return [[`${name}: peak flow`, 'mL/s', still.maxFlow_mL_s, moving.maxFlow_mL_s]];
      const [before, after] = [still, moving].map(({ maxPressure_Pa }) => inUnit(maxPressure_Pa!, 'mmHg'));
      return [
        [`${name}: peak pressure`, 'mmHg', before, after],
        ...inPulse([`${name}: pulse pressure`, 'mmHg', pulseOf(still), pulseOf(moving)]),
      ];
    }),
  ];
  return rows.flatMap(([title, unit, before, after]) =>
    before === undefined || after === undefined ? [] : { title, unit, before, after },
  );
}
