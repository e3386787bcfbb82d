import { Button, CloseButton, Group } from '@mantine/core';
import type { ReactElement } from 'react';
import { FIELDS } from '../../app/model/review.ts';
import { Awaited } from '../components/Awaited.tsx';
import { significant } from '../components/format.ts';
import { Hint } from '../components/Section.tsx';
import { useMeasured } from '../viewers/use-answer.ts';
import { NumberField } from './NumberField.tsx';
import { NumberTable } from './NumberTable.tsx';
import { PointFields } from './PointFields.tsx';
import { titleOf } from './scale.ts';
import type { ShownRun } from './shown-run.ts';
import { ToolButton } from './ToolButton.tsx';
import { ballAt, placeOfInterest } from './tools.ts';
import { changeView, useView } from './view-store.ts';

const STATISTICS = { mean: 'Mean', percentile5: '5 %', median: 'Median', percentile95: '95 %', max: 'Max' } as const;

export function Regions({ shown }: { shown: ShownRun }): ReactElement {
  const [field, ball] = [useView((view) => view.wallField), useView((view) => view.ball)];
  const isPressure = field === 'Pressure';
  const regions = useMeasured(shown.run.id, { kind: 'regions', ball, withPressure: isPressure });
  const text = (value = NaN): string => {
    const inUnit = value * FIELDS[field].factor;
    return field.endsWith('Pressure') && Number.isFinite(value) ? inUnit.toFixed(2) : significant(inUnit);
  };
  return (
    <>
      <Hint>
        {titleOf(field)} over parts of the wall, weighted by area{isPressure && ', and averaged over the heartbeat'}. It
        follows the index that colours the wall.
      </Hint>
      <Awaited loaded={regions} what="the regions">
        {(loaded) => (
          <NumberTable
            label="Regions"
            columns={['Region', 'mm²', ...Object.values(STATISTICS)]}
            rows={loaded.map(({ name, area_mm2, fields }) => [
              name,
              significant(area_mm2),
              ...Object.keys(STATISTICS).map((key) => text(fields[field]?.[key as keyof typeof STATISTICS])),
            ])}
          />
        )}
      </Awaited>
      <Group gap="xs">
        <ToolButton tool="ball">Ball around a click</ToolButton>
        {!ball && (
          <Button
            size="xs"
            variant="subtle"
            onClick={() => changeView({ ball: ballAt(placeOfInterest(shown), shown) })}
          >
            Ball by coordinates
          </Button>
        )}
        {ball && <CloseButton ml="auto" aria-label="Remove the ball" onClick={() => changeView({ ball: undefined })} />}
      </Group>
      {ball && (
        <Group gap={6} align="start" wrap="nowrap">
          <PointFields
            name="Ball"
            point={ball.center}
            onChange={(center) => changeView({ ball: { ...ball, center } })}
          />
          <NumberField
            label="Radius (mm)"
            value={String(ball.radius_mm)}
            refuse={(radius) => radius <= 0 && 'Must be above 0.'}
            onChange={(radius_mm) => changeView({ ball: { ...ball, radius_mm } })}
          />
        </Group>
      )}
    </>
  );
}
