import { Alert, Checkbox, ColorSwatch, Group, Stack, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { kidneyNotices } from '../../app/model/kidney-indices.ts';
import { VESSEL_KINDS, type VesselKind } from '../../app/model/kidney.ts';
import type { Summary } from '../../app/model/summary.ts';
import type { KeyEntry } from './renal-scene.ts';

export function Swatch({ text, colour }: KeyEntry): ReactElement {
  return (
    <Group gap={6} wrap="nowrap" miw={108}>
      <ColorSwatch size={12} radius={2} flex="none" withShadow={false} color={`rgb(${colour})`} />
      <Text size="xs">{text}</Text>
    </Group>
  );
}

export function ColourKey({ entries }: { entries: KeyEntry[] }): ReactElement {
  return (
    <Stack gap={2}>
      {entries.map(({ text, colour }) => (
        <Swatch key={text} {...{ text, colour }} />
      ))}
    </Stack>
  );
}

/** A notice that does not hold for every kidney names its own. */
function noticesOf({ kidneys = [] }: Summary): string[] {
  const each = kidneys.map(kidneyNotices);
  return each.flatMap((notices, kidney) =>
    notices.map((notice) =>
      each.every((other) => other.includes(notice)) ? notice : `Kidney ${kidney + 1}. ${notice}`,
    ),
  );
}

/** Stays above every picture of vessels that the scan did not show. */
export function SyntheticBanner({ summaries }: { summaries: Summary[] }): ReactElement | null {
  const notices = [...new Set(summaries.flatMap(noticesOf))];
  if (notices.length === 0) return null;
  return (
    <Alert role="note" color="yellow.3" variant="filled" px="xs" py={2} flex={1}>
      <Text size="xs" c="black">
        {notices.join(' ')}
      </Text>
    </Alert>
  );
}

export function VesselChoice({
  hidden,
  onChange,
}: {
  hidden: VesselKind[];
  onChange: (hidden: VesselKind[]) => void;
}): ReactElement[] {
  return VESSEL_KINDS.map((kind) => (
    <Checkbox
      key={kind}
      size="xs"
      label={kind === 'artery' ? 'Artery' : 'Vein'}
      checked={!hidden.includes(kind)}
      onChange={({ target }) => onChange(target.checked ? hidden.filter((other) => other !== kind) : [...hidden, kind])}
    />
  ));
}
