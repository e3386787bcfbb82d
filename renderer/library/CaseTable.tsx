import { Anchor, Badge, Group, Paper, Table, UnstyledButton, VisuallyHidden } from '@mantine/core';
import { useEffect, type ReactElement, type ReactNode } from 'react';
import { labelOfIndex, partOfIndex } from '../../app/model/library-indices.ts';
import { readableName, type CaseQuery, type CaseRow } from '../../app/model/library-query.ts';
import { settingColumns, sweepTag, sweptFields } from '../../app/model/sweep.ts';
import { indicesAmong } from '../../app/model/swept-numbers.ts';
import { Awaited } from '../components/Awaited.tsx';
import { Empty } from '../components/Empty.tsx';
import { dateAndTime, significant } from '../components/format.ts';
import { Hint } from '../components/Section.tsx';
import { api, json } from '../state/client.ts';
import { caseLink } from '../state/route.ts';
import { PAGE_ROWS, refreshLibrary, showInLibrary, useCaseQuery, useLibrary, useListed } from './library-store.ts';
import { Pages, StateBadges, Thumbnail } from './parts.tsx';

const REFRESH_MS = 2000;

interface Props {
  columns: string[];
  /** What can be done with a row. Without it the table is a cohort's: dense, and with no pictures. */
  actions?: (row: CaseRow) => ReactNode;
}

export const linkOf = ({ id, hasFlow }: CaseRow): string => caseLink(id, hasFlow ? 'result' : 'scan');

export const titleOf = ({ name, aneurysm, kidney }: CaseRow): string =>
  [name, aneurysm && `aneurysm ${aneurysm}`, kidney && `kidney ${kidney}`].filter(Boolean).join(', ');

/** The chosen columns, and the indices that the list is filtered or sorted by. */
export function withColumns(query: CaseQuery, chosen: string[]): CaseQuery & { columns: string[] } {
  const sorted = indicesAmong([query.sort!.by]).filter((key) => !['name', 'patient', 'updated'].includes(key));
  return {
    ...query,
    columns: [...new Set([...chosen, ...(query.filters ?? []).map(({ index }) => index), ...sorted])],
  };
}

function SortingHeader({ by, title, isNumber }: { by: string; title: string; isNumber?: boolean }): ReactElement {
  const sort = useLibrary((view) => view.sort);
  const isSorted = sort.by === by;
  const descending = isSorted ? !sort.descending : isNumber;
  return (
    <Table.Th
      ta={isNumber ? 'right' : undefined}
      aria-sort={isSorted ? (sort.descending ? 'descending' : 'ascending') : undefined}
    >
      <UnstyledButton
        fz="xs"
        fw={700}
        ta="inherit"
        mih={24}
        onClick={() => showInLibrary({ sort: { by, descending } })}
      >
        {title}
        <span aria-hidden>{isSorted && (sort.descending ? '\u00a0↓' : '\u00a0↑')}</span>
      </UnstyledButton>
    </Table.Th>
  );
}

function Row({ row, fields, actions }: { row: CaseRow; fields: string[] } & Pick<Props, 'actions'>): ReactElement {
  return (
    <Table.Tr>
      <Table.Td miw={230} maw={400} style={{ overflowWrap: 'anywhere' }}>
        <Group gap="sm" wrap="nowrap">
          {actions && <Thumbnail runId={row.hasThumbnail && row.runId} />}
          <div>
            <Anchor href={linkOf(row)} size="sm" fw={600}>
              {titleOf(row)}
            </Anchor>
            {actions && (
              <Group gap={4}>
                {row.patientName && <Hint>{readableName(row.patientName)}</Hint>}
                {row.tags.map((tag) => (
                  <Badge key={tag} size="sm" variant="default" tt="none" fw={500}>
                    {tag}
                  </Badge>
                ))}
              </Group>
            )}
          </div>
        </Group>
      </Table.Td>
      <Table.Td>
        <StateBadges {...row} />
      </Table.Td>
      {fields.map((field) => (
        <Table.Td key={field} miw={80} style={{ overflowWrap: 'anywhere' }}>
          {row.settings?.[field]}
        </Table.Td>
      ))}
      {row.values.map((value, column) => (
        <Table.Td key={column} ta="right">
          {significant(value ?? NaN)}
        </Table.Td>
      ))}
      {actions && (
        <>
          <Table.Td ta="right" fz="xs" c="dimmed">
            {dateAndTime(row.updatedAt)}
          </Table.Td>
          <Table.Td ta="right">{actions(row)}</Table.Td>
        </>
      )}
    </Table.Tr>
  );
}

/** One page of the cases that pass the filters, fetched again while any of them is running. */
export function CaseTable({ columns: chosen, actions }: Props): ReactElement {
  const page = useLibrary((view) => view.page);
  const query = { ...withColumns(useCaseQuery(), chosen), offset: (page - 1) * PAGE_ROWS, limit: PAGE_ROWS };
  const listed = useListed(
    async () => ({ ...query, ...(await json(api.library.cases.$post({ json: query }))) }),
    [JSON.stringify(query)],
  );
  useEffect(() => {
    const timer = listed.value?.rows.some(({ state }) => state === 'running')
      ? setTimeout(refreshLibrary, REFRESH_MS)
      : undefined;
    return () => clearTimeout(timer);
  }, [listed]);

  const fields = [
    ...new Set([...(actions ? [] : settingColumns(listed.value?.rows ?? [])), ...sweptFields([query.sort!.by])]),
  ];

  return (
    <Paper withBorder className="library-list">
      <Awaited loaded={listed} what="the cases">
        {({ total, rows, columns, offset }) =>
          total === 0 ? (
            query.inTrash && !query.text ? (
              <Empty
                title="The trash is empty"
                advice="A case that you move here can be restored until the trash is emptied."
              />
            ) : (
              <Empty title="No case matches" advice="Change the search, or clear the filters." />
            )
          ) : (
            <>
              <div className="library-rows" key={offset}>
                <Table
                  stickyHeader
                  highlightOnHover
                  horizontalSpacing="sm"
                  verticalSpacing={5}
                  tabularNums
                  aria-label="Cases"
                >
                  <Table.Thead>
                    <Table.Tr>
                      <SortingHeader by="name" title="Case" />
                      <Table.Th fz="xs">State</Table.Th>
                      {fields.map((field) => (
                        <SortingHeader key={field} by={sweepTag(field)} title={field} />
                      ))}
                      {columns.map((key) => (
                        <SortingHeader key={key} by={key} title={labelOfIndex(key)} isNumber />
                      ))}
                      {actions && (
                        <>
                          <SortingHeader by="updated" title="Changed" isNumber />
                          <Table.Th>
                            <VisuallyHidden>Actions</VisuallyHidden>
                          </Table.Th>
                        </>
                      )}
                    </Table.Tr>
                  </Table.Thead>
                  <Table.Tbody>
                    {rows.map((row) => (
                      <Row key={`${row.id} ${row.aneurysm} ${row.kidney}`} {...{ row, fields, actions }} />
                    ))}
                  </Table.Tbody>
                </Table>
              </div>
              <Pages total={total} noun={columns.some(partOfIndex) ? 'row' : 'case'} />
            </>
          )
        }
      </Awaited>
    </Paper>
  );
}
