import { Button, Group, Stack } from '@mantine/core';
import type { ReactElement } from 'react';
import { hasCurrentAneurysms } from '../anatomy/use-aneurysms.ts';
import { BatchMenu } from '../batch/BatchMenu.tsx';
import { Problem } from '../components/Problem.tsx';
import { Hint } from '../components/Section.tsx';
import { needsSeed } from '../state/document.ts';
import { startRun, useCase, useOpenCase } from '../state/open-case.ts';
import { canResume } from '../state/runs.ts';
import { isOfKidneys } from '../state/study.ts';
import { useAction } from '../state/use-action.ts';
import { stepBeforeSolving } from '../two-phase/written-two-phase.ts';
import { LastOutcome } from './LastOutcome.tsx';
import { RunProgress } from './RunProgress.tsx';
import type { WatchedRun } from './use-run-progress.ts';

export function RunControls({ watched }: { watched?: WatchedRun }): ReactElement {
  const detail = useCase();
  const { problems, saveError } = useOpenCase();
  const start = useAction();
  if (watched) return <RunProgress watched={watched} />;
  const lacksSeed = needsSeed(detail.document);
  const disabled = lacksSeed || problems.size > 0 || start.busy;
  const unmet = stepBeforeSolving(detail.document);
  const isIncomplete = disabled || unmet !== undefined;
  const [problem] = problems;
  return (
    <Stack gap="xs">
      {problem ? <Problem title="A setting needs correcting" message={problem.join(': ')} /> : <LastOutcome />}
      <Problem title="Changes are not saved" message={saveError} />
      <Problem title="Could not start" message={start.error} />
      {lacksSeed && <Hint>{isOfKidneys(detail.document) ? 'Click inside each kidney' : 'Place a seed'} to begin.</Hint>}
      {!disabled && unmet && <Hint>{unmet}</Hint>}
      <Group grow gap="xs" preventGrowOverflow={false}>
        {!hasCurrentAneurysms(detail) && (
          <Button variant="default" disabled={disabled} onClick={() => start.perform(() => startRun('regions'))}>
            Find the anatomy
          </Button>
        )}
        <Button disabled={isIncomplete} onClick={() => start.perform(startRun)}>
          {canResume(detail) ? 'Resume' : 'Run'}
        </Button>
        <BatchMenu disabled={isIncomplete || saveError !== undefined} />
      </Group>
    </Stack>
  );
}
