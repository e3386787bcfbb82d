import { Button, Checkbox, Group, Paper, Stack, Text } from '@mantine/core';
import { useEffect, useState, type ReactElement } from 'react';
import { isUnderWay, tally, type BatchView } from '../../app/model/batch.ts';
import { Awaited } from '../components/Awaited.tsx';
import { Empty } from '../components/Empty.tsx';
import { dateAndTime } from '../components/format.ts';
import { Problem } from '../components/Problem.tsx';
import { Hint } from '../components/Section.tsx';
import { DeleteDialog } from '../library/DeleteDialog.tsx';
import { refreshLibrary, useListed } from '../library/library-store.ts';
import { api, json } from '../state/client.ts';
import { useAction } from '../state/use-action.ts';
import { BatchRows } from './BatchRows.tsx';
import { StartDialog } from './StartDialog.tsx';

const REFRESH_MS = 1000;
const routes = api.batches[':id'];

function RemoveDialog({
  batch: { id, hasRemoteFiles },
  onClose,
}: {
  batch: BatchView;
  onClose: () => void;
}): ReactElement {
  const [leaves, setLeaves] = useState(false);
  const remove = (): Promise<unknown> => routes.$delete({ param: { id }, query: leaves ? { cluster: 'leave' } : {} });
  const choice = hasRemoteFiles && (
    <Checkbox
      label="Leave the cluster as it is, as when it can no longer be reached"
      checked={leaves}
      onChange={({ target }) => setLeaves(target.checked)}
    />
  );
  return (
    <DeleteDialog title="Remove this batch?" choice={choice} onDelete={remove} onClose={onClose}>
      This deletes the batch’s table{hasRemoteFiles && ', and its inputs and checkpoints on the cluster'}. Its cases and
      their results stay in the library.
    </DeleteDialog>
  );
}

function BatchCard({ batch }: { batch: BatchView }): ReactElement {
  const { id, createdAt, slurm, isActive, problem, rows } = batch;
  const [dialog, setDialog] = useState<'resume' | 'remove'>();
  const { busy, error, perform } = useAction();
  const [param, close] = [{ id }, (): void => setDialog(undefined)];
  const change = (work: Promise<unknown>): void => perform(() => work.then(refreshLibrary));
  const cancel = (cases?: string[]): void => change(routes.cancel.$post({ param, json: { cases } }));
  const hasJobs = slurm && rows.some(isUnderWay);
  const isSending = isActive && !problem && rows.some(({ state }) => state === 'waiting');
  const canResume = rows.some((row) => row.caseId && row.state !== 'done' && !isUnderWay(row));
  const title = `${dateAndTime(createdAt)}, on ${slurm ? `Slurm${slurm.ssh ? ` at ${slurm.ssh}` : ''}` : 'this computer'}`;
  const button = (label: string, onClick: () => void): ReactElement => (
    <Button size="xs" variant="default" disabled={busy} onClick={onClick}>
      {label}
    </Button>
  );
  return (
    <Paper withBorder p="xs" component={Stack} gap="xs" flex="none" role="group" aria-label={title}>
      <Group gap="xs">
        <Text size="sm" fw={600}>
          {title}
        </Text>
        <Text size="sm" mr="auto" role="status">
          {tally(rows)}
        </Text>
        {hasJobs && !isActive && button('Look again', () => change(routes.watch.$post({ param })))}
        {canResume && (!isActive || (slurm && !isSending)) && button('Resume', () => setDialog('resume'))}
        {(isActive || hasJobs) && button('Cancel all', () => cancel())}
        <Button
          component="a"
          size="xs"
          variant="default"
          download="results.csv"
          href={`/api/batches/${id}/results.csv`}
        >
          Save as CSV
        </Button>
        {!isActive && button('Remove', () => setDialog('remove'))}
      </Group>
      <Problem title="The batch was held up" message={problem} />
      <Problem title="That could not be done" message={error} />
      <BatchRows batch={batch} onCancel={(caseId) => cancel([caseId])} />
      {dialog === 'resume' && (
        <StartDialog
          title="Resume this batch"
          slurm={slurm}
          onStart={(place) => routes.resume.$post({ param, json: { slurm: place } })}
          onClose={close}
        >
          <Hint>
            Each run that did not finish starts again. In the same place, it goes on from its last checkpoint.
          </Hint>
        </StartDialog>
      )}
      {dialog === 'remove' && <RemoveDialog batch={batch} onClose={close} />}
    </Paper>
  );
}

export function BatchesTab(): ReactElement {
  const listed = useListed(() => json(api.batches.$get()), []);
  useEffect(() => {
    const timer = listed.value?.some(({ isActive }) => isActive) ? setTimeout(refreshLibrary, REFRESH_MS) : undefined;
    return () => clearTimeout(timer);
  }, [listed]);
  return (
    <Awaited loaded={listed} what="the batches">
      {(batches) =>
        batches.length === 0 ? (
          <Empty
            title="No batches yet"
            advice="New batch runs many cases. To sweep a case’s settings, or run it on a cluster, open it and use the menu beside Run."
          />
        ) : (
          <Stack gap="xs" className="library-rows">
            {batches.map((batch) => (
              <BatchCard key={batch.id} batch={batch} />
            ))}
          </Stack>
        )
      }
    </Awaited>
  );
}
