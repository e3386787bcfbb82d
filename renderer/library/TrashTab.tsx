import { Button, Group } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import type { ReactElement } from 'react';
import type { CaseRow } from '../../app/model/library-query.ts';
import { counted } from '../../app/model/library-upkeep.ts';
import { Problem } from '../components/Problem.tsx';
import { api } from '../state/client.ts';
import { useAction } from '../state/use-action.ts';
import { CaseTable } from './CaseTable.tsx';
import { DeleteDialog } from './DeleteDialog.tsx';
import { SearchBox } from './Filters.tsx';
import { refreshLibrary } from './library-store.ts';

export function TrashTab({ count }: { count: number }): ReactElement {
  const [isAsking, asking] = useDisclosure();
  const restoring = useAction();
  const actions = ({ id, name }: CaseRow): ReactElement => (
    <Button
      size="xs"
      variant="default"
      aria-label={`Restore ${name}`}
      onClick={() =>
        restoring.perform(() =>
          api.cases[':id'].$patch({ param: { id }, json: { inTrash: false } }).then(refreshLibrary),
        )
      }
    >
      Restore
    </Button>
  );
  return (
    <>
      <Group justify="space-between">
        <SearchBox hint="Search the trash" />
        <Button size="xs" variant="default" disabled={count === 0} onClick={asking.open}>
          Empty the trash
        </Button>
      </Group>
      <Problem title="Could not restore it" message={restoring.error} />
      <CaseTable columns={[]} actions={actions} />
      {isAsking && (
        <DeleteDialog title="Empty the trash?" onDelete={() => api.library.trash.$delete()} onClose={asking.close}>
          This deletes {counted(count, 'case')} for good, with all results and the library’s copies of the files. The
          files that you opened stay where they are.
        </DeleteDialog>
      )}
    </>
  );
}
