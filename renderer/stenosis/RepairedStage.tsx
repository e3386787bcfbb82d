import type vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import { Button, Stack, Text } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import type { RunRecord } from '../../app/api/types.ts';
import type { Camera } from '../../app/model/review.ts';
import type { RepairSummary } from '../../app/model/summary-stenosis.ts';
import type { Summary } from '../../app/model/summary.ts';
import { Doubts } from '../anatomy/Doubts.tsx';
import { fetchSummary } from '../anatomy/use-anatomy.ts';
import { Awaited } from '../components/Awaited.tsx';
import { Empty } from '../components/Empty.tsx';
import { significant } from '../components/format.ts';
import { Problem } from '../components/Problem.tsx';
import { PaneFrame } from '../result/Pane.tsx';
import { areAlike } from '../state/document.ts';
import { startRun, useCase, useOpenCase } from '../state/open-case.ts';
import { activeRun } from '../state/runs.ts';
import { useAction } from '../state/use-action.ts';
import { useLoaded } from '../state/use-loaded.ts';
import { readSurface } from '../viewers/read-surface.ts';
import { SurfaceView } from '../viewers/SurfaceView.tsx';
import { stenosisLabels } from './ffr.ts';

interface Props {
  run: RunRecord;
  surface: vtkPolyData;
}

const describeRepair = ({ kind, length_mm, ...diameters }: RepairSummary['repairs'][number]): string =>
  kind === 'aneurysm'
    ? `the sac is removed, over ${significant(length_mm, 2)} mm of vessel`
    : `⌀ ${significant(diameters.diameterBefore_mm)} mm becomes ${significant(diameters.diameterAfter_mm)} mm, over ${significant(length_mm, 2)} mm`;

function BeforeAndAfter({ surfaces, summary }: { surfaces: vtkPolyData[]; summary: Summary }): ReactElement {
  const [camera, setCamera] = useState<Camera>();
  const { repairs, before, after } = summary.repair!;
  const labels = [
    stenosisLabels(summary.stenoses),
    repairs.map(({ at_mm }, site) => ({
      text: `Repair ${site + 1}`,
      position: at_mm,
      emphasis: false,
      isRaised: true,
    })),
  ];
  return (
    <div className="review">
      <div className="review-panes" style={{ marginTop: 48 }}>
        {['As it is', 'Virtually repaired'].map((title, pane) => (
          <PaneFrame key={title} caption={`${title}: ${significant([before, after][pane].lumenVolume_mL)} mL`}>
            <SurfaceView
              {...{ title, camera }}
              surface={surfaces[pane]}
              labels={labels[pane]}
              onCamera={setCamera}
              onFramed={pane === 0 ? setCamera : undefined}
              compact
            />
          </PaneFrame>
        ))}
      </div>
      <Stack className="review-bar" gap={0}>
        {repairs.map((repair, site) => (
          <Text key={site} size="xs">
            Repair {site + 1}: {describeRepair(repair)}.
          </Text>
        ))}
        <Doubts checks={summary.checks.filter(({ name }) => name.startsWith('repair-'))} />
      </Stack>
    </div>
  );
}

function Built({ run, surface }: Props): ReactElement {
  const loaded = useLoaded(
    () => Promise.all([fetchSummary(run.id), readSurface(run.id, 'repaired-surface.vtp')]),
    [run.id],
  );
  return (
    <Awaited loaded={loaded} what="the repaired vessel">
      {([summary, repaired]) => <BeforeAndAfter summary={summary} surfaces={[surface, repaired]} />}
    </Awaited>
  );
}

/** The vessel beside its shape with the case's repairs, or the way to make that. */
export function RepairedStage({ run, surface }: Props): ReactElement {
  const detail = useCase();
  const hasProblems = useOpenCase(({ problems }) => problems.size > 0);
  const start = useAction();
  const isBuilt = (['repairs', 'aneurysms'] as const).every((key) => areAlike(run.document[key], detail.document[key]));
  if (isBuilt && run.until !== 'centerlines') return <Built {...{ run, surface }} />;
  if (activeRun(detail))
    return <Empty title="Working on it" advice="The repaired shape appears here when the run has finished." />;
  return (
    <Empty title="No shape for these repairs yet" advice="Build it now to look at it before the flow is solved.">
      <Button disabled={hasProblems} loading={start.busy} onClick={() => start.perform(() => startRun('regions'))}>
        Build the repaired shape
      </Button>
      <Problem title="Could not start" message={start.error} />
    </Empty>
  );
}
