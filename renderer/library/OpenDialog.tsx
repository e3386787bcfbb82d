import { Button, Group, Loader, Modal, NativeSelect, SegmentedControl, Stack, Text, TextInput } from '@mantine/core';
import { useState, type ReactElement, type SubmitEvent } from 'react';
import type { Origin, SourceKind } from '../../app/api/types.ts';
import type { LengthUnit } from '../../app/model/units.ts';
import { ChooseFiles } from '../components/ChooseFiles.tsx';
import { Problem } from '../components/Problem.tsx';
import { Hint } from '../components/Section.tsx';
import { STUDIES, type Study } from '../state/study.ts';
import { SeriesChooser } from './SeriesChooser.tsx';
import { needsUnits, type Opening, type Question } from './use-opening.ts';

const KINDS: Record<SourceKind, { label: string; formats: string; folder?: string }> = {
  scan: {
    label: 'Scan',
    formats:
      'DICOM (a folder, a zip archive or one file), NIfTI, NRRD or MetaImage. Choose a header together with its data file.',
    folder: 'Choose a DICOM folder',
  },
  surface: { label: 'Surface', formats: 'STL, VTP or PLY.' },
  mesh: { label: 'Mesh', formats: 'Gmsh, VTU or a SimVascular mesh-complete folder.', folder: 'Choose a folder' },
  case: {
    label: 'Case file',
    formats: 'A case in JSON, together with the files that it names.',
    folder: 'Choose its folder',
  },
  archive: { label: 'Exported case', formats: 'A .hemodesk file. Its results open with nothing to compute.' },
};

function UnitsField({ units, onChange }: { units: LengthUnit; onChange: (units: LengthUnit) => void }): ReactElement {
  return (
    <NativeSelect
      label="The file’s lengths are in"
      description="The file does not say, and every result depends on it."
      data={['mm', 'cm', 'm']}
      value={units}
      onChange={({ target }) => onChange(target.value as LengthUnit)}
    />
  );
}

function StudyField({ study, onChange }: { study: Study; onChange: (study: Study) => void }): ReactElement {
  return (
    <NativeSelect
      label="Study"
      description="Kidney perfusion needs volumes named artery, vein and tissue."
      data={STUDIES}
      value={study}
      onChange={({ target }) => onChange(target.value as Study)}
    />
  );
}

function Chooser({ opening: { busy, open } }: { opening: Opening }): ReactElement {
  const [kind, setKind] = useState<SourceKind>('scan');
  const [units, setUnits] = useState<LengthUnit>('mm');
  const [study, setStudy] = useState<Study>('flow');
  const [path, setPath] = useState('');
  const openAsTold = (origin: Promise<Origin>): void => open(origin, { kind, units, study });
  // The dialog starts at "Scan", so that may be no choice of the user's.
  const openAny = kind === 'scan' ? (origin: Promise<Origin>): void => open(origin) : openAsTold;

  function openTypedPath(event: SubmitEvent): void {
    event.preventDefault();
    openAny(Promise.resolve({ path }));
  }

  return (
    <>
      <SegmentedControl
        size="sm"
        aria-label="What to open"
        value={kind}
        disabled={busy}
        onChange={(value) => setKind(value as SourceKind)}
        data={Object.entries(KINDS).map(([value, { label }]) => ({ value, label }))}
      />
      <Hint>{KINDS[kind].formats}</Hint>
      {needsUnits(kind) && <UnitsField units={units} onChange={setUnits} />}
      {kind === 'mesh' && <StudyField study={study} onChange={setStudy} />}
      <Group grow gap="xs">
        <ChooseFiles kind="file" disabled={busy} onChoose={openAny}>
          Choose a file
        </ChooseFiles>
        {KINDS[kind].folder && (
          <ChooseFiles kind="folder" variant="default" disabled={busy} onChoose={openAsTold}>
            {KINDS[kind].folder}
          </ChooseFiles>
        )}
      </Group>
      <form onSubmit={openTypedPath}>
        <Group gap="xs" align="end">
          <TextInput
            flex={1}
            label="Or its path on this computer"
            value={path}
            onChange={({ target }) => setPath(target.value)}
          />
          <Button type="submit" size="xs" variant="default" disabled={busy || !path.trim()}>
            Open
          </Button>
        </Group>
      </form>
    </>
  );
}

interface Props {
  opening: Opening;
  onClose: () => void;
}

function Confirmation({ question: { origin, kind }, opening, onClose }: Props & { question: Question }): ReactElement {
  const [units, setUnits] = useState<LengthUnit>('mm');
  const [study, setStudy] = useState<Study>('flow');
  return (
    <>
      <Text size="sm">Add this {KINDS[kind].label.toLowerCase()} to the library?</Text>
      {'path' in origin && (
        <Text size="sm" fw={600} style={{ overflowWrap: 'anywhere' }}>
          {origin.path}
        </Text>
      )}
      {needsUnits(kind) && <UnitsField units={units} onChange={setUnits} />}
      {kind === 'mesh' && <StudyField study={study} onChange={setStudy} />}
      <Group justify="end" gap="xs">
        <Button variant="default" disabled={opening.busy} onClick={onClose}>
          Cancel
        </Button>
        <Button disabled={opening.busy} onClick={() => opening.open(Promise.resolve(origin), { kind, units, study })}>
          Add and open
        </Button>
      </Group>
    </>
  );
}

export function OpenDialog({ opening, onClose }: Props): ReactElement {
  const { busy, error, question, chooseScan, goBack } = opening;
  const status = (
    <>
      {busy && (
        <Group gap="xs" role="status">
          <Loader size="xs" />
          <Text size="sm">Reading it and copying it into the library…</Text>
        </Group>
      )}
      <Problem title="This cannot be opened" message={error} />
    </>
  );

  if (question?.listing) {
    return (
      <Modal key="chooser" opened onClose={() => busy || onClose()} title="Choose a scan" size={960}>
        <SeriesChooser listing={question.listing} busy={busy} onBack={goBack} onChoose={chooseScan}>
          {status}
        </SeriesChooser>
      </Modal>
    );
  }
  return (
    <Modal opened onClose={() => busy || onClose()} title="Open a scan or model" size={540}>
      <Stack gap="sm">
        {question ? <Confirmation {...{ question, opening, onClose }} /> : <Chooser opening={opening} />}
        {status}
      </Stack>
    </Modal>
  );
}
