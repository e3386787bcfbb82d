import { Button, Group, SegmentedControl } from '@mantine/core';
import type { ReactElement } from 'react';
import { Hint } from '../components/Section.tsx';
import { LabelFile } from '../library/LabelFile.tsx';
import { LumenExports } from '../library/LumenExports.tsx';
import { useScanView } from '../scan/scan-store.ts';
import { OutlineSection } from '../scan/VesselSection.tsx';
import { edit, useCase } from '../state/open-case.ts';
import { isMarked, isTwoPhase, kidneysOf, MOST_KIDNEYS } from '../state/study.ts';
import { withoutKidney } from './circulation.ts';

/** The kidney that clicks and settings are for: one of the case's, or the next to be marked. */
export function useChosenKidney(): number {
  const count = kidneysOf(useCase().document).length;
  return useScanView(({ kidney }) => Math.min(kidney, count));
}

export function KidneyTabs({ count, chosen }: { count: number; chosen: number }): ReactElement | null {
  if (count < 2) return null;
  return (
    <SegmentedControl
      aria-label="Kidney to work on"
      data={Array.from({ length: count }, (_, kidney) => ({ value: String(kidney), label: `Kidney ${kidney + 1}` }))}
      value={String(chosen)}
      onChange={(value) => useScanView.setState({ kidney: Number(value) })}
    />
  );
}

export function KidneySection(): ReactElement {
  const { document } = useCase();
  const [kidneys, chosen] = [kidneysOf(document), useChosenKidney()];
  const count = Math.max(kidneys.length, chosen + 1);
  const isFound = isMarked(kidneys.slice(chosen, chosen + 1));
  const orLabel = document.segmentation?.labels ? ', or choose its label below' : '';

  function remove(): void {
    if (chosen < kidneys.length) edit(withoutKidney(document, chosen));
    useScanView.setState({ kidney: 0 });
  }

  const lead = (
    <>
      <KidneyTabs count={count} chosen={chosen} />
      <Hint>
        {isFound
          ? 'Check the outline on the slices. Further clicks add to this kidney.'
          : `Scroll through the slices and click inside ${count > 1 ? `kidney ${chosen + 1}` : 'the kidney'}${orLabel}.`}
      </Hint>
      <Group gap="xs">
        {isFound && count < MOST_KIDNEYS && !isTwoPhase(document) && (
          <Button
            size="compact-xs"
            variant="default"
            onClick={() => useScanView.setState({ kidney: kidneys.length, tool: 'seed' })}
          >
            Mark another kidney
          </Button>
        )}
        {count > 1 && (
          <Button size="compact-xs" variant="default" onClick={remove}>
            Remove kidney {chosen + 1}
          </Button>
        )}
      </Group>
    </>
  );
  return (
    <OutlineSection title="Kidney" what="kidney" lead={lead}>
      <LabelFile kidney={chosen} />
      <LumenExports />
    </OutlineSection>
  );
}
