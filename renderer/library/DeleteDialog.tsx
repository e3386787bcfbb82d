import { Button, Group, Modal, Stack, Text } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { Problem } from '../components/Problem.tsx';
import { useAction } from '../state/use-action.ts';
import { refreshLibrary } from './library-store.ts';

interface Props {
  title: string;
  /** What will be deleted. */
  children: ReactNode;
  /** A control that changes what is deleted. */
  choice?: ReactNode;
  onDelete: () => Promise<unknown>;
  onClose: () => void;
}

/** Asks before a deletion that cannot be undone. */
export function DeleteDialog({ title, children, choice, onDelete, onClose }: Props): ReactElement {
  const { busy, error, perform } = useAction();
  return (
    <Modal opened onClose={onClose} title={title}>
      <Stack>
        <Text size="sm">{children}</Text>
        {choice}
        <Problem title="Could not finish deleting" message={error} />
        <Group justify="end" gap="xs">
          <Button variant="default" onClick={onClose}>
            Keep
          </Button>
          <Button
            color="red.9"
            loading={busy}
            onClick={() => perform(() => onDelete().then(onClose).finally(refreshLibrary))}
          >
            Delete for good
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}
