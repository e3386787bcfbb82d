import { NativeSelect, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Measurements } from '../../app/model/review.ts';
import { branchesOf } from '../../app/model/review-branches.ts';
import { Awaited } from '../components/Awaited.tsx';
import { Chart } from '../components/Chart.tsx';
import { inMmHg, significant } from '../components/format.ts';
import { Hint } from '../components/Section.tsx';
import { useMeasured } from '../viewers/use-answer.ts';
import { frameAt, type Cycle } from './cycle.ts';
import type { ShownRun } from './shown-run.ts';
import { changeView, useView } from './view-store.ts';

function Profile({ profile, cycle }: { profile: Measurements['centerlinePressure']; cycle: Cycle }): ReactElement {
  const frame = useView(({ phase }) => frameAt(cycle, phase));
  const { branches, distance_mm } = profile;
  const frames = profile.pressure_Pa.map((row) => row.map(inMmHg));
  const mean = distance_mm.map((_, station) => frames.reduce((sum, row) => sum + row[station], 0) / frames.length);
  const moment = { label: `At ${cycle.frameTimes[frame].toFixed(3)} s`, values: frames[frame] };
  const drop = mean[0] - mean.at(-1)!;
  return (
    <>
      <Chart
        xLabel="From the inlet (mm)"
        yLabel="Pressure (mmHg)"
        height={180}
        x={distance_mm}
        series={[{ label: 'Mean', values: mean }, ...(frames.length > 1 ? [moment] : [])]}
      />
      <Text size="xs">
        The mean pressure {drop < 0 ? 'rises' : 'falls'} by {significant(Math.abs(drop))} mmHg over{' '}
        {significant(distance_mm.at(-1)! - distance_mm[0])} mm, along {branches.join(' → ')}.
      </Text>
      <Hint>This is the pressure on the centerline itself. An opening’s is the mean over its area.</Hint>
    </>
  );
}

export function CenterlinePressure({ shown: { run, summary, cycle } }: { shown: ShownRun }): ReactElement {
  const branches = branchesOf(summary).filter(({ renal }) => renal?.vessel !== 'vein');
  const chosen = useView((view) => view.branch);
  const outlet = summary.openings.find(({ role }) => role === 'outlet')?.name ?? '';
  const branch =
    branches.find(({ id }) => id === chosen) ??
    branches.find(({ openings }) => openings.includes(outlet)) ??
    branches.at(-1);
  const profile = useMeasured(run.id, branch && { kind: 'centerlinePressure', branch: branch.id });
  if (!branch) return <Hint>This run has no centerlines.</Hint>;
  return (
    <>
      <NativeSelect
        label="From the inlet to the end of"
        data={branches.map(({ id, name, openings }) => ({
          value: String(id),
          label: openings.length > 0 ? `${name} (${openings.join(', ')})` : name,
        }))}
        value={String(branch.id)}
        onChange={({ target }) => changeView({ branch: Number(target.value) })}
      />
      <Awaited loaded={profile} what="the pressure">
        {(loaded) => <Profile profile={loaded} cycle={cycle} />}
      </Awaited>
    </>
  );
}
