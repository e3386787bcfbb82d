import { Accordion, Box, SegmentedControl } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { Chart } from '../components/Chart.tsx';
import { inMmHg } from '../components/format.ts';
import { Hint, Section, sectionValue } from '../components/Section.tsx';
import { notableFfr } from '../stenosis/ffr.ts';
import { CenterlinePressure } from './CenterlinePressure.tsx';
import { frameAt } from './cycle.ts';
import { Probes } from './Probes.tsx';
import { Regions } from './Regions.tsx';
import { RUN_LETTERS, type ShownRun, type ShownRuns } from './shown-run.ts';
import { useView } from './view-store.ts';

function OpeningPlots({ shown: { summary, cycle } }: { shown: ShownRun }): ReactElement {
  const marker = cycle.frameTimes[useView(({ phase }) => frameAt(cycle, phase))];
  if (cycle.period === 0) return <Hint>The flow is steady. Each opening’s flow and pressure are under Numbers.</Hint>;
  const chart = (yLabel: string, columns: number[][]): ReactElement => (
    <Chart
      xLabel="Time (s)"
      {...{ yLabel, marker }}
      x={cycle.times}
      series={summary.openings.map(({ name }, opening) => ({ label: name, values: columns[opening] }))}
    />
  );
  return (
    <>
      {chart('Flow (mL/s)', cycle.flows_mL_s)}
      {chart(
        'Pressure (mmHg)',
        cycle.pressures_Pa.map((column) => column.map(inMmHg)),
      )}
    </>
  );
}

const TOOLS = [
  { title: 'Regions', note: 'Sac, parent, branch or ball', Tool: Regions },
  { title: 'Probes', note: 'Speed and pressure at a point', Tool: Probes },
  { title: 'Along a vessel', note: 'Pressure on the centerline', Tool: CenterlinePressure },
  { title: 'Through the heartbeat', note: 'At each opening', Tool: OpeningPlots },
];

/** A tool works, and reads frames, only while it is unfolded. */
export function ExplorePanel({ runs }: { runs: ShownRuns }): ReactElement {
  const [open, setOpen] = useState<string | null>(() => (useView.getState().probes.length > 0 ? 'Probes' : 'Regions'));
  const [letter, setLetter] = useState(RUN_LETTERS[0]);
  const shown = runs[RUN_LETTERS.indexOf(letter)] ?? runs[0];
  // Of a steady flow, the pull-back under Numbers is the same curve.
  const hasPullback = shown === runs[0] && shown.cycle.period === 0 && notableFfr(shown.summary) !== undefined;
  const tools = TOOLS.filter(({ Tool }) => !hasPullback || Tool !== CenterlinePressure);
  return (
    <>
      {runs.length > 1 && (
        <Box px="md" py="xs">
          <SegmentedControl
            aria-label="Run to measure"
            fullWidth
            data={RUN_LETTERS.map((value) => ({ value, label: `Run ${value}` }))}
            value={letter}
            onChange={setLetter}
          />
        </Box>
      )}
      <Accordion value={open} onChange={setOpen} transitionDuration={0}>
        {tools.map(({ title, note, Tool }) => (
          <Section key={title} title={title} note={shown.renal && title === 'Regions' ? 'Branch or ball' : note}>
            {open === sectionValue(title) && <Tool shown={shown} />}
          </Section>
        ))}
      </Accordion>
    </>
  );
}
