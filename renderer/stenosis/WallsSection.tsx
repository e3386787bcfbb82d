import { NativeSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Summary } from '../../app/model/summary.ts';
import { Hint, Section } from '../components/Section.tsx';
import { NumberField, QuantityField } from '../setup/fields.tsx';
import { Pairs } from '../setup/sections.tsx';
import { edit, useCase } from '../state/open-case.ts';
import { NewRegion } from './NewRegion.tsx';
import { RegionCard, RegionCards } from './RegionCard.tsx';
import { describeRegion, FIRST_SLIP, regionName, WALL_CONDITIONS, wallsOf, type WrittenWall } from './walls.ts';

export const WALLS_TITLE = 'Wall conditions';

const SLIPS = [
  { value: 'none', label: 'No slip' },
  { value: 'slip', label: 'By its coefficient' },
  { value: 'slipRatio', label: 'By a slip ratio' },
];

function ConditionFields({ field, wall }: { field: string; wall: WrittenWall }): ReactElement {
  const keys = Object.keys(FIRST_SLIP) as (keyof typeof FIRST_SLIP)[];
  const given = keys.find((key) => wall[key] !== undefined);
  const choose = (chosen: string): void =>
    edit(Object.fromEntries(keys.map((key) => [`${field}.${key}`, key === chosen ? FIRST_SLIP[key] : undefined])));
  return (
    <Pairs>
      <NativeSelect label="Slip" data={SLIPS} value={given ?? 'none'} onChange={({ target }) => choose(target.value)} />
      {given === 'slip' && (
        <QuantityField field={`${field}.slip`} label="Slip coefficient Cτ" kind="slip coefficient" required />
      )}
      {given === 'slipRatio' && <NumberField field={`${field}.slipRatio`} label="Wall over peak speed" required />}
      {!given && <div />}
      <QuantityField
        field={`${field}.penetration`}
        label="Penetration Cn"
        kind="slip coefficient"
        placeholder="No leak; or 1e6 Pa s/m"
        sets={(value) => ({
          [`${field}.penetration`]: value,
          ...(!value && { [`${field}.outerPressure`]: undefined }),
        })}
      />
      {wall.penetration !== undefined && (
        <QuantityField field={`${field}.outerPressure`} label="Outer pressure" kind="pressure" placeholder="0 Pa" />
      )}
    </Pairs>
  );
}

/** `summary` is that of the anatomy on show. */
export function WallsSection({ summary }: { summary?: Summary }): ReactElement {
  const { document } = useCase();
  const walls = wallsOf(document);
  const note = ['No slip, no leak', '1 region'][walls.length] ?? `${walls.length} regions`;
  return (
    <Section title={WALLS_TITLE} note={note}>
      <RegionCards>
        {walls.map((wall, entry) => (
          <RegionCard
            key={entry}
            {...{ entry, summary }}
            list={WALL_CONDITIONS}
            title={regionName(entry)}
            note={describeRegion(document, wall.region)}
            onRemove={() => edit({ walls: walls.toSpliced(entry, 1) })}
          >
            <ConditionFields field={`walls[${entry}]`} wall={wall} />
          </RegionCard>
        ))}
      </RegionCards>
      {walls.length > 0 && (
        <Hint>
          A lower coefficient means more slip, or more leak.
          {walls.length > 1 && ' Where regions overlap, what the later one gives holds.'}
        </Hint>
      )}
      <NewRegion list={WALL_CONDITIONS} summary={summary} />
    </Section>
  );
}
