import { Alert, CloseButton, Group, NativeSelect, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Origin } from '../../app/api/types.ts';
import { defaultSwitches } from '../../app/model/case-segmentation.ts';
import type { LabelListing } from '../../app/model/scan-listing.ts';
import { ChooseFiles } from '../components/ChooseFiles.tsx';
import { Problem } from '../components/Problem.tsx';
import { api, json } from '../state/client.ts';
import { cleared, valueOf, type Field } from '../state/document.ts';
import { edit, useCase, useOpenCase } from '../state/open-case.ts';
import { kidneysOf } from '../state/study.ts';
import { useAction } from '../state/use-action.ts';
import { useLoaded, type Loaded } from '../state/use-loaded.ts';

const without = (keys: string[]): Record<string, undefined> => cleared(keys.map((key) => `segmentation.${key}`));

interface LabelUse {
  field: Field;
  title: string;
  /** What holds with no label, where one is not needed. */
  otherwise?: string;
}

const LUMEN_LABEL: LabelUse = { field: 'segmentation.label', title: 'Label of the lumen' };

const kidneyLabels = (kidney: number): LabelUse[] => [
  { field: `kidneys[${kidney}].label`, title: 'Label of the kidney', otherwise: 'The one at its first seed' },
  { field: `kidneys[${kidney}].artery.label`, title: 'Label of its artery', otherwise: 'None' },
  { field: `kidneys[${kidney}].vein.label`, title: 'Label of its vein', otherwise: 'None' },
];

export function LabelChoice({ use, listed }: { use: LabelUse; listed?: LabelListing['labels'] }): ReactElement {
  const { field, title, otherwise } = use;
  const chosen = String(valueOf(useCase().document, field) ?? (otherwise ? '' : 1));
  const options = [
    ...(otherwise ? [{ value: '', label: otherwise }] : []),
    ...(listed ?? []).map(({ label, name }) => ({
      value: String(label),
      label: name ? `${label}: ${name}` : String(label),
    })),
  ];
  const missing = { value: chosen, label: listed ? `${chosen}: not in the file` : chosen };
  return (
    <NativeSelect
      label={title}
      data={options.some(({ value }) => value === chosen) ? options : [missing, ...options]}
      value={chosen}
      onChange={({ target }) => edit({ [field]: target.value ? Number(target.value) : undefined })}
    />
  );
}

/** What a label file of the open case holds. */
export function useLabelListing(path: string): Loaded<LabelListing> {
  const { id } = useCase();
  return useLoaded(() => json(api.cases[':id'].labels.$get({ param: { id }, query: { path } })), [id, path]);
}

export function LabelDoubts({ listing: { value, error } }: { listing: Loaded<LabelListing> }): ReactElement {
  return (
    <>
      {value?.warnings.map((warning) => (
        <Alert key={warning} color="yellow" p="xs" styles={{ message: { fontSize: 12 } }}>
          {warning}
        </Alert>
      ))}
      <Problem title="The labels cannot be read" message={error} />
    </>
  );
}

function ChosenLabels({ path, uses }: { path: string; uses: LabelUse[] }): ReactElement {
  const { document } = useCase();
  const listing = useLabelListing(path);
  const ofKidneys = kidneysOf(document).flatMap((_, kidney) => kidneyLabels(kidney).map(({ field }) => field));
  return (
    <>
      <Group gap="xs" wrap="nowrap">
        <Text size="xs" fw={600} truncate>
          {path.split('/').at(-1)}
        </Text>
        <CloseButton
          size="sm"
          ml="auto"
          aria-label="Remove the label file"
          onClick={() => edit({ ...without(['labels', 'label', 'fillSlices']), ...cleared(ofKidneys) })}
        />
      </Group>
      {uses.map((use) => (
        <LabelChoice key={use.field} use={use} listed={listing.value?.labels} />
      ))}
      <LabelDoubts listing={listing} />
    </>
  );
}

/** Takes the lumen, or a kidney and its vessels, from a label map or a DICOM segmentation, in place of finding it in the scan. */
export function LabelFile({ kidney }: { kidney?: number }): ReactElement {
  const { id, document } = useCase();
  const { busy, error, perform } = useAction();
  const path = document.segmentation?.labels;

  function add(origin: Promise<Origin>): void {
    perform(async () => {
      const added = await json(api.cases[':id'].labels.$post({ param: { id }, json: await origin }));
      if (useOpenCase.getState().detail?.id !== id) return;
      edit({
        ...without(['window', ...Object.keys(defaultSwitches(false))]),
        'segmentation.labels': added.path,
        'segmentation.label': kidney === undefined ? added.labels[0].label : undefined,
      });
    });
  }

  if (path) return <ChosenLabels path={path} uses={kidney === undefined ? [LUMEN_LABEL] : kidneyLabels(kidney)} />;
  return (
    <>
      <ChooseFiles kind="file" variant="default" size="xs" loading={busy} onChoose={add}>
        Use a label map or DICOM SEG
      </ChooseFiles>
      <Problem title="These labels cannot be used" message={error} />
    </>
  );
}
