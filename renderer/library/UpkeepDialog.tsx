import { Button, Divider, Group, List, Modal, Stack, Text, TextInput } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { describeCheck, describeRestore } from '../../app/model/library-upkeep.ts';
import { Problem } from '../components/Problem.tsx';
import { Hint } from '../components/Section.tsx';
import { api, json } from '../state/client.ts';
import { useHost } from '../state/host.ts';
import { useAction } from '../state/use-action.ts';
import { refreshLibrary } from './library-store.ts';

const MOST_SHOWN = 20;

interface Outcome {
  text: string;
  findings: { kind: string; message: string }[];
}

const TASKS = {
  async Check(): Promise<Outcome> {
    const report = await json(api.library.check.$get());
    return { ...report, text: describeCheck(report) };
  },
  async Repair(): Promise<Outcome> {
    const report = await json(api.library.repair.$post());
    return { ...report, text: describeCheck(report) };
  },
  async 'Back up'(path: string): Promise<Outcome> {
    const report = await json(api.library.backup.$post({ json: { path } }));
    return { ...report, text: `Backed up to ${report.path}. ${describeCheck(report)}` };
  },
  async Restore(path: string): Promise<Outcome> {
    const restored = await json(api.library.restore.$post({ json: { path } }));
    return { ...restored, text: describeRestore(restored) };
  },
};

function Result({ text, findings }: Outcome): ReactElement {
  return (
    <Stack gap="xs" role="status" style={{ overflowWrap: 'anywhere' }}>
      <Divider />
      <Text size="sm" fw={600}>
        {text}
      </Text>
      {findings.length > 0 && (
        <List size="xs">
          {findings.slice(0, MOST_SHOWN).map(({ message }, index) => (
            <List.Item key={index}>{message}</List.Item>
          ))}
        </List>
      )}
    </Stack>
  );
}

export function UpkeepDialog({ onClose }: { onClose: () => void }): ReactElement {
  const hasDialogs = useHost((host) => host.hasDialogs);
  const { busy, error, perform } = useAction();
  const [path, setPath] = useState('');
  const [task, setTask] = useState<keyof typeof TASKS>();
  const [outcome, setOutcome] = useState<Outcome>();
  function begin(chosen: keyof typeof TASKS): void {
    setTask(chosen);
    setOutcome(undefined);
    perform(() => TASKS[chosen](path).then(setOutcome).finally(refreshLibrary));
  }
  const button = (name: keyof typeof TASKS, isReady: boolean): ReactElement => (
    <Button variant="default" disabled={busy || !isReady} loading={busy && task === name} onClick={() => begin(name)}>
      {name}
    </Button>
  );
  function browse(): void {
    setTask(undefined);
    perform(async () => setPath((await json(api.pick.$post({ json: { kind: 'folder' } }))).path ?? path));
  }
  const isReparable = task === 'Check' && Boolean(outcome?.findings.some(({ kind }) => kind !== 'records'));

  return (
    <Modal opened onClose={onClose} title="Check and back up" size="lg">
      <Stack gap="sm">
        <Group gap="xs">
          {button('Check', true)}
          {button('Repair', isReparable)}
        </Group>
        <Hint>
          Check reads the records, and looks for every file that they name. Repair sets stray and damaged files aside,
          and drops the cases whose folders are gone.
        </Hint>
        <Divider />
        <Group gap="xs" align="end">
          <TextInput
            flex={1}
            label="Folder of the backup"
            placeholder="Its full path"
            value={path}
            onChange={(event) => setPath(event.currentTarget.value)}
          />
          {hasDialogs && (
            <Button variant="default" disabled={busy} onClick={browse}>
              Browse
            </Button>
          )}
          {button('Back up', path.trim() !== '')}
          {button('Restore', path.trim() !== '')}
        </Group>
        <Hint>
          A backup identifies the patients, and is not encrypted. Restore brings back the cases that this library lacks,
          deleted ones too, and changes none that it has.
        </Hint>
        <Problem title="That did not work" message={error} />
        {outcome && <Result {...outcome} />}
      </Stack>
    </Modal>
  );
}
