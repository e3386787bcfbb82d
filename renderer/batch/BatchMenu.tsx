import { ActionIcon, Menu } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { api } from '../state/client.ts';
import { useCase } from '../state/open-case.ts';
import { StartDialog } from './StartDialog.tsx';
import { SweepDialog } from './SweepDialog.tsx';

/** The other ways to run the open case. */
export function BatchMenu({ disabled }: { disabled: boolean }): ReactElement {
  const { id } = useCase();
  const [dialog, setDialog] = useState<'sweep' | 'slurm'>();
  const close = (): void => setDialog(undefined);
  return (
    <>
      <Menu position="top-end" withInitialFocusPlaceholder={false}>
        <Menu.Target>
          <ActionIcon variant="default" size={36} flex="none" disabled={disabled} aria-label="Sweep or submit">
            ⋯
          </ActionIcon>
        </Menu.Target>
        <Menu.Dropdown>
          <Menu.Item onClick={() => setDialog('sweep')}>Sweep settings</Menu.Item>
          <Menu.Item onClick={() => setDialog('slurm')}>Run on a Slurm cluster</Menu.Item>
        </Menu.Dropdown>
      </Menu>
      {dialog === 'sweep' && <SweepDialog onClose={close} />}
      {dialog === 'slurm' && (
        <StartDialog
          title="Run this case"
          slurm={{}}
          onStart={(slurm) => api.batches.$post({ json: { of: { cases: [id] }, slurm } })}
          onClose={close}
        />
      )}
    </>
  );
}
