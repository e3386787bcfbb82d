import { Button, Group, MultiSelect, NativeSelect, Paper, Stack } from '@mantine/core';
import type { ReactElement } from 'react';
import { sweepTag, sweptFields } from '../../app/model/sweep.ts';
import { alongAxes, indicesAmong } from '../../app/model/swept-numbers.ts';
import { Awaited } from '../components/Awaited.tsx';
import { api, json } from '../state/client.ts';
import { CaseTable, withColumns } from './CaseTable.tsx';
import { Filters } from './Filters.tsx';
import { showInLibrary, useCaseQuery, useLibrary, useListed } from './library-store.ts';
import { INDEX_CHOICES } from './parts.tsx';
import { Scatter } from './Scatter.tsx';

function CohortPlot({ tags }: { tags: string[] }): ReactElement {
  const axes = useLibrary((view) => view.axes);
  const query = { ...useCaseQuery(), sort: { by: 'name' }, columns: indicesAmong(axes) };
  const items = sweptFields([...new Set([...tags, ...axes])]).map((label) => ({ value: sweepTag(label), label }));
  const choices = items.length > 0 ? [{ group: 'Swept settings', items }, ...INDEX_CHOICES] : INDEX_CHOICES;
  const listed = useListed(
    async () => alongAxes(axes, (await json(api.library.cases.$post({ json: query }))).rows),
    [JSON.stringify([query, axes])],
  );
  return (
    <Paper withBorder p="xs" w="36%" flex="none" component={Stack} gap={6}>
      <Group grow gap="xs">
        {['Across', 'Up'].map((label, axis) => (
          <NativeSelect
            key={label}
            label={label}
            data={choices}
            value={axes[axis]}
            onChange={({ target }) => useLibrary.setState({ axes: axes.with(axis, target.value) as typeof axes })}
          />
        ))}
      </Group>
      <Awaited loaded={listed} what="the plot">
        {(plotted) => <Scatter {...plotted} />}
      </Awaited>
    </Paper>
  );
}

export function CohortTab({ tags }: { tags: string[] }): ReactElement {
  const columns = useLibrary((view) => view.cohortColumns);
  const query = JSON.stringify(withColumns(useCaseQuery(), columns));
  return (
    <>
      <Filters tags={tags}>
        <Button
          component="a"
          ml="auto"
          size="xs"
          variant="default"
          download="cohort.csv"
          href={`/api/library/cohort.csv?${new URLSearchParams({ query })}`}
        >
          Save as CSV
        </Button>
      </Filters>
      <MultiSelect
        size="xs"
        searchable
        aria-label="Columns"
        placeholder="Add a column"
        nothingFoundMessage="No such index"
        data={INDEX_CHOICES}
        value={columns}
        onChange={(cohortColumns) => showInLibrary({ cohortColumns })}
      />
      <Group gap="xs" align="stretch" wrap="nowrap" flex={1} mih={0}>
        <CaseTable columns={columns} />
        <CohortPlot tags={tags} />
      </Group>
    </>
  );
}
