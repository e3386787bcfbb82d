import { Accordion, Group, Paper, Stack, Text } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';

interface Props {
  title: string;
  /** Shown after the title, also while the section is folded. */
  note?: ReactNode;
  children: ReactNode;
}

/** A section's value in the accordion around it. Ids are made of it, so it has no spaces. */
export const sectionValue = (title: string): string => title.replaceAll(' ', '-');

/** A part of a side panel that folds away. */
export function Section({ title, note, children }: Props): ReactElement {
  return (
    <Accordion.Item value={sectionValue(title)}>
      <Accordion.Control styles={{ label: { padding: '8px 0' } }}>
        <Text span size="sm" fw={600} mr="xs">
          {title}
        </Text>{' '}
        <Text span size="xs" c="dimmed">
          {note}
        </Text>
      </Accordion.Control>
      <Accordion.Panel>
        <Stack gap="xs">{children}</Stack>
      </Accordion.Panel>
    </Accordion.Item>
  );
}

/** Settings that belong together, within a section. `action` sits at the end of its title's line. */
export function Card({ title, note, action, children }: Props & { action?: ReactNode }): ReactElement {
  return (
    <Paper withBorder p="xs" role="group" aria-label={title}>
      <Stack gap={6}>
        <Group gap="xs" wrap="nowrap">
          <Text size="sm" fw={600} truncate>
            {title}
          </Text>
          {note && <Hint>{note}</Hint>}
          {action}
        </Group>
        {children}
      </Stack>
    </Paper>
  );
}

export function Hint({ children }: { children: ReactNode }): ReactElement {
  return (
    <Text size="xs" c="dimmed">
      {children}
    </Text>
  );
}
