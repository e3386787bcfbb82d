import { Anchor, Badge, Button, Table } from '@mantine/core';
import type { ReactElement } from 'react';
import { isUnderWay, type BatchView } from '../../app/model/batch.ts';
import { settingColumns } from '../../app/model/sweep.ts';
import { StateBadges } from '../library/parts.tsx';
import { caseLink } from '../state/route.ts';

type Row = BatchView['rows'][number];

function State({ row: { state, worstCheck }, batch }: { row: Row; batch: BatchView }): ReactElement {
  if (state !== 'waiting' && state !== 'queued')
    return <StateBadges state={state} worstCheck={worstCheck ?? null} hasFlow isOutdated={false} />;
  const waiting = batch.isActive && !batch.problem ? (batch.slurm ? 'Being sent' : 'Waiting') : 'Not run';
  return (
    <Badge variant="dot" color="gray.6" tt="none" fw={500} miw="max-content">
      {state === 'queued' ? 'Queued' : waiting}
    </Badge>
  );
}

export function BatchRows({ batch, onCancel }: { batch: BatchView; onCancel: (caseId: string) => void }): ReactElement {
  const fields = settingColumns(batch.rows);
  return (
    <Table verticalSpacing={4} tabularNums aria-label="Runs">
      <Table.Thead>
        <Table.Tr>
          {['Case', ...fields, 'State', 'Notes', ...(batch.slurm ? ['Job'] : [])].map((title) => (
            <Table.Th key={title} fz="xs">
              {title}
            </Table.Th>
          ))}
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody style={{ overflowWrap: 'anywhere' }}>
        {batch.rows.map((row, at) => (
          <Table.Tr key={row.caseId ?? at}>
            <Table.Td w="28%">
              {row.caseId ? (
                <Anchor size="sm" href={caseLink(row.caseId, row.state === 'done' ? 'result' : 'scan')}>
                  {row.name}
                </Anchor>
              ) : (
                row.name
              )}
            </Table.Td>
            {fields.map((field) => (
              <Table.Td key={field} w={150}>
                {row.settings?.[field]}
              </Table.Td>
            ))}
            <Table.Td w={180}>
              <State {...{ row, batch }} />
            </Table.Td>
            <Table.Td fz="xs" style={{ whiteSpace: 'pre-line' }}>
              {row.message}
            </Table.Td>
            {batch.slurm && (
              <Table.Td w={170} fz="xs">
                {row.job}
                {isUnderWay(row) && (
                  <Button
                    ml="xs"
                    size="compact-xs"
                    variant="default"
                    aria-label={`Cancel the job of ${row.name}`}
                    onClick={() => onCancel(row.caseId!)}
                  >
                    Cancel
                  </Button>
                )}
              </Table.Td>
            )}
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}
