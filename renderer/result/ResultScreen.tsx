import './review.css';
import { Button, NativeSelect, Stack, Tabs } from '@mantine/core';
import { useLayoutEffect, type ReactElement } from 'react';
import type { RunRecord } from '../../app/api/types.ts';
import { Awaited } from '../components/Awaited.tsx';
import { Empty } from '../components/Empty.tsx';
import { Ranges } from '../error-bars/ranges.tsx';
import { KidneyReview } from '../kidney/KidneyReview.tsx';
import { ExportButton } from '../library/ExportButton.tsx';
import { LastOutcome } from '../run/LastOutcome.tsx';
import { RunProgress } from '../run/RunProgress.tsx';
import type { WatchedRun } from '../run/use-run-progress.ts';
import { Workspace } from '../shell/Workspace.tsx';
import { useCase } from '../state/open-case.ts';
import { caseLink } from '../state/route.ts';
import { resultRun } from '../state/runs.ts';
import { studyOf, type Study } from '../state/study.ts';
import { useLoaded } from '../state/use-loaded.ts';
import { offeredWallFields } from '../stenosis/ffr.ts';
import { MediumReview } from '../two-phase/MediumReview.tsx';
import { WallReview } from '../wall/WallReview.tsx';
import { ComparePanel } from './ComparePanel.tsx';
import { ExplorePanel } from './ExplorePanel.tsx';
import { ReportButtons } from './ReportButtons.tsx';
import { Cautions, ResultPanel } from './ResultPanel.tsx';
import { ReviewStage } from './ReviewStage.tsx';
import { runChoices } from './run-choices.ts';
import { hasFlow, loadRun, thoseWith, type ShownRuns } from './shown-run.ts';
import { changeView, openView, useActivity, useView } from './view-store.ts';

const TABS = ['Numbers', 'Explore', 'Compare'];

/** A view that was saved with another run may ask for a field that these do not have. */
function useOfferedField(runs: ShownRuns): void {
  const field = useView(({ wallField }) => wallField);
  const offered = offeredWallFields(thoseWith(runs, hasFlow).map(({ summary }) => summary));
  const fallback = field.endsWith('Pressure') ? offered.find((other) => other.endsWith('Pressure'))! : offered[0];
  const isOffered = offered.includes(field);
  useLayoutEffect(() => {
    if (!isOffered) changeView({ wallField: fallback });
  }, [isOffered, fallback]);
}

function Panel({ runs, otherError }: { runs: ShownRuns; otherError?: string }): ReactElement {
  const tabs = TABS.filter((name) => name !== 'Explore' || hasFlow(runs[0]));
  const tab = useActivity((activity) => (tabs.includes(activity.tab) ? activity.tab : tabs[0]));
  const [{ run, summary }] = runs;
  useOfferedField(runs);
  return (
    <Tabs
      value={tab}
      onChange={(chosen) => useActivity.setState({ tab: chosen!, tool: undefined })}
      keepMounted={false}
    >
      <Tabs.List grow pos="sticky" top={0} bg="var(--mantine-color-body)" style={{ zIndex: 2 }}>
        {tabs.map((name) => (
          <Tabs.Tab key={name} value={name}>
            {name}
          </Tabs.Tab>
        ))}
      </Tabs.List>
      <Tabs.Panel value="Numbers">
        <Ranges.Provider value={summary.errorBars?.indices}>
          <ResultPanel run={run} summary={summary} />
        </Ranges.Provider>
      </Tabs.Panel>
      <Tabs.Panel value="Explore">
        <ExplorePanel runs={thoseWith(runs, hasFlow)} />
      </Tabs.Panel>
      <Tabs.Panel value="Compare">
        <ComparePanel runs={runs} error={otherError} />
      </Tabs.Panel>
    </Tabs>
  );
}

function Pictures({ runs }: { runs: ShownRuns }): ReactElement {
  if (runs[0].summary.twoPhase) return <MediumReview runs={thoseWith(runs, ({ summary }) => summary.twoPhase)} />;
  if (runs[0].mechanics) return <WallReview runs={runs} />;
  const flows = thoseWith(runs, hasFlow);
  return flows.some(({ renal }) => renal) ? <KidneyReview runs={flows} /> : <ReviewStage runs={flows} />;
}

const RESULTS: Record<Study, string> = {
  flow: 'Wall shear, flows and pressures',
  perfusion: 'Perfusion, territories and pressures',
  wall: 'The wall’s stress and displacement',
  fsi: 'The wall’s motion and stress, and the flow in it,',
  'two-phase': 'Saturation, arrival times and breakthrough curves',
};

function Result({ latest, status }: { latest: RunRecord; status: ReactElement }): ReactElement {
  const detail = useCase();
  const earlier = useView(({ run }) => (run?.latest === latest.id ? run.id : undefined));
  const run = detail.runs.find(({ id, state }) => id === earlier && state === 'done') ?? latest;
  const otherId = useView(({ comparedRun }) => (comparedRun === run.id ? undefined : comparedRun));
  const { value: first, error } = useLoaded(() => loadRun(run.id), [run.id]);
  const other = useLoaded(async () => (otherId ? loadRun(otherId) : undefined), [otherId]);
  const runs = { error, value: first && ((other.value ? [first, other.value] : [first]) as ShownRuns) };
  const choices = runChoices(detail);
  const stage = (
    <Awaited loaded={runs} what="the picture">
      {(loaded) => <Pictures runs={loaded} />}
    </Awaited>
  );
  const foot = (
    <Stack gap="xs">
      {status}
      <ReportButtons runId={run.id} />
      <ExportButton caseId={detail.id} />
    </Stack>
  );
  return (
    <Workspace stage={stage} foot={foot}>
      {choices.length > 1 && (
        <NativeSelect
          aria-label="Run shown"
          px="md"
          py="xs"
          data={choices}
          value={run.id}
          onChange={({ target }) => changeView({ run: { id: target.value, latest: latest.id } })}
        />
      )}
      <Cautions run={run} isLatest={run === latest} />
      <Awaited loaded={runs} what="the results">
        {(loaded) => <Panel runs={loaded} otherError={other.error} />}
      </Awaited>
    </Workspace>
  );
}

export function ResultScreen({ watched }: { watched?: WatchedRun }): ReactElement {
  const detail = useCase();
  const run = resultRun(detail);
  const view = useLoaded(() => openView(detail.id), [detail.id]);
  const status = watched ? <RunProgress watched={watched} /> : <LastOutcome />;
  if (run)
    return (
      <Awaited loaded={view} what="the result">
        {() => <Result latest={run} status={status} />}
      </Awaited>
    );
  return (
    <Stack component="main" align="center" justify="center">
      <Empty title="No result yet" advice={`${RESULTS[studyOf(detail.document)]} appear here when a run has finished.`}>
        <Button component="a" href={caseLink(detail.id, 'scan')} variant="default">
          Go to the set-up
        </Button>
      </Empty>
      <Stack w={400}>{status}</Stack>
    </Stack>
  );
}
