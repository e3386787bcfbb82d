import { Autocomplete, Button, CloseButton, Group, Text, TextInput } from '@mantine/core';
import { useMemo, useState, type ReactElement } from 'react';
import type { CaseDocument } from '../../app/api/types.ts';
import { parseCase } from '../../app/model/case.ts';
import { counted } from '../../app/model/library-upkeep.ts';
import { sweepPoints, type Axis } from '../../app/model/sweep.ts';
import { Hint } from '../components/Section.tsx';
import { api } from '../state/client.ts';
import { useCase } from '../state/open-case.ts';
import { StartDialog } from './StartDialog.tsx';

const BLANK: Axis = { field: '', values: '' };
const MOST_AXES = 4;

function writtenFields(value: unknown, field = ''): [string, string][] {
  if (value === undefined || /^(format|name|source|segmentation\.edits)$/.test(field)) return [];
  const isLeaf = typeof value !== 'object' || (Array.isArray(value) && value.every((item) => typeof item !== 'object'));
  if (isLeaf) return [[field, Array.isArray(value) ? JSON.stringify(value) : String(value)]];
  return Object.entries(value ?? {}).flatMap(([key, part]) =>
    writtenFields(part, Array.isArray(value) ? `${field}[${key}]` : field ? `${field}.${key}` : key),
  );
}

/** The keys that the case gives or has a default for, with their values. Any other can be typed. */
function suggestedFields(document: CaseDocument): Map<string, string | number> {
  const defaults = Object.entries(parseCase(document).defaults).filter(([field]) => !/^(source|study)/.test(field));
  return new Map([...writtenFields(document), ...defaults]);
}

function describeGrid(document: CaseDocument, axes: Axis[]): { count: number; text: string } {
  if (axes.some(({ field, values }) => !field.trim() || !values.trim())) {
    return { count: 0, text: 'Choose a setting, and give its values with their units.' };
  }
  try {
    const points = sweepPoints(document, axes);
    const refused = points.filter(({ problem }) => problem);
    const leftOut = refused.length > 0 ? ` ${refused.length} more cannot be run: ${refused[0].problem}` : '';
    return { count: points.length, text: `${counted(points.length - refused.length, 'run')}.${leftOut}` };
  } catch (error) {
    return { count: 0, text: (error as Error).message };
  }
}

export function SweepDialog({ onClose }: { onClose: () => void }): ReactElement {
  const { id, document } = useCase();
  const [axes, setAxes] = useState([BLANK]);
  const fields = useMemo(() => suggestedFields(document), [document]);
  const { count, text } = useMemo(() => describeGrid(document, axes), [document, axes]);
  return (
    <StartDialog
      title="Sweep settings"
      isReady={count > 0}
      onStart={async (slurm) => {
        // The fields are named as the form spells them, which the stored case may not yet.
        await api.cases[':id'].$put({ param: { id }, json: document });
        await api.cases[':id'].sweep.$post({ param: { id }, json: { axes, slurm } });
      }}
      onClose={onClose}
    >
      <Hint>Each combination becomes a copy of this case, and a row of the cohort table.</Hint>
      {axes.map((axis, at) => (
        <Group key={at} gap="xs" align="end" wrap="nowrap" role="group" aria-label={`Axis ${at + 1}`}>
          <Autocomplete
            size="xs"
            w={220}
            label="Setting"
            placeholder="inlets[0].flow"
            data={[...fields.keys()]}
            value={axis.field}
            onChange={(field) => setAxes(axes.with(at, { ...axis, field }))}
          />
          <TextInput
            flex={1}
            label="Values, between commas"
            placeholder={fields.has(axis.field) ? `Now ${fields.get(axis.field)}` : '3 mL/s, 4 mL/s'}
            value={axis.values}
            onChange={({ target }) => setAxes(axes.with(at, { ...axis, values: target.value }))}
          />
          <CloseButton
            aria-label={`Remove axis ${at + 1}`}
            disabled={axes.length === 1}
            onClick={() => setAxes(axes.toSpliced(at, 1))}
          />
        </Group>
      ))}
      <Group justify="space-between" align="start" wrap="nowrap">
        <Text size="sm" role="status">
          {text}
        </Text>
        <Button
          size="xs"
          flex="none"
          variant="default"
          disabled={axes.length === MOST_AXES}
          onClick={() => setAxes([...axes, BLANK])}
        >
          Add a setting
        </Button>
      </Group>
    </StartDialog>
  );
}
