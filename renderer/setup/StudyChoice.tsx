import { Box, SegmentedControl } from '@mantine/core';
import type { ReactElement } from 'react';
import { useAnatomy } from '../anatomy/use-anatomy.ts';
import { useHoldsSolid } from '../fsi/use-holds-solid.ts';
import { showGreysFor, useScanView } from '../scan/scan-store.ts';
import { useCase } from '../state/open-case.ts';
import { activeRun } from '../state/runs.ts';
import { switchTo } from '../state/set-aside.ts';
import { isPerfusion, STUDIES, studyOf, type Study } from '../state/study.ts';
import { switchStudy } from '../state/switch-study.ts';

/** A mesh that holds its solid serves only one study. */
export function StudyChoice(): ReactElement | null {
  const detail = useCase();
  const { document } = detail;
  if (useHoldsSolid(useAnatomy().summary)) return null;
  function choose(study: string): void {
    if ((study === 'perfusion') !== isPerfusion(document)) {
      useScanView.setState({ tool: 'seed', kidney: 0, begun: undefined });
      showGreysFor(study === 'perfusion');
    }
    switchTo(study as Study, switchStudy);
  }
  return (
    <Box px="md" pt="xs" pb={4}>
      <SegmentedControl
        aria-label="Study"
        fullWidth
        styles={{
          label: { whiteSpace: 'normal', lineHeight: 1.2, paddingInline: 4 },
          control: { alignContent: 'center' },
        }}
        data={STUDIES.filter(({ value }) => value !== 'perfusion' || !document.source.surface)}
        disabled={activeRun(detail) !== undefined}
        value={studyOf(document)}
        onChange={choose}
      />
    </Box>
  );
}
