import { Table } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';

interface Props {
  label: string;
  /** The first column names a row, and the others hold its numbers. */
  columns: string[];
  rows: ReactNode[][];
}

export function NumberTable({ label, columns, rows }: Props): ReactElement {
  return (
    <Table aria-label={label} fz="xs" verticalSpacing={3} horizontalSpacing={4} tabularNums>
      <Table.Thead>
        <Table.Tr>
          {columns.map((heading, column) => (
            <Table.Th key={column} ta={column ? 'right' : undefined}>
              {heading}
            </Table.Th>
          ))}
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {rows.map((cells, row) => (
          <Table.Tr key={row}>
            {cells.map((text, column) => (
              <Table.Td
                key={column}
                ta={column ? 'right' : undefined}
                style={{ overflowWrap: column ? undefined : 'anywhere' }}
              >
                {text}
              </Table.Td>
            ))}
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}
