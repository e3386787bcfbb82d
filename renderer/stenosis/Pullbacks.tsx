import { Group, NativeSelect } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import type { FfrSummary, Pullback, RepairSummary } from '../../app/model/summary-stenosis.ts';
import { Chart } from '../components/Chart.tsx';
import { inMmHg } from '../components/format.ts';
import { Hint } from '../components/Section.tsx';
import { changeView, useView } from '../result/view-store.ts';
import { FFR_THRESHOLD, ffrText } from './ffr.ts';

const CURVES = { ffr: 'FFR', pressure: 'Pressure (mmHg)', diameter_mm: 'Diameter (mm)' };

const atOutlet = ({ ffr }: Pullback): number => ffr.at(-1)!;

/** The curve from the inlet to a chosen outlet, and beside it that of the repaired vessel. It opens on the lowest. */
export function Pullbacks({ ffr, repair }: { ffr: FfrSummary; repair?: RepairSummary }): ReactElement {
  const [curve, setCurve] = useState<keyof typeof CURVES>('ffr');
  const chosen = useView(({ outlet }) => outlet);
  const pullbacks = ffr.pullbacks.toSorted((a, b) => atOutlet(a) - atOutlet(b));
  const pullback = pullbacks.find(({ outlet }) => outlet === chosen) ?? pullbacks.at(0);
  if (!pullback) return <Hint>No centerline leads from an inlet to an outlet, so there is no pull-back.</Hint>;
  const after = repair?.after.pullbacks?.find(({ outlet }) => outlet === pullback.outlet);
  // A repair can change the inlet's pressure, so its ratios cannot be turned into pressures with this one.
  const series =
    curve === 'pressure'
      ? [{ label: CURVES[curve], values: pullback.ffr.map((ratio) => inMmHg(ratio * ffr.aorticPressure_Pa)) }]
      : [
          { label: after ? 'Before the repair' : CURVES[curve], values: pullback[curve] },
          ...(after ? [{ label: 'After', x: after.distance_mm, values: after[curve] }] : []),
        ];
  const notes = [
    curve === 'pressure' && after && 'Before the repair.',
    pullback.stenoses.length > 0 && `Shaded: ${pullback.stenoses.map(({ name }) => name).join(', ')}.`,
    curve === 'ffr' && `Dashed: ${ffrText(FFR_THRESHOLD)}, the usual cut-off for a coronary artery in hyperaemia.`,
  ];
  return (
    <>
      <Group gap="xs" grow>
        <NativeSelect
          label="Pull-back from"
          data={pullbacks.map((each) => ({ value: each.outlet, label: `${each.outlet}: ${ffrText(atOutlet(each))}` }))}
          value={pullback.outlet}
          onChange={({ target }) => changeView({ outlet: target.value })}
        />
        <NativeSelect
          label="Curve"
          data={Object.entries(CURVES).map(([value, label]) => ({ value, label }))}
          value={curve}
          onChange={({ target }) => setCurve(target.value as keyof typeof CURVES)}
        />
      </Group>
      <Chart
        xLabel="From the inlet (mm)"
        yLabel={CURVES[curve]}
        height={170}
        x={pullback.distance_mm}
        series={series}
        bands={pullback.stenoses.map(({ from_mm, to_mm }) => [from_mm, to_mm])}
        level={curve === 'ffr' ? FFR_THRESHOLD : undefined}
      />
      <Hint>{notes.filter(Boolean).join(' ')}</Hint>
    </>
  );
}
