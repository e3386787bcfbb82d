import { Alert, Button, Checkbox, Group, Modal, Stack, Text } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { FACE_NOTICE } from '../../app/model/archive.ts';
import { counted } from '../../app/model/library-upkeep.ts';
import { Awaited } from '../components/Awaited.tsx';
import { Problem } from '../components/Problem.tsx';
import { api, json } from '../state/client.ts';
import { isOfKidneys } from '../state/study.ts';
import { useAction } from '../state/use-action.ts';
import { useLoaded } from '../state/use-loaded.ts';

export function ExportDialog({ caseId, onClose }: { caseId: string; onClose: () => void }): ReactElement {
  const param = { id: caseId };
  const loaded = useLoaded(() => json(api.cases[':id'].$get({ param })), [caseId]);
  const [identified, setIdentified] = useState(false);
  const [wantsNoScan, setWantsNoScan] = useState(false);
  const withoutScan = wantsNoScan && !identified;
  const { busy, error, perform } = useAction();

  async function save(): Promise<void> {
    const { id, fileName } = await json(api.cases[':id'].export.$post({ param, json: { identified, withoutScan } }));
    Object.assign(document.createElement('a'), {
      href: `/api/exports/${encodeURIComponent(id)}`,
      download: fileName,
    }).click();
    onClose();
  }

  return (
    <Modal opened onClose={() => busy || onClose()} title="Export this case" size={500}>
      <Awaited loaded={loaded} what="the case">
        {({ runs, document, document: { source } }) => (
          <Stack gap="sm">
            <Text size="sm">
              One file holds the case, its inputs and{' '}
              {counted(runs.filter(({ state }) => state === 'done').length, 'finished run')}. It opens in Hemodesk on
              another computer, with nothing to compute.
            </Text>
            <Checkbox
              label="De-identify"
              description="Removes the patient, the case’s name, notes, tags, dates, file names and all text in the files’ headers."
              checked={!identified}
              disabled={busy}
              onChange={({ target }) => setIdentified(!target.checked)}
            />
            {source.scan && !isOfKidneys(document) && (
              <Checkbox
                label="Leave the scan out"
                description="The vessel’s surface takes its place. The results are all there, and the flow can be run again."
                checked={withoutScan}
                disabled={busy || identified}
                onChange={({ target }) => setWantsNoScan(target.checked)}
              />
            )}
            {(identified || (source.scan && !withoutScan)) && (
              <Alert color="yellow" p="xs">
                {identified ? 'This file will identify the patient. It is not encrypted.' : FACE_NOTICE}
              </Alert>
            )}
            <Problem title="Could not export it" message={error} />
            <Group justify="end" gap="xs">
              <Button variant="default" disabled={busy} onClick={onClose}>
                Cancel
              </Button>
              <Button loading={busy} onClick={() => perform(save)}>
                Save the file
              </Button>
            </Group>
          </Stack>
        )}
      </Awaited>
    </Modal>
  );
}
