import { Anchor, Button, Paper, Table, VisuallyHidden } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { readableName, type PatientRow } from '../../app/model/library-query.ts';
import { Awaited } from '../components/Awaited.tsx';
import { Empty } from '../components/Empty.tsx';
import { dateAndTime } from '../components/format.ts';
import { api, json } from '../state/client.ts';
import { DeleteDialog } from './DeleteDialog.tsx';
import { SearchBox } from './Filters.tsx';
import { NO_FILTERS, PAGE_ROWS, showInLibrary, useLibrary, useListed } from './library-store.ts';
import { Pages } from './parts.tsx';

const nameOf = ({ name }: PatientRow): string => readableName(name) || 'No name';

function Row({ patient, onDelete }: { patient: PatientRow; onDelete: () => void }): ReactElement {
  const { id, code, cases, updatedAt } = patient;
  const name = nameOf(patient);
  return (
    <Table.Tr>
      <Table.Td>
        <Anchor
          component="button"
          size="sm"
          fw={600}
          ta="left"
          onClick={() => showInLibrary({ ...NO_FILTERS, tab: 'cases', patient: { id, name } })}
        >
          {name}
        </Anchor>
      </Table.Td>
      <Table.Td>{code ?? '–'}</Table.Td>
      <Table.Td>{cases}</Table.Td>
      <Table.Td>{dateAndTime(updatedAt)}</Table.Td>
      <Table.Td ta="right">
        <Button size="compact-xs" variant="default" aria-label={`Delete ${name}`} onClick={onDelete}>
          Delete
        </Button>
      </Table.Td>
    </Table.Tr>
  );
}

export function PatientsTab(): ReactElement {
  const { text, page } = useLibrary();
  const [chosen, choose] = useState<PatientRow>();
  const listed = useListed(
    () => json(api.library.patients.$post({ json: { text, offset: (page - 1) * PAGE_ROWS, limit: PAGE_ROWS } })),
    [text, page],
  );
  return (
    <>
      <SearchBox hint="Search names and patient IDs" />
      <Paper withBorder className="library-list">
        <Awaited loaded={listed} what="the patients">
          {({ total, rows }) =>
            total === 0 ? (
              <Empty
                title={text ? 'No patient matches' : 'No patients yet'}
                advice="A DICOM scan brings its patient along. Any other case can be given one under “Details and runs”."
              />
            ) : (
              <>
                <div className="library-rows">
                  <Table stickyHeader highlightOnHover horizontalSpacing="sm" aria-label="Patients">
                    <Table.Thead fz="xs">
                      <Table.Tr>
                        {['Patient', 'Patient ID', 'Cases', 'Changed'].map((title) => (
                          <Table.Th key={title}>{title}</Table.Th>
                        ))}
                        <Table.Th>
                          <VisuallyHidden>Actions</VisuallyHidden>
                        </Table.Th>
                      </Table.Tr>
                    </Table.Thead>
                    <Table.Tbody>
                      {rows.map((row) => (
                        <Row key={row.id} patient={row} onDelete={() => choose(row)} />
                      ))}
                    </Table.Tbody>
                  </Table>
                </div>
                <Pages total={total} noun="patient" />
              </>
            )
          }
        </Awaited>
      </Paper>
      {chosen && (
        <DeleteDialog
          title="Delete this patient?"
          onDelete={() =>
            api.patients[':id'].$delete({ param: { id: chosen.id } }).then(() => showInLibrary({ patient: undefined }))
          }
          onClose={() => choose(undefined)}
        >
          This deletes <b>{nameOf(chosen)}</b>
          {chosen.code && ` (${chosen.code})`} for good, with all their cases, results and scans, those in the trash
          too. The files that you opened, your exports and your backups stay where they are.
        </DeleteDialog>
      )}
    </>
  );
}
