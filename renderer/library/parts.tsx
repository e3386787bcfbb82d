import { Badge, Group, Pagination, Text } from '@mantine/core';
import { useEffect, type ReactElement } from 'react';
import { LIBRARY_INDICES } from '../../app/model/library-indices.ts';
import { counted } from '../../app/model/library-upkeep.ts';
import { resultUrl } from '../state/client.ts';
import { statesOf, type Standing } from './case-state.ts';
import { PAGE_ROWS, useLibrary } from './library-store.ts';

/** For a list to choose from. */
export const INDEX_CHOICES = [...Map.groupBy(LIBRARY_INDICES, ({ group }) => group)].map(([group, indices]) => ({
  group,
  items: indices.map(({ key, label }) => ({ value: key, label })),
}));

/** An empty frame if there is no run with a picture. */
export function Thumbnail({ runId }: { runId?: string | null | false }): ReactElement {
  if (!runId) return <div className="library-thumbnail" />;
  return <img className="library-thumbnail" src={resultUrl(runId, 'thumbnail.png')} alt="" loading="lazy" />;
}

export function StateBadges(standing: Standing): ReactElement {
  return (
    <Group gap={4}>
      {statesOf(standing).map(({ label, colour }) => (
        <Badge key={label} variant="dot" color={colour} tt="none" fw={500} miw="max-content">
          {label}
        </Badge>
      ))}
    </Group>
  );
}

export function Pages({ total, noun }: { total: number; noun: string }): ReactElement {
  const page = useLibrary((view) => view.page);
  const pages = Math.max(1, Math.ceil(total / PAGE_ROWS));
  const turnTo = (wanted: number): void => useLibrary.setState({ page: wanted });
  useEffect(() => void (page > pages && turnTo(pages)), [page, pages]);
  return (
    <Group justify="space-between" px="md" py={6} mih={40} className="library-pages">
      <Text size="xs" c="dimmed" aria-live="polite">
        {counted(total, noun)}
      </Text>
      <Pagination
        size="sm"
        hideWithOnePage
        total={pages}
        value={page}
        onChange={turnTo}
        getControlProps={(control) => ({ 'aria-label': `${control} page` })}
      />
    </Group>
  );
}
