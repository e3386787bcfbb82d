import { Text } from '@mantine/core';
import type { ReactElement } from 'react';
import {
  compareOutlet,
  compareSite,
  compareWhole,
  describeFlowState,
  type Comparison,
} from '../../app/model/stenosis-indices.ts';
import type { FfrSummary, RepairSummary, WallConditionSummary } from '../../app/model/summary-stenosis.ts';
import type { Summary } from '../../app/model/summary.ts';
import { inMmHg, significant } from '../components/format.ts';
import { Hint, Section, sectionValue } from '../components/Section.tsx';
import { withRange } from '../error-bars/ranges.tsx';
import { NumberTable } from '../result/NumberTable.tsx';
import { ffrText, notableFfr, stateOf } from './ffr.ts';
import { Pullbacks } from './Pullbacks.tsx';

const TITLES = { ffr: 'FFR', repair: 'Virtual repair', walls: 'Slip and leakage' };

export const STENOSIS_SECTIONS = Object.values(TITLES).map(sectionValue);

function FfrSection({ ffr, summary: { stenoses = [], repair } }: { ffr: FfrSummary; summary: Summary }): ReactElement {
  return (
    <Section title={TITLES.ffr} note={`Lowest ${ffrText(ffr.lowest)}, ${stateOf(ffr)}`}>
      {stenoses.length > 0 && (
        <NumberTable
          label="Stenoses"
          columns={['Stenosis', 'Degree (%)', 'Length (mm)', 'Drop (mmHg)', 'FFR']}
          rows={stenoses.map(({ name, degree_percent, length_mm, pressureDrop_Pa = NaN, ffr: beyond }, entry) => [
            name,
            withRange(degree_percent.toFixed(0), `stenoses[${entry}].degree_percent`, (degree) => degree.toFixed(0)),
            significant(length_mm, 2),
            withRange(significant(inMmHg(pressureDrop_Pa)), `stenoses[${entry}].pressureDrop_mmHg`),
            withRange(ffrText(beyond), `stenoses[${entry}].ffr`, ffrText),
          ])}
        />
      )}
      <Pullbacks {...{ ffr, repair }} />
      <Hint>{describeFlowState(ffr)}</Hint>
    </Section>
  );
}

/** FFR is left out where nothing is narrow, and a lone outlet would only repeat the whole vessel. */
function repairRows(repair: RepairSummary, withFfr: boolean): string[][] {
  const { outlets = [] } = repair.before;
  const rowsOf = (prefix: string, comparisons: Comparison[]): string[][] =>
    comparisons.flatMap(({ title, unit, before, after }) => {
      const isFfr = title.endsWith('FFR');
      const values = [before, after].map((value) => (isFfr ? ffrText(value) : significant(value)));
      return isFfr && !withFfr ? [] : [[prefix + (unit ? `${title} (${unit})` : title), ...values]];
    });
  return [
    ...rowsOf('', compareWhole(repair)),
    ...repair.repairs.flatMap((_, entry) => rowsOf(`Repair ${entry + 1}: `, compareSite(repair, entry))),
    ...(outlets.length > 1 ? outlets : []).flatMap(({ name }) => rowsOf(`${name}: `, compareOutlet(repair, name))),
  ];
}

const coefficientText = (value = NaN): string =>
  value >= 1e5 ? Number(value.toPrecision(3)).toExponential().replace('+', '') : significant(value);

function WallsSection({ walls, leakage }: Pick<Summary, 'leakage'> & { walls: WallConditionSummary[] }): ReactElement {
  return (
    <Section title={TITLES.walls} note={walls.length === 1 ? '1 region' : `${walls.length} regions`}>
      {leakage && (
        <Text size="sm">
          Leakage: <b>{significant(leakage.rate_percent)} %</b> of the inflow, or{' '}
          <b>{significant(leakage.flow_mL_min)} mL/min</b>
          {leakage.flow_mL_min < 0 && ' (into the vessel)'}
        </Text>
      )}
      <NumberTable
        label="Wall regions"
        columns={['Region', 'mm²', 'Cτ', 'Cn', 'Slip (m/s)', 'Leak (mL/min)']}
        rows={walls.map((wall) => [
          wall.id,
          significant(wall.area_mm2),
          coefficientText(wall.slip_Pa_s_m),
          coefficientText(wall.penetration_Pa_s_m),
          significant(wall.meanSlipSpeed_m_s),
          significant(wall.leakage_mL_min),
        ])}
      />
      <Hint>Cτ and Cn are in Pa s/m. Slip is the mean speed along the wall.</Hint>
    </Section>
  );
}

/** Each section appears only where the run has something to put in it. */
export function StenosisResults({ summary }: { summary: Summary }): ReactElement {
  const { repair, walls = [], leakage } = summary;
  const ffr = notableFfr(summary);
  return (
    <>
      {ffr && <FfrSection {...{ ffr, summary }} />}
      {repair && (
        <Section title={TITLES.repair} note="Under the same conditions">
          <NumberTable
            label="Before and after the repair"
            columns={['Figure', 'Before', 'After']}
            rows={repairRows(repair, ffr !== undefined)}
          />
          <Hint>
            The repaired shape is synthetic, and models no stent, coil or clip. All other numbers are of the vessel as
            it is.
          </Hint>
        </Section>
      )}
      {walls.length > 0 && <WallsSection {...{ walls, leakage }} />}
    </>
  );
}
