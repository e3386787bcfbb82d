import { Button, Group, Radio, Stack, TextInput } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { useState, type ReactElement } from 'react';
import type { Origin } from '../../app/api/types.ts';
import { counted } from '../../app/model/library-upkeep.ts';
import { ChooseFiles } from '../components/ChooseFiles.tsx';
import { Problem } from '../components/Problem.tsx';
import { Hint } from '../components/Section.tsx';
import { useCaseQuery } from '../library/library-store.ts';
import { api, json, release } from '../state/client.ts';
import { useAction } from '../state/use-action.ts';
import { useLoaded } from '../state/use-loaded.ts';
import { StartDialog } from './StartDialog.tsx';

function NewBatchDialog({ onClose }: { onClose: () => void }): ReactElement {
  const query = useCaseQuery();
  const rows = useLoaded(() => json(api.library.cases.$post({ json: query })), []).value?.rows ?? [];
  const cases = query.inTrash ? [] : [...new Set(rows.map(({ id }) => id))];
  const [kind, setKind] = useState('folder');
  const [origin, setOrigin] = useState<Origin>({ path: '' });
  const choosing = useAction();
  const choose = (chosen: Origin): void => (release(origin), setOrigin(chosen));
  return (
    <StartDialog
      title="Run many cases"
      isReady={kind === 'listed' || (!choosing.busy && ('upload' in origin || origin.path.trim() !== ''))}
      onStart={(slurm) => api.batches.$post({ json: { of: kind === 'listed' ? { cases } : origin, slurm } })}
      onClose={() => (release(origin), onClose())}
    >
      <Radio.Group label="What" value={kind} onChange={setKind}>
        <Stack gap={6} mt={4}>
          <Radio value="folder" label="A folder of case files" />
          <Radio
            value="listed"
            disabled={cases.length === 0}
            label={`The library’s cases that pass the search and filters (${counted(cases.length, 'case')})`}
          />
        </Stack>
      </Radio.Group>
      {kind === 'folder' && (
        <>
          <Group gap="xs" align="end">
            <TextInput
              flex={1}
              label="Path of the folder"
              placeholder={'upload' in origin ? 'The chosen folder' : undefined}
              value={'path' in origin ? origin.path : ''}
              onChange={({ target }) => choose({ path: target.value })}
            />
            <ChooseFiles
              kind="folder"
              size="xs"
              variant="default"
              loading={choosing.busy}
              onChoose={(chosen) => choosing.perform(() => chosen.then(choose))}
            >
              Choose a folder
            </ChooseFiles>
          </Group>
          <Hint>Its cases are first copied into the library, which takes a few seconds for each scan.</Hint>
          <Problem title="Could not read the folder" message={choosing.error} />
        </>
      )}
    </StartDialog>
  );
}

export function NewBatch(): ReactElement {
  const [isOpen, { open, close }] = useDisclosure();
  return (
    <>
      <Button variant="default" onClick={open}>
        New batch
      </Button>
      {isOpen && <NewBatchDialog onClose={close} />}
    </>
  );
}
