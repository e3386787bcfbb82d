import { NativeSelect, Stack, Text, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { useState, type ReactElement } from 'react';
import { CheckList } from '../components/CheckList.tsx';
import { dateAndTime } from '../components/format.ts';
import { Problem } from '../components/Problem.tsx';
import { Hint } from '../components/Section.tsx';
import { api, json } from '../state/client.ts';
import { useCase } from '../state/open-case.ts';
import { useLoaded } from '../state/use-loaded.ts';
import { differingFigures, differingSettings } from './differences.ts';
import { NumberTable } from './NumberTable.tsx';
import { runChoices } from './run-choices.ts';
import { hasFlow, type ShownRun, type ShownRuns } from './shown-run.ts';
import { changeView, useView } from './view-store.ts';

const MOST_SETTINGS = 30;

function OtherRun({ runs: [first, second] }: { runs: ShownRuns }): ReactElement {
  const detail = useCase();
  const chosen = useView(({ comparedRun }) => comparedRun) ?? '';
  const [typed, setTyped] = useState('');
  const [search] = useDebouncedValue(typed, 200);
  const found = useLoaded(() => json(api['solved-runs'].$get({ query: { search } })), [search]);
  const own = runChoices(detail).filter(({ value }) => value !== first.run.id);
  const kept = second && second.run.caseId !== detail.id ? [{ ...second.run, caseName: second.summary.name }] : [];
  const others = [
    ...kept,
    ...(found.value ?? []).filter(({ id, caseId }) => caseId !== detail.id && id !== second?.run.id),
  ].map(({ id, caseName, createdAt }) => ({ value: id, label: `${caseName} · ${dateAndTime(createdAt)}` }));
  const groups = [
    { group: 'This case', items: own },
    { group: 'Other cases', items: others },
  ].filter(({ items }) => items.length > 0);
  return (
    <>
      <NativeSelect
        label="Compare with"
        data={[{ value: '', label: 'Nothing' }, ...groups]}
        value={chosen}
        onChange={({ target }) => changeView({ comparedRun: target.value || undefined, camera: undefined })}
      />
      {!chosen && (
        <TextInput
          label="Offer only the other cases whose name has"
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
      )}
      <Problem title="Could not list the other cases" message={found.error} />
      {found.value && groups.length === 0 && !search && (
        <Hint>There is no other result yet. Change a setting and run again, or run another case.</Hint>
      )}
    </>
  );
}

function Differences({ a, b }: { a: ShownRun; b: ShownRun }): ReactElement {
  const settings = differingSettings(a.run.document, b.run.document);
  const doubts = b.summary.checks
    .filter(({ level }) => level !== 'ok')
    .map((check) => ({ ...check, message: `B: ${check.message}` }));
  return (
    <>
      <CheckList checks={doubts} />
      <NumberTable
        label="Differences"
        columns={['Figure', 'A', 'B', 'B − A', '%']}
        rows={differingFigures(a.summary, b.summary)}
      />
      {hasFlow(a) && hasFlow(b) && (
        <Hint>Openings in the same place are paired, under A’s names; otherwise they are paired by name.</Hint>
      )}
      <Text size="sm" fw={600}>
        {settings.length > 0 ? 'Settings that differ' : 'The settings are the same'}
      </Text>
      {settings.length > 0 && (
        <NumberTable
          label="Settings that differ"
          columns={['Setting', 'A', 'B']}
          rows={settings.slice(0, MOST_SETTINGS)}
        />
      )}
      {settings.length > MOST_SETTINGS && <Hint>And {settings.length - MOST_SETTINGS} more.</Hint>}
    </>
  );
}

export function ComparePanel({ runs, error }: { runs: ShownRuns; error?: string }): ReactElement {
  const isAwaited = useView(({ comparedRun }) => comparedRun !== undefined && comparedRun !== runs[0].run.id);
  return (
    <Stack gap="xs" p="md" pt="xs">
      <OtherRun runs={runs} />
      <Problem title="Could not show the other run" message={error} />
      {runs[1] ? (
        <Differences a={runs[0]} b={runs[1]} />
      ) : (
        isAwaited &&
        !error && (
          <Text size="sm" role="status">
            Loading the other run…
          </Text>
        )
      )}
    </Stack>
  );
}
