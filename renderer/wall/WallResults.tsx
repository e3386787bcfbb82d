import { SimpleGrid } from '@mantine/core';
import type { ReactElement } from 'react';
import type { StressSummary, WallMechanicsSummary } from '../../app/model/summary-wall.ts';
import { Chart } from '../components/Chart.tsx';
import { inMmHg, significant } from '../components/format.ts';
import { Hint, Section, sectionValue } from '../components/Section.tsx';
import { Figure } from '../kidney/KidneyResults.tsx';
import { Swatch } from '../kidney/parts.tsx';
import { NumberTable } from '../result/NumberTable.tsx';
import { useView } from '../result/view-store.ts';
import { frameOf, pressureText, stressText } from './shown-wall.ts';
import { plaqueName, TISSUE_KEY } from './tissues.ts';

export const WALL_SECTIONS = ['Wall stress', 'Plaque caps', 'Aneurysm stress', 'Pressure and displacement'].map(
  sectionValue,
);

const STRESS_COLUMNS = ['Peak (kPa)', 'Mean (kPa)', 'Peak principal'];

const stressCells = ({ peakVonMises_Pa, meanVonMises_Pa, peakPrincipal_Pa }: Partial<StressSummary> = {}): string[] =>
  [peakVonMises_Pa, meanVonMises_Pa, peakPrincipal_Pa].map(stressText);

function Loop({ wall }: { wall: WallMechanicsSummary }): ReactElement {
  const { pressure_Pa, displacement_mm, hysteresis } = wall.loop!;
  const shown = useView((view) => wall.frames?.[frameOf(wall, view)]);
  const isDynamic = wall.load?.isDynamic;
  const closed = (values: number[]): number[] => (isDynamic ? [...values, values[0]] : values);
  return (
    <Section title="Pressure and displacement" note={isDynamic ? 'Last heartbeat' : 'As it is loaded'}>
      <Chart
        xLabel="Pressure (mmHg)"
        yLabel="Mean displacement (mm)"
        x={closed(pressure_Pa).map(inMmHg)}
        series={[{ label: 'Outward', values: closed(displacement_mm) }]}
        marker={shown && inMmHg(shown.pressure_Pa)}
        height={180}
        isPath
      />
      {isDynamic && <Hint>The loop fills {(100 * hysteresis).toFixed(1)} % of the box around it: its hysteresis.</Hint>}
    </Section>
  );
}

export function WallResults({ wall }: { wall: WallMechanicsSummary }): ReactElement {
  const { stress, load, maxDisplacement_mm = NaN, thickness_mm, tissues, plaques, aneurysms = [], loop } = wall;
  return (
    <>
      <Section title="Wall stress" note={load && `At ${pressureText(load.peakPressure_Pa)}`}>
        <SimpleGrid cols={3} spacing={6}>
          <Figure
            title="Peak von Mises"
            index="wallMechanics.peakStress_kPa"
            text={stressText(stress?.peakVonMises_Pa)}
            unit="kPa"
            definition="The 99th percentile by volume."
          />
          <Figure
            title="Max. displacement"
            index="wallMechanics.maxDisplacement_mm"
            text={significant(maxDisplacement_mm)}
            unit="mm"
            definition="The greatest, from the lumen’s own shape."
          />
          <Figure
            title="Mean thickness"
            text={significant(thickness_mm.mean)}
            unit="mm"
            definition="Of the wall at rest."
          />
        </SimpleGrid>
        <NumberTable
          label="Stress by tissue"
          columns={['Tissue', ...STRESS_COLUMNS]}
          rows={[
            ['Whole wall', ...stressCells(stress)],
            ...tissues.map((tissue) => [<Swatch {...TISSUE_KEY[tissue.name]} />, ...stressCells(tissue)]),
          ]}
        />
        <Hint>
          Von Mises stress, unless named. A peak is the 99th percentile by volume, away from the ends, so the picture
          can be higher.{' '}
          {load?.prestress_Pa
            ? `The lumen’s shape bears ${pressureText(load.prestress_Pa)}.`
            : 'The lumen’s shape is taken as unloaded.'}
        </Hint>
      </Section>
      {plaques.length > 0 && (
        <Section title="Plaque caps" note="Between a plaque and the blood">
          <NumberTable
            label="Stress in the caps"
            columns={['Over', 'Cap (mm)', ...STRESS_COLUMNS]}
            rows={plaques.map(({ tissue, capThickness_mm, cap }, entry) => [
              <Swatch text={plaqueName(entry)} colour={TISSUE_KEY[tissue].colour} />,
              significant(capThickness_mm, 2),
              ...stressCells(cap),
            ])}
          />
        </Section>
      )}
      {aneurysms.length > 0 && (
        <Section title="Aneurysm stress">
          <NumberTable
            label="Stress in the aneurysms"
            columns={['Sac', ...STRESS_COLUMNS, 'Moves (mm)', 'Swells (mm³)']}
            rows={aneurysms.map((sac, entry) => [
              entry + 1,
              ...stressCells(sac),
              significant(sac.maxDisplacement_mm),
              significant(sac.volumeChange_mm3),
            ])}
          />
        </Section>
      )}
      {loop && loop.pressure_Pa.length > 1 && <Loop wall={wall} />}
    </>
  );
}
