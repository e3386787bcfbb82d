import { Button, Group } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Summary } from '../../app/model/summary.ts';
import { CheckList } from '../components/CheckList.tsx';
import { significant } from '../components/format.ts';
import { Problem } from '../components/Problem.tsx';
import { Hint } from '../components/Section.tsx';
import { needsSeed } from '../state/document.ts';
import { startRun, useCase, useOpenCase } from '../state/open-case.ts';
import { activeRun } from '../state/runs.ts';
import { useAction } from '../state/use-action.ts';
import { useOutlinedRun, useSummary } from './use-outline.ts';

/** The checks that seeds and edits can answer. */
const OF_SEGMENTATION = /^(segmentation|seeds|label|lumen|faint|vessel-cut|scan-resolution|kidney|renal-root)/;

function describeVolume({ lumen, kidneys }: Summary): string {
  const volumes = (kidneys ?? [lumen]).map(({ volume_mL }) => `${significant(volume_mL)} mL`);
  return `The ${volumes.length > 1 ? 'outlines hold' : 'outline holds'} ${volumes.join(' and ')}.`;
}

/** Runs the case as far as its surface, which the slices then outline, and shows what that run warned of. */
export function OutlineControls(): ReactElement {
  const detail = useCase();
  const hasProblems = useOpenCase(({ problems }) => problems.size > 0);
  const { run, isCurrent } = useOutlinedRun();
  const summary = useSummary(run);
  const start = useAction();
  const isBlocked = needsSeed(detail.document) || hasProblems || start.busy || activeRun(detail) !== undefined;
  const warnings = summary?.checks.filter(({ name, level }) => level !== 'ok' && OF_SEGMENTATION.test(name)) ?? [];
  if (isCurrent) {
    return (
      <>
        <Hint>{summary && describeVolume(summary)}</Hint>
        {warnings.length > 0 && <CheckList checks={warnings} />}
      </>
    );
  }
  return (
    <>
      <Group gap="xs" wrap="nowrap">
        <Button
          size="xs"
          variant="light"
          flex="none"
          disabled={isBlocked}
          onClick={() => start.perform(() => startRun('surface'))}
        >
          {run ? 'Update the outline' : 'Show the outline'}
        </Button>
        {run && <Hint>The orange outline is from before your last changes.</Hint>}
      </Group>
      <Problem title="Could not start" message={start.error} />
    </>
  );
}
