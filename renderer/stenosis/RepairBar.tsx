import { Group, Switch, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { View } from '../../app/model/review.ts';
import type { ShownRuns } from '../result/shown-run.ts';
import { changesInTime, changeView, useView } from '../result/view-store.ts';

/** Of the repaired vessel, only the wall's values for the whole cycle are kept. */
const showsRepair = (view: View): boolean => view.showsRepair && !changesInTime(view);

/** A run that is compared with no other has its repaired wall beside it. */
export const withRepaired = (runs: ShownRuns, view: View): ShownRuns =>
  runs.length === 1 && runs[0].repaired && showsRepair(view) ? [runs[0], runs[0].repaired] : runs;

export function RepairBar(): ReactElement {
  const [isOn, isTimed] = [useView(showsRepair), useView(changesInTime)];
  const toggle = (): void =>
    changeView(isTimed ? { showsRepair: true, picture: 'wall', wallField: 'MeanPressure' } : { showsRepair: !isOn });
  return (
    <Group className="review-bar" gap="sm">
      <Switch label="Before and after the repair" checked={isOn} onChange={toggle} />
      {isTimed && (
        <Text size="xs" c="gray.5">
          This picture is of the vessel as it is. Only the wall is kept of the repaired one.
        </Text>
      )}
    </Group>
  );
}
