import { Button, Group, Modal, Radio, SimpleGrid, Stack, TextInput } from '@mantine/core';
import { useState, type ReactElement, type ReactNode } from 'react';
import { FACE_NOTICE } from '../../app/model/archive.ts';
import { DEFAULT_REMOTE_FOLDER, parseSlurmSettings, type SlurmSettings } from '../../app/model/slurm.ts';
import { Problem } from '../components/Problem.tsx';
import { Hint } from '../components/Section.tsx';
import { refreshLibrary, showInLibrary } from '../library/library-store.ts';
import { watchQueue } from '../run/queue-store.ts';
import { api, json } from '../state/client.ts';
import { goTo, LIBRARY_LINK } from '../state/route.ts';
import { useAction } from '../state/use-action.ts';
import { useLoaded } from '../state/use-loaded.ts';

const THE_CLUSTERS = 'The cluster’s default';

const SETTINGS: Record<keyof SlurmSettings, [label: string, ifEmpty: string]> = {
  ssh: ['Login node (ssh)', 'This computer'],
  partition: ['Partition', THE_CLUSTERS],
  account: ['Account', THE_CLUSTERS],
  time: ['Time limit (H:MM:SS)', THE_CLUSTERS],
  cores: ['Cores a run', '1'],
  memory: ['Memory, such as 16G', THE_CLUSTERS],
  folder: ['Remote folder', `~/${DEFAULT_REMOTE_FOLDER}`],
  command: ['Remote command', 'hemodesk'],
  ranks: ['Ranks, with PETSc', 'As many as cores'],
};

type Typed = Partial<Record<keyof SlurmSettings, string | number>>;

function settingsOf(typed: Typed): SlurmSettings {
  const given = Object.entries(typed)
    .filter(([, text]) => String(text).trim() !== '')
    .map(([key, text]) => [key, key === 'cores' || key === 'ranks' ? Number(text) : text]);
  return parseSlurmSettings(Object.fromEntries(given), (key) => SETTINGS[key][0]);
}

interface Props {
  title: string;
  /** Makes Slurm the first choice. If it is empty, the settings are those of the latest batch. */
  slurm?: SlurmSettings;
  isReady?: boolean;
  onStart: (slurm?: SlurmSettings) => Promise<unknown>;
  onClose: () => void;
  children?: ReactNode;
}

/** Asks where some runs are to go, starts them, and turns to the list of batches. */
export function StartDialog({ title, slurm, isReady = true, onStart, onClose, children }: Props): ReactElement {
  const [isOnSlurm, setIsOnSlurm] = useState(slurm !== undefined);
  const [edits, setEdits] = useState<Typed>({});
  const latest = useLoaded(() => json(api.batches.$get()), []).value?.find((batch) => batch.slurm)?.slurm;
  const typed: Typed = { ...(Object.keys(slurm ?? {}).length > 0 ? slurm : latest), ...edits };
  const { busy, error, perform } = useAction();

  async function start(): Promise<void> {
    await onStart(isOnSlurm ? settingsOf(typed) : undefined);
    onClose();
    showInLibrary({ tab: 'batches' });
    refreshLibrary();
    void watchQueue();
    goTo(LIBRARY_LINK);
  }

  return (
    <Modal opened onClose={() => busy || onClose()} title={title} size={640}>
      <Stack gap="sm">
        {children}
        <Radio.Group label="Where" value={String(isOnSlurm)} onChange={(value) => setIsOnSlurm(value === 'true')}>
          <Group mt={4}>
            <Radio value="false" label="This computer, one run at a time" />
            <Radio value="true" label="A Slurm cluster" />
          </Group>
        </Radio.Group>
        {isOnSlurm && (
          <>
            <SimpleGrid cols={3} spacing="xs" verticalSpacing={6}>
              {Object.entries(SETTINGS).map(([key, [label, ifEmpty]]) => (
                <TextInput
                  key={key}
                  label={label}
                  placeholder={key === 'command' && !typed.ssh ? 'This Hemodesk' : ifEmpty}
                  spellCheck={false}
                  value={typed[key as keyof Typed] ?? ''}
                  onChange={({ target }) => setEdits({ ...edits, [key]: target.value })}
                />
              ))}
            </SimpleGrid>
            <Hint>
              Hemodesk uses your own ssh set-up, and asks for no password. Cases are sent de-identified. {FACE_NOTICE}{' '}
              Once the jobs are queued you can close the app: it collects them when it is next open.
            </Hint>
          </>
        )}
        <Problem title="Could not start" message={error} />
        <Group justify="end" gap="xs">
          <Button variant="default" disabled={busy} onClick={onClose}>
            Cancel
          </Button>
          <Button loading={busy} disabled={!isReady} onClick={() => perform(start)}>
            {isOnSlurm ? 'Submit' : 'Start'}
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}
