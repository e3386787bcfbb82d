import { SimpleGrid } from '@mantine/core';
import type { ReactElement } from 'react';
import { compareWalls, FSI_INDICES, fsiHeadline } from '../../app/model/fsi-indices.ts';
import type { Summary } from '../../app/model/summary.ts';
import { Chart } from '../components/Chart.tsx';
import { significant } from '../components/format.ts';
import { Hint, Section, sectionValue } from '../components/Section.tsx';
import { Figure } from '../kidney/KidneyResults.tsx';
import { NumberTable } from '../result/NumberTable.tsx';
import { useView } from '../result/view-store.ts';
import { frameOf, timeInCycle } from '../wall/shown-wall.ts';

const TITLES = { walls: 'Moving against rigid', sacs: 'Sac volume' };

export const FSI_SECTIONS = Object.values(TITLES).map(sectionValue);

function SacVolumes({ summary: { fsi, wallMechanics } }: { summary: Summary }): ReactElement {
  const wall = wallMechanics!;
  const shown = useView((view) => wall.frames?.[frameOf(wall, view)]);
  const swings = fsi!.sacVolumes.map(
    ({ swing_percent }, entry) => `${significant(swing_percent)} % in aneurysm ${entry + 1}`,
  );
  return (
    <Section title={TITLES.sacs} note="Last heartbeat">
      <Chart
        xLabel="Time (s)"
        yLabel="Change (mm³)"
        x={wall.loop!.time_s!.map((time) => timeInCycle(wall, time))}
        series={fsi!.sacVolumes.map(({ change_mm3 }, entry) => ({
          label: `Aneurysm ${entry + 1}`,
          values: change_mm3,
        }))}
        marker={shown && timeInCycle(wall, shown.time_s)}
        height={180}
      />
      <Hint>The change is from the volume at rest. It swings by {swings.join(', and ')}.</Hint>
    </Section>
  );
}

export function FsiResults({ summary }: { summary: Summary }): ReactElement {
  const fsi = summary.fsi!;
  const rows = compareWalls(summary).map(({ title, unit, before, after }) => [
    unit ? `${title} (${unit})` : title,
    significant(after),
    significant(before),
  ]);
  return (
    <>
      <Section title={TITLES.walls} note={`${fsi.coupling} coupling`}>
        <SimpleGrid cols={3} spacing={6}>
          {fsiHeadline(summary).map(({ title, unit, read }) => {
            const value = read(fsi);
            const index = `fsi.${Object.entries(FSI_INDICES).find(([, entry]) => entry.read === read)?.[0]}`;
            return value !== undefined && <Figure key={title} {...{ title, unit, index }} text={significant(value)} />;
          })}
        </SimpleGrid>
        {rows.length > 0 && <NumberTable label={TITLES.walls} columns={['Figure', 'Moving', 'Rigid']} rows={rows} />}
        <Hint>
          All other numbers are those of the moving wall.
          {fsi.depth_mm && ` The mesh is plane: flows, areas and volumes are for a depth of ${fsi.depth_mm} mm.`}
        </Hint>
      </Section>
      {fsi.sacVolumes.length > 0 && summary.wallMechanics?.loop?.time_s && <SacVolumes summary={summary} />}
    </>
  );
}
