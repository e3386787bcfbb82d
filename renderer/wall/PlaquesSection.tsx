import { Button, Group, NativeSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Origin } from '../../app/api/types.ts';
import type { Summary } from '../../app/model/summary.ts';
import { ChooseFiles } from '../components/ChooseFiles.tsx';
import { Problem } from '../components/Problem.tsx';
import { Hint, Section } from '../components/Section.tsx';
import { LabelChoice, LabelDoubts, useLabelListing } from '../library/LabelFile.tsx';
import { NumberField, QuantityField } from '../setup/fields.tsx';
import { Pairs } from '../setup/sections.tsx';
import { api, json } from '../state/client.ts';
import { edit, useCase, useOpenCase } from '../state/open-case.ts';
import { useAction } from '../state/use-action.ts';
import { NewRegion } from '../stenosis/NewRegion.tsx';
import { RegionCard, RegionCards } from '../stenosis/RegionCard.tsx';
import { describeRegion } from '../stenosis/walls.ts';
import { addPlaque, PLAQUE_REGIONS } from './plaque-regions.ts';
import { plaqueName, TISSUE_KEY } from './tissues.ts';
import { PLAQUE_TISSUES, plaquesOf, withPlaques, type WrittenPlaque } from './written-wall.ts';

/** Hounsfield units above those of blood with contrast. */
const FIRST_WINDOW = [600, 3000];

function ListedLabel({ field, path }: { field: string; path: string }): ReactElement {
  const listing = useLabelListing(path);
  return (
    <>
      <LabelChoice
        use={{ field, title: 'Label of the plaque', otherwise: 'None chosen' }}
        listed={listing.value?.labels}
      />
      <LabelDoubts listing={listing} />
    </>
  );
}

function WindowFields({ field, window }: { field: string; window: unknown[] }): ReactElement[] {
  return ['Scan values from', 'Up to'].map((label, end) => (
    <NumberField
      key={label}
      field={`${field}[${end}]`}
      label={label}
      required
      sets={(value) => ({ [field]: window.with(end, value) })}
    />
  ));
}

function PlaqueCard({ entry, summary }: { entry: number; summary?: Summary }): ReactElement {
  const { document } = useCase();
  const plaques = plaquesOf(document);
  const [plaque, field] = [plaques[entry], `wall.plaques[${entry}]`];
  const { tissue, region, labels, window } = plaque;
  const note = region ? describeRegion(document, region) : (labels?.split('/').at(-1) ?? 'By scan values');
  const become = (other: string): void =>
    edit(withPlaques(plaques.with(entry, { ...plaque, tissue: other as WrittenPlaque['tissue'] })));
  return (
    <RegionCard
      {...{ entry, summary, note }}
      list={PLAQUE_REGIONS}
      title={plaqueName(entry)}
      onRemove={() => edit(withPlaques(plaques.toSpliced(entry, 1)))}
    >
      <Pairs>
        <NativeSelect
          label="Tissue"
          data={PLAQUE_TISSUES.map((value) => ({ value, label: TISSUE_KEY[value].text }))}
          value={tissue}
          onChange={({ target }) => become(target.value)}
        />
        <QuantityField field={`${field}.cap`} label={region ? 'Cap' : 'Thinnest cap'} kind="length" />
        {region && <QuantityField field={`${field}.thickness`} label="Depth" kind="length" />}
        {window && <WindowFields field={`${field}.window`} window={window} />}
      </Pairs>
      {labels && <ListedLabel field={`${field}.label`} path={labels} />}
      {window && <Hint>The values must leave out the blood’s own, or the lumen’s rim is taken for plaque.</Hint>}
    </RegionCard>
  );
}

function FromImage(): ReactElement {
  const { id, document } = useCase();
  const { busy, error, perform } = useAction();
  function addLabels(origin: Promise<Origin>): void {
    perform(async () => {
      const { path, labels } = await json(api.cases[':id'].labels.$post({ param: { id }, json: await origin }));
      const { detail } = useOpenCase.getState();
      if (detail?.id === id) addPlaque(detail.document, { tissue: 'lipid', labels: path, label: labels[0].label });
    });
  }
  return (
    <>
      <Group grow gap="xs">
        <ChooseFiles kind="file" variant="default" size="xs" loading={busy} onChoose={addLabels}>
          From a label file
        </ChooseFiles>
        {document.source.scan && (
          <Button
            variant="default"
            size="xs"
            onClick={() => addPlaque(document, { tissue: 'calcification', window: FIRST_WINDOW })}
          >
            From scan values
          </Button>
        )}
      </Group>
      <Problem title="These labels cannot be used" message={error} />
    </>
  );
}

/** `summary` is that of the anatomy on show, on which plaques can be painted. */
export function PlaquesSection({ summary }: { summary?: Summary }): ReactElement {
  const { document } = useCase();
  const plaques = plaquesOf(document);
  return (
    <Section title="Plaques" note={plaques.length || 'None'}>
      <RegionCards>
        {plaques.map((_, entry) => (
          <PlaqueCard key={entry} {...{ entry, summary }} />
        ))}
      </RegionCards>
      {plaques.length > 0 && <Hint>The cap is the tissue between a plaque and the blood.</Hint>}
      <NewRegion list={PLAQUE_REGIONS} summary={summary} />
      <FromImage />
    </Section>
  );
}
