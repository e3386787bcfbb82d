import { Box, SegmentedControl } from '@mantine/core';
import type { ReactElement } from 'react';
import { useAnatomy } from '../anatomy/use-anatomy.ts';
import { useHoldsSolid } from '../fsi/use-holds-solid.ts';
import { showGreysFor, useScanView } from '../scan/scan-store.ts';
import { useCase } from '../state/open-case.ts';
import { activeRun } from '../state/runs.ts';
import { switchTo } from '../state/set-aside.ts';
import { isOfKidneys, STUDIES, studyOf, type Study } from '../state/study.ts';
import { switchStudy } from '../state/switch-study.ts';

const OF_VOLUMES: Study[] = ['perfusion', 'two-phase'];

/** A mesh that holds its solid serves only one study. */
export function StudyChoice(): ReactElement | null {
  const detail = useCase();
  const { document } = detail;
  if (useHoldsSolid(useAnatomy().summary)) return null;
  function choose(study: string): void {
    const { kidney } = useScanView.getState();
    const hasKidneys = isOfKidneys({ ...document, study });
    useScanView.setState({ kidney: 0 });
    if (hasKidneys !== isOfKidneys(document)) {
      useScanView.setState({ tool: 'seed', begun: undefined });
      showGreysFor(hasKidneys);
    }
    switchTo(study as Study, (written, choice, before) => switchStudy(written, choice, before, kidney));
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
        data={STUDIES.filter(({ value }) => !OF_VOLUMES.includes(value) || !document.source.surface)}
        disabled={activeRun(detail) !== undefined}
        value={studyOf(document)}
        onChange={choose}
      />
    </Box>
  );
}
