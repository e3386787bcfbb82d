import { Button, CloseButton, ColorSwatch, Group, NativeSelect, Stack, Text } from '@mantine/core';
import { useEffect, useRef, type ReactElement } from 'react';
import type { Summary } from '../../app/model/summary.ts';
import { useStage } from '../anatomy/stage-store.ts';
import { Card, Hint, Section } from '../components/Section.tsx';
import { ChoiceField, NumberField, QuantityField, TextField } from '../setup/fields.tsx';
import { Pairs } from '../setup/sections.tsx';
import { edit, useCase, useOpenCase } from '../state/open-case.ts';
import { NewRegion } from './NewRegion.tsx';
import { describeRegion, FIRST_SLIP, regionColour, regionName, wallsOf, type WrittenWall } from './walls.ts';

export const WALLS_TITLE = 'Wall conditions';

const UNFOLDING_MS = 100;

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

function FaceField({ field, name, faces }: { field: string; name: string; faces?: string[] }): ReactElement {
  if (!faces) return <TextField field={field} label="Face" required />;
  return (
    <ChoiceField
      field={field}
      label="Face"
      options={Object.fromEntries([...faces, name].map((face) => [face, face]))}
    />
  );
}

function WallCard({ entry, summary }: { entry: number; summary?: Summary }): ReactElement {
  const { document } = useCase();
  const walls = wallsOf(document);
  const [wall, field] = [walls[entry], `walls[${entry}]`];
  const problem = useOpenCase(({ problems }) => problems.get(`${field}.region.paint`) ?? problems.get(field));
  function remove(): void {
    useStage.setState({ tool: undefined });
    edit({ walls: walls.toSpliced(entry, 1) });
  }
  const action = (
    <Group gap={6} ml="auto" wrap="nowrap">
      {wall.region?.paint && summary && (
        <Button
          size="compact-xs"
          variant="default"
          onClick={() => useStage.setState({ shown: 'Wall conditions', tool: { kind: 'paint', entry, undo: [] } })}
        >
          Paint more
        </Button>
      )}
      <ColorSwatch size={12} radius={2} withShadow={false} color={`rgb(${regionColour(entry)})`} />
      <CloseButton size="sm" aria-label={`Remove region ${entry + 1}`} onClick={remove} />
    </Group>
  );
  return (
    <Card title={regionName(entry)} note={describeRegion(document, wall.region)} action={action}>
      {wall.region?.name !== undefined && (
        <FaceField field={`${field}.region.name`} name={wall.region.name} faces={summary?.lumen.wallFaces} />
      )}
      <ConditionFields {...{ field, wall }} />
      {problem && (
        <Text size="xs" c="var(--mantine-color-error)">
          {problem}
        </Text>
      )}
    </Card>
  );
}

/** `summary` is that of the anatomy on show. */
export function WallsSection({ summary }: { summary?: Summary }): ReactElement {
  const walls = wallsOf(useCase().document);
  const note = ['No slip, no leak', '1 region'][walls.length] ?? `${walls.length} regions`;
  // A region can be added from the picture or from a stenosis, and its values must then be seen.
  const [cards, listed] = [useRef<HTMLDivElement>(null), useRef(walls.length)];
  useEffect(() => {
    if (walls.length > listed.current)
      setTimeout(() => cards.current?.lastElementChild?.scrollIntoView({ block: 'center' }), UNFOLDING_MS);
    listed.current = walls.length;
  }, [walls.length]);
  return (
    <Section title={WALLS_TITLE} note={note}>
      {walls.length > 0 && (
        <Stack ref={cards} gap="xs">
          {' '}
          {walls.map((_, entry) => (
            <WallCard key={entry} {...{ entry, summary }} />
          ))}
        </Stack>
      )}
      {walls.length > 0 && (
        <Hint>
          A lower coefficient means more slip, or more leak.
          {walls.length > 1 && ' Where regions overlap, what the later one gives holds.'}
        </Hint>
      )}
      <NewRegion summary={summary} />
    </Section>
  );
}
