import { Button, CloseButton, ColorSwatch, Group, Stack, Text } from '@mantine/core';
import { useEffect, useRef, type ReactElement, type ReactNode } from 'react';
import type { Summary } from '../../app/model/summary.ts';
import { useStage } from '../anatomy/stage-store.ts';
import { Card } from '../components/Section.tsx';
import { ChoiceField, TextField } from '../setup/fields.tsx';
import { useCase, useOpenCase } from '../state/open-case.ts';
import { regionAt, type RegionList } from './walls.ts';

const UNFOLDING_MS = 100;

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

interface Props {
  list: RegionList;
  entry: number;
  title: string;
  note: string;
  /** Of the anatomy on show. */
  summary?: Summary;
  onRemove: () => void;
  children: ReactNode;
}

/** An entry of a list of regions, around the fields of what holds there. */
export function RegionCard({ list, entry, title, note, summary, onRemove, children }: Props): ReactElement {
  const { document } = useCase();
  const [region, field] = [regionAt(document, list, entry), `${list.field}[${entry}]`];
  const problem = useOpenCase(
    ({ problems }) => problems.get(`${field}.region.paint`) ?? problems.get(`${field}.window`) ?? problems.get(field),
  );
  function remove(): void {
    useStage.setState({ tool: undefined });
    onRemove();
  }
  const action = (
    <Group gap={6} ml="auto" wrap="nowrap">
      {region?.paint && summary && (
        <Button
          size="compact-xs"
          variant="default"
          onClick={() => useStage.setState({ shown: list.picture, tool: { kind: 'paint', entry, undo: [] } })}
        >
          Paint more
        </Button>
      )}
      <ColorSwatch size={12} radius={2} withShadow={false} color={`rgb(${list.entriesOf(document)[entry].colour})`} />
      <CloseButton size="sm" aria-label={`Remove ${list.noun} ${entry + 1}`} onClick={remove} />
    </Group>
  );
  return (
    <Card {...{ title, note, action }}>
      {region?.name !== undefined && (
        <FaceField field={`${field}.region.name`} name={region.name} faces={summary?.lumen.wallFaces} />
      )}
      {children}
      {problem && (
        <Text size="xs" c="var(--mantine-color-error)">
          {problem}
        </Text>
      )}
    </Card>
  );
}

/** Scrolls to a new card: a region can be added from the picture or from a stenosis, and its values must then be seen. */
export function RegionCards({ children }: { children: ReactElement[] }): ReactElement | null {
  const [cards, listed] = [useRef<HTMLDivElement>(null), useRef(children.length)];
  useEffect(() => {
    if (children.length > listed.current)
      setTimeout(() => cards.current?.lastElementChild?.scrollIntoView({ block: 'center' }), UNFOLDING_MS);
    listed.current = children.length;
  }, [children.length]);
  if (children.length === 0) return null;
  return (
    <Stack ref={cards} gap="xs">
      {children}
    </Stack>
  );
}
