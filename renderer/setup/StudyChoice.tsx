import { Box, SegmentedControl } from '@mantine/core';
import type { ReactElement } from 'react';
import { showGreysFor, useScanView } from '../scan/scan-store.ts';
import { edit, useCase } from '../state/open-case.ts';
import { activeRun } from '../state/runs.ts';
import { isPerfusion, STUDIES, studyOf, type Study } from '../state/study.ts';
import { switchStudy, type SetAside } from '../state/switch-study.ts';

/** By case, the settings of the studies that it has left. They come back with those, while the window stays open. */
const setAsideOf = new Map<string, SetAside>();

export function StudyChoice(): ReactElement {
  const detail = useCase();
  const { id, document } = detail;
  function choose(study: string): void {
    const { values, setAside } = switchStudy(document, study as Study, setAsideOf.get(id));
    setAsideOf.set(id, setAside);
    if ((study === 'perfusion') !== isPerfusion(document)) {
      useScanView.setState({ tool: 'seed', kidney: 0, begun: undefined });
      showGreysFor(study === 'perfusion');
    }
    edit(values);
  }
  return (
    <Box px="md" pt="xs" pb={4}>
      <SegmentedControl
        aria-label="Study"
        fullWidth
        data={STUDIES.filter(({ value }) => value !== 'perfusion' || !document.source.surface)}
        disabled={activeRun(detail) !== undefined}
        value={studyOf(document)}
        onChange={choose}
      />
    </Box>
  );
}
