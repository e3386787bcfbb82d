import { Button, Group, Progress, Stack, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { STAGE_TITLES, type StageName } from '../../app/model/stages.ts';
import { duration } from '../components/format.ts';
import { Problem } from '../components/Problem.tsx';
import { Hint } from '../components/Section.tsx';
import { api } from '../state/client.ts';
import { isOfKidneys, isTwoPhase } from '../state/study.ts';
import { useAction } from '../state/use-action.ts';
import { LivePlots } from './LivePlots.tsx';
import { stagesOf } from './run-stages.ts';
import type { WatchedRun } from './use-run-progress.ts';

const KIDNEY_TITLES = { segmentation: 'Outlining the kidney', centerlines: 'Building the artery and vein' };
const TWO_PHASE_TITLES = { solution: 'Following the injected fluid' };

export function RunProgress({
  watched: { run, progress, lost },
  brief,
}: {
  watched: WatchedRun;
  brief?: boolean;
}): ReactElement {
  const cancel = useAction();
  if (lost) return <Problem title="Contact with the run was lost" message={lost} />;
  const titles = {
    ...STAGE_TITLES,
    ...(run.document && isOfKidneys(run.document) && KIDNEY_TITLES),
    ...(run.document && isTwoPhase(run.document) && TWO_PHASE_TITLES),
  };
  const stages = stagesOf(run);
  const place = stages.indexOf(progress?.stage as StageName);
  const step = place >= 0 && `Step ${place + 1} of ${stages.length}`;
  const left =
    progress?.secondsLeft === undefined ? undefined : `about ${duration(progress.secondsLeft)} left in this step`;
  return (
    <Stack gap={6}>
      <Group justify="space-between" wrap="nowrap">
        <Text size="sm" fw={600} role="status">
          {progress ? (titles[progress.stage as StageName] ?? progress.stage) : 'Waiting to start'}
        </Text>
        <Button
          size="xs"
          variant="default"
          loading={cancel.busy}
          onClick={() => cancel.perform(() => api.runs[':id'].cancel.$post({ param: { id: run.id } }))}
        >
          Cancel
        </Button>
      </Group>
      <Progress value={100 * (progress?.fraction ?? 0)} aria-label="Progress of this step" transitionDuration={0} />
      <Hint>{[step, left].filter(Boolean).join(' · ') || (progress ? '\u00a0' : 'One case runs at a time.')}</Hint>
      <Text size="xs" c="dimmed" truncate mih={17}>
        {progress?.detail}
      </Text>
      {!brief && (progress?.stage === 'solution' || progress?.stage === 'fsi-solution') && (
        <LivePlots key={progress.stage} runId={run.id} />
      )}
      <Problem title="Could not cancel" message={cancel.error} />
    </Stack>
  );
}
