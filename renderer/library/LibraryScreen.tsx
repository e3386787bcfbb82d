import './library.css';
import { Button, Group, Tabs, Text, Title } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import { useEffect, useState, type ReactElement } from 'react';
import type { ExampleName } from '../../app/model/examples.ts';
import { RESEARCH_NOTICE } from '../../app/model/indices.ts';
import { BatchesTab } from '../batch/BatchesTab.tsx';
import { NewBatch } from '../batch/NewBatch.tsx';
import { Awaited } from '../components/Awaited.tsx';
import { ChooseFiles } from '../components/ChooseFiles.tsx';
import { Problem } from '../components/Problem.tsx';
import { Hint } from '../components/Section.tsx';
import { api, json } from '../state/client.ts';
import { useHost } from '../state/host.ts';
import { caseLink, goTo, LIBRARY_LINK } from '../state/route.ts';
import { useAction } from '../state/use-action.ts';
import { CasesTab } from './CasesTab.tsx';
import { CohortTab } from './CohortTab.tsx';
import { showInLibrary, useLibrary, useListed } from './library-store.ts';
import { ExampleButtons, ExampleMenu } from './Examples.tsx';
import { OpenDialog } from './OpenDialog.tsx';
import { PatientsTab } from './PatientsTab.tsx';
import { TrashTab } from './TrashTab.tsx';
import { UpkeepDialog } from './UpkeepDialog.tsx';
import { useDrop } from './use-drop.ts';
import { useOpening, type Opening } from './use-opening.ts';
import { Welcome } from './Welcome.tsx';

function LibraryTabs({
  tags,
  trashed,
  empty,
}: {
  tags: string[];
  trashed: number;
  empty?: ReactElement;
}): ReactElement {
  const tab = useLibrary((view) => view.tab);
  const tabs = {
    cases: { title: 'Cases', panel: empty ?? <CasesTab tags={tags} /> },
    patients: { title: 'Patients', panel: <PatientsTab /> },
    cohort: { title: 'Cohort', panel: <CohortTab tags={tags} /> },
    batches: { title: 'Batches', panel: <BatchesTab /> },
    trash: { title: trashed > 0 ? `Trash (${trashed})` : 'Trash', panel: <TrashTab count={trashed} /> },
  };
  return (
    <Tabs className="library-tabs" value={tab} onChange={(value) => showInLibrary({ tab: value as typeof tab })}>
      <Tabs.List>
        {Object.entries(tabs).map(([value, { title }]) => (
          <Tabs.Tab key={value} value={value}>
            {title}
          </Tabs.Tab>
        ))}
      </Tabs.List>
      <Tabs.Panel key={tab} value={tab} className="library-panel">
        {tabs[tab].panel}
      </Tabs.Panel>
    </Tabs>
  );
}

/** The desktop asks for the dialog by the address `#/open`, and for a file by `#/open?path=…`. */
function useOpenAddress(onOpen: (path: string | null) => void): void {
  function follow(): void {
    const match = /^#\/open(?:\?(.*))?$/.exec(location.hash);
    if (!match) return;
    location.replace(LIBRARY_LINK);
    onOpen(new URLSearchParams(match[1]).get('path'));
  }
  useEffect(follow, []);
  useWindowEvent('hashchange', follow);
}

export function LibraryScreen(): ReactElement {
  const overview = useListed(() => json(api.library.$get()), []);
  const folder = useHost((host) => host.library);
  const showsBatches = useLibrary((view) => view.tab === 'batches');
  const example = useAction();
  const [chosenExample, setChosenExample] = useState<ExampleName>();
  const opening = useOpening();
  const [hasDialog, setHasDialog] = useState(false);
  const [hasUpkeep, setHasUpkeep] = useState(false);
  const open: Opening['open'] = (origin, how) => {
    setHasDialog(true);
    opening.open(origin, how);
  };
  function closeDialog(): void {
    setHasDialog(false);
    opening.goBack();
  }
  const isDropping = useDrop(opening.busy || opening.question ? undefined : open);
  // Any link can give this address, so nothing is added unasked.
  useOpenAddress((path) => (path ? open(Promise.resolve({ path }), { asksFirst: true }) : setHasDialog(true)));
  function addExample(name: ExampleName): void {
    setChosenExample(name);
    example.perform(async () => goTo(caseLink((await json(api.example.$post({ json: { name } }))).id, 'scan')));
  }

  const examples = { busy: example.busy ? chosenExample : undefined, onChoose: addExample };
  const ways = {
    example: <ExampleButtons {...examples} />,
    other: (
      <Button variant="default" onClick={() => setHasDialog(true)}>
        Open a scan or model
      </Button>
    ),
    dicom: (
      <ChooseFiles kind="folder" onChoose={(origin) => open(origin, { kind: 'scan' })}>
        Open a DICOM folder
      </ChooseFiles>
    ),
  };

  return (
    <main className="library">
      <Group gap="xs">
        <Title order={1} size="h3" mr="auto">
          Library
        </Title>
        <NewBatch />
        {Boolean(overview.value?.cases) && (
          <>
            <ExampleMenu {...examples} />
            {ways.other}
            {ways.dicom}
          </>
        )}
      </Group>
      <Problem title="Could not make the example" message={example.error} />
      <Awaited loaded={overview} what="the library">
        {({ cases, trashed, tags }) =>
          cases + trashed === 0 && !showsBatches ? (
            <Welcome {...ways} />
          ) : (
            <LibraryTabs {...{ tags, trashed }} empty={cases === 0 ? <Welcome {...ways} /> : undefined} />
          )
        }
      </Awaited>
      <Group justify="space-between" wrap="nowrap">
        <Hint>
          {RESEARCH_NOTICE} {folder && `Cases are kept on this computer, in ${folder}.`}
        </Hint>
        <Button size="compact-xs" variant="default" flex="none" onClick={() => setHasUpkeep(true)}>
          Check and back up
        </Button>
      </Group>
      {hasUpkeep && <UpkeepDialog onClose={() => setHasUpkeep(false)} />}
      {isDropping && (
        <div className="library-drop">
          <Text size="lg" fw={600}>
            Drop a scan, a model or an exported case to open it
          </Text>
        </div>
      )}
      {hasDialog && <OpenDialog opening={opening} onClose={closeDialog} />}
    </main>
  );
}
