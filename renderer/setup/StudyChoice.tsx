import { Box, SegmentedControl } from '@mantine/core';
import type { ReactElement } from 'react';
import { showGreysFor, useScanView } from '../scan/scan-store.ts';
import { valueOf, type Field } from '../state/document.ts';
import { edit, useCase } from '../state/open-case.ts';
import { activeRun } from '../state/runs.ts';
import { isPerfusion, STUDIES } from '../state/study.ts';

/** These mean something else in the other study, or nothing. */
const OF_ONE_STUDY = [
  ...['segmentation', 'trim', 'aneurysms', 'indices', 'kidneys', 'tissue'],
  ...['inlets', 'outlets', 'bloodPressure', 'totalResistance', 'solver.coarseSpace'],
  ...['walls', 'hyperaemia', 'repairs', 'solver.steadyMethod', 'solver.stabilisation'],
];

/** By case, the settings of the study that it has left. They come back with that study, while the window stays open. */
const setAside = new Map<string, Record<Field, unknown>>();

export function StudyChoice(): ReactElement {
  const detail = useCase();
  const { id, document } = detail;
  function choose(study: string): void {
    const restored = OF_ONE_STUDY.map((field) => [field, setAside.get(id)?.[field]]);
    setAside.set(id, Object.fromEntries(OF_ONE_STUDY.map((field) => [field, valueOf(document, field)])));
    useScanView.setState({ tool: 'seed', kidney: 0, begun: undefined });
    showGreysFor(study === 'perfusion');
    edit({ ...Object.fromEntries(restored), study: study === 'flow' ? undefined : study });
  }
  return (
    <Box px="md" pt="xs" pb={4}>
      <SegmentedControl
        aria-label="Study"
        fullWidth
        data={STUDIES}
        disabled={activeRun(detail) !== undefined}
        value={isPerfusion(document) ? 'perfusion' : 'flow'}
        onChange={choose}
      />
    </Box>
  );
}
