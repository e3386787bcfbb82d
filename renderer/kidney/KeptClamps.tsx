import { CloseButton, Group, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { Hint, Section } from '../components/Section.tsx';
import { useCase } from '../state/open-case.ts';
import { kidneysOf } from '../state/study.ts';
import { clampName, type Clamp } from './clamp.ts';
import { clampsOf, keepClamps } from './use-clamps.ts';

interface Props {
  clamps: Clamp[];
  kidneyCount: number;
  /** They are a run's own, and no longer the case's. */
  isFixed?: boolean;
}

export function KeptClamps({ clamps, kidneyCount, isFixed }: Props): ReactElement[] {
  return clamps.map((clamp, place) => (
    <Group key={place} gap="xs" wrap="nowrap">
      <Text size="xs">Kept: {clampName(clamp, kidneyCount)}</Text>
      {!isFixed && (
        <CloseButton
          size="sm"
          ml="auto"
          aria-label={`Release ${clampName(clamp, kidneyCount)}`}
          onClick={() => keepClamps(clamp.kidney, clamps.toSpliced(place, 1))}
        />
      )}
    </Group>
  ));
}

/** In the set-up, since a run is refused for a clamp on a branch that its anatomy lacks. */
export function KeptClampsSection(): ReactElement | null {
  const { document } = useCase();
  const clamps = clampsOf(document);
  if (clamps.length === 0) return null;
  return (
    <Section title="Clamps" note="Chosen in the result">
      <KeptClamps clamps={clamps} kidneyCount={kidneysOf(document).length} />
      <Hint>After a change of the anatomy, a name may stand for another branch, or for none.</Hint>
    </Section>
  );
}
