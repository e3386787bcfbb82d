import type { KeyedPicture, ReportFigures, WallPanel } from '../model/report-figures.ts';
import type { LeakageSummary } from '../model/summary-stenosis.ts';
import type { Summary } from '../model/summary.ts';
import { heading, note, table, type Block } from './content.ts';
import { formatNumber } from './numbers.ts';
import { panelRow, withKey } from './panels.ts';
import { withSide } from './wall-figure.ts';

const HEAD = [
  'Region',
  'Area (mm²)',
  'Slip coefficient (Pa\u00a0s/m)',
  'Penetration coefficient (Pa\u00a0s/m)',
  'Mean slip speed (mm/s)',
  'Leakage (mL/min)',
];

/** To the micrometre, below which the speed at a wall that does not slip is the solver's noise. */
const inMillimetres = (metres: number): number => Math.round(1e6 * metres) / 1000;

const nameOf = (id: number | string): string => `Region\u00a0${id}`;

export function describeLeakage({ flow_mL_min, rate_percent }: LeakageSummary): string {
  const amount = `Leakage is ${formatNumber(flow_mL_min)} mL/min, or ${formatNumber(rate_percent)} % of the inflow`;
  return flow_mL_min < 0 ? `${amount}: more enters through the wall than leaves.` : `${amount}.`;
}

function regionFigure({ panels, key }: KeyedPicture<WallPanel>): Block {
  const named = key.map((entry) => ({ ...entry, text: entry.text === '0' ? 'No slip, no leak' : nameOf(entry.text) }));
  return {
    kind: 'figure',
    title: 'Regions',
    caption: 'Numbered in the order of the case’s "walls". Where they overlap, the later is shown.',
    drawing: withKey(panelRow('The wall, coloured by region', panels.map(withSide)), named),
  };
}

export function wallConditionSection({ walls = [], leakage }: Summary, { wallRegions }: ReportFigures): Block[] {
  if (walls.length === 0) return [];
  const rows = walls.map(({ id, area_mm2, slip_Pa_s_m, penetration_Pa_s_m, meanSlipSpeed_m_s, leakage_mL_min }) => [
    nameOf(id),
    ...[area_mm2, slip_Pa_s_m, penetration_Pa_s_m, inMillimetres(meanSlipSpeed_m_s), leakage_mL_min].map(formatNumber),
  ]);
  return [
    heading('Slip and leakage at the wall'),
    ...(leakage ? [{ kind: 'notice' as const, text: describeLeakage(leakage) }] : []),
    ...table(HEAD, rows),
    note(
      'The lower a coefficient, the more freely blood slips along the wall or passes through it. A dash means that ' +
        'the entry sets none. The coefficients come from the case, not from the scan. Leakage is positive outward.',
    ),
    ...(wallRegions ? [regionFigure(wallRegions)] : []),
  ];
}
