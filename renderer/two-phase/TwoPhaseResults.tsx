import { Alert, SimpleGrid, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { TwoPhaseSummary } from '../../app/model/summary-two-phase.ts';
import { INJECTION_NOTICE, shownUnits, twoPhaseHeadline } from '../../app/model/two-phase-indices.ts';
import { Chart } from '../components/Chart.tsx';
import { significant } from '../components/format.ts';
import { Hint, Section, sectionValue } from '../components/Section.tsx';
import { Figure } from '../kidney/KidneyResults.tsx';
import { NumberTable } from '../result/NumberTable.tsx';
import { useView } from '../result/view-store.ts';
import { frameNear, spelled } from './shown-medium.ts';

const TITLES = { headline: 'The injected fluid', curves: 'Over time', ports: 'Ways in and out' };
export const TWO_PHASE_SECTIONS = [TITLES.headline, TITLES.curves].map(sectionValue);

/** With that of all that leaves, as many as the chart has colours. */
const MOST_CURVES = 6;

interface Props {
  summary: TwoPhaseSummary;
}

function Headline({ summary }: Props): ReactElement {
  const [run, { s, mL, Pa }] = [summary.displacement!, shownUnits(summary)];
  const { injection, stopTime_s, duration_s } = run;
  const figures = twoPhaseHeadline(summary).flatMap(({ title, unit, read }) =>
    read(run) === undefined ? [] : [{ title, unit, text: significant(read(run)!) }],
  );
  return (
    <Section title={TITLES.headline} note={`After ${spelled(duration_s, s)}`}>
      <SimpleGrid cols={3} spacing={6} verticalSpacing={6}>
        {figures.map((figure) => (
          <Figure key={figure.title} {...figure} />
        ))}
        {run.breakthrough_s === undefined && <Figure title="Breakthrough" text="None" unit="" />}
        <Figure
          title="Highest pressure"
          definition="The highest mean of a cell in any frame."
          text={significant(Pa.factor * run.peakPressure_Pa)}
          unit={Pa.unit}
        />
      </SimpleGrid>
      <Hint>
        {injection &&
          `Into ${injection.branch} at ${significant(injection.flow_mL_min)} mL/min. Its territory, the tissue nearest to its tips, is ${spelled(injection.territoryVolume_mL, mL)}. `}
        {stopTime_s !== undefined && `The injection stops at ${spelled(stopTime_s, s)}. `}
        The volume reached is that of the cells, solid included, whose saturation ever passed{' '}
        {significant(run.reachedSaturation)}.
      </Hint>
      {injection && (
        <Alert role="note" color="yellow" px="xs" py={4}>
          <Text size="xs">{INJECTION_NOTICE}</Text>
        </Alert>
      )}
    </Section>
  );
}

function Curves({ summary }: Props): ReactElement {
  const [run, { s, mL }] = [summary.displacement!, shownUnits(summary)];
  const { history, ports, frameTimes_s, stopTime_s } = run;
  const frame = useView(({ mediumTime_s }) => frameNear(run, mediumTime_s));
  const across = {
    xLabel: `Time (${s.unit})`,
    x: history.time_s.map((time) => s.factor * time),
    marker: s.factor * frameTimes_s[frame],
    bands: stopTime_s === undefined ? [] : [[0, s.factor * stopTime_s] as [number, number]],
  };
  const volume = (label: string, values: number[]): { label: string; values: number[] } => ({
    label,
    values: values.map((value) => mL.factor * value),
  });
  const waysOut = ports.filter(({ injectedShare }) => injectedShare);
  const reached = waysOut
    .filter(({ breakthrough_s }) => waysOut.length > 1 && breakthrough_s !== undefined)
    .sort((a, b) => b.injectedVolume_mL - a.injectedVolume_mL);
  const shares = [{ name: 'All that leaves', injectedShare: history.outflowShare }, ...reached.slice(0, MOST_CURVES)];
  return (
    <Section title={TITLES.curves} note="Volumes and breakthrough">
      <Chart
        {...across}
        yLabel={`Volume (${mL.unit})`}
        series={[volume('Reached', history.reachedVolume_mL), volume('Injected fluid held', history.heldVolume_mL)]}
      />
      <Chart
        {...across}
        yLabel="Share of outflow (%)"
        level={1}
        series={shares.map(({ name, injectedShare }) => ({
          label: name,
          values: injectedShare!.map((share) => 100 * share),
        }))}
      />
      <Hint>
        Breakthrough is when the injected fluid first makes up 1 % of what leaves at any one way out.
        {stopTime_s !== undefined && ' The injection is shaded.'}
        {reached.length > MOST_CURVES && ` These ${MOST_CURVES} pass the most; breakthrough.csv has all.`}
      </Hint>
    </Section>
  );
}

function Ports({ summary }: Props): ReactElement {
  const [{ ports }, { s, mL }] = [summary.displacement!, shownUnits(summary)];
  // A kidney has many tips that the agent never comes near.
  const listed = ports.filter(
    ({ kind, injects, breakthrough_s }) =>
      kind === 'face' || kind === 'well' || injects || breakthrough_s !== undefined,
  );
  return (
    <Section title={TITLES.ports} note="What enters is negative">
      <NumberTable
        label={TITLES.ports}
        columns={['Name', `All out (${mL.unit})`, `Injected out (${mL.unit})`, `Breakthrough (${s.unit})`]}
        rows={listed.map(({ name, volume_mL, injectedVolume_mL, breakthrough_s = NaN }) => [
          name,
          ...[mL.factor * volume_mL, mL.factor * injectedVolume_mL, s.factor * breakthrough_s].map((value) =>
            significant(value),
          ),
        ])}
      />
      {listed.length < ports.length && <Hint>The other {ports.length - listed.length} tips are in the report.</Hint>}
    </Section>
  );
}

export function TwoPhaseResults({ summary }: Props): ReactElement {
  return (
    <>
      <Headline summary={summary} />
      <Curves summary={summary} />
      <Ports summary={summary} />
    </>
  );
}
