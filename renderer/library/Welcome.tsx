import { Paper, SimpleGrid, Stack, Text, Title } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';

function Way({ title, text, children }: { title: string; text: string; children: ReactNode }): ReactElement {
  return (
    <Paper withBorder p="lg" radius="md">
      <Stack gap="xs" h="100%">
        <Title order={3} size="h5">
          {title}
        </Title>
        <Text size="sm" c="dimmed" flex={1} mb="xs">
          {text}
        </Text>
        {children}
      </Stack>
    </Paper>
  );
}

/** An empty library, with its three ways to begin. */
export function Welcome({ dicom, other, example }: Record<'dicom' | 'other' | 'example', ReactNode>): ReactElement {
  return (
    <Stack flex={1} justify="center" align="center" gap="xs" pb={60}>
      <Title order={2} size="h3">
        No cases yet
      </Title>
      <Text size="sm" mb="md">
        Choose a way to begin, or drop a file or folder anywhere on this window.
      </Text>
      <SimpleGrid cols={3} maw={940}>
        <Way title="A patient’s scan" text="Open a CT or MR angiogram, click inside a vessel or a kidney, and run it.">
          {dicom}
        </Way>
        <Way
          title="Any other file"
          text="An image, a surface, a mesh, a case file, or a case that a colleague exported."
        >
          {other}
        </Way>
        <Way title="An example" text="A synthetic case, set up and ready to run.">
          {example}
        </Way>
      </SimpleGrid>
    </Stack>
  );
}
