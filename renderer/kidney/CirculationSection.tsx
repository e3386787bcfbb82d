import { Button, NativeSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import type { OpeningSummary } from '../../app/model/summary.ts';
import { Card, Hint, Section } from '../components/Section.tsx';
import { QuantityField, TextField } from '../setup/fields.tsx';
import { InletFields } from '../setup/InletFields.tsx';
import { OutletFields } from '../setup/OutletFields.tsx';
import { Pairs } from '../setup/sections.tsx';
import type { Field } from '../state/document.ts';
import { edit, useCase } from '../state/open-case.ts';
import { endsOf, unknownOf, withUnknown, type RenalEnd, type Unknown } from './circulation.ts';
import { PermeabilityFields } from './PermeabilityFields.tsx';

const UNKNOWNS: Record<Unknown, string> = {
  permeability: 'The permeability, from flow and pressure',
  pressure: 'The pressure, from flow and permeability',
  flow: 'The flow, from pressure and permeability',
};

function Inflows({ ends, isFlowFound }: { ends: RenalEnd[]; isFlowFound: boolean }): ReactElement {
  const { inlets = [] } = useCase().document;
  const isShared = !inlets.some(({ at, name }) => at ?? name);
  const unset = ends.filter(({ entry }) => entry === undefined);
  const setEach = (): void =>
    edit({
      inlets: [
        ...(isShared ? [] : inlets),
        ...unset.map(({ locator }) => ({ ...(isShared && inlets[0]), ...locator })),
      ],
    });
  return (
    <>
      {(isShared ? [{}] : inlets).map((_, entry) => (
        <Card
          key={entry}
          title={isShared && ends.length > 1 ? 'Each artery' : 'Artery'}
          note={ends.length > 1 && ends.find((end) => end.entry === entry)?.name}
        >
          <InletFields inlet={`inlets[${entry}]`} isFlowFound={isFlowFound} />
        </Card>
      ))}
      {ends.length > 1 && unset.length > 0 && (
        <Button size="compact-xs" variant="default" onClick={setEach}>
          Set each artery’s inflow
        </Button>
      )}
    </>
  );
}

function VeinFields({ end: { name, locator, entry }, isAlone }: { end: RenalEnd; isAlone: boolean }): ReactElement {
  const { outlets = [] } = useCase().document;
  const place = entry ?? outlets.length;
  const kind = (['resistance', 'rcr'] as const).find((key) => outlets[place]?.[key] !== undefined);
  if (kind) {
    return (
      <Card title="Vein" note={name}>
        <OutletFields outlet={`outlets[${place}]`} kind={kind} />
      </Card>
    );
  }
  const sets = (pressure: unknown): Record<Field, unknown> =>
    pressure === undefined
      ? { outlets: outlets.toSpliced(place, 1) }
      : { [`outlets[${place}]`]: { ...(outlets[place] ?? locator), pressure } };
  return (
    <QuantityField
      field={`outlets[${place}].pressure`}
      label={isAlone ? 'Venous pressure' : `Venous pressure at ${name}`}
      kind="pressure"
      placeholder="10 mmHg"
      sets={sets}
    />
  );
}

export function CirculationSection({ openings }: { openings?: OpeningSummary[] }): ReactElement {
  const { document } = useCase();
  const unknown = unknownOf(document);
  const veins = endsOf(document, 'outlet', openings);
  const required = unknown === 'flow';
  return (
    <Section title="Flow and pressure" note={`The ${unknown} is found`}>
      <NativeSelect
        label="The run finds"
        data={Object.entries(UNKNOWNS).map(([value, label]) => ({ value, label }))}
        value={unknown}
        onChange={({ target }) => edit(withUnknown(document, target.value as Unknown))}
      />
      <Inflows ends={endsOf(document, 'inlet', openings)} isFlowFound={unknown === 'flow'} />
      {unknown !== 'pressure' && (
        <Pairs>
          <TextField required={required} field="bloodPressure.systolic" label="Systolic" placeholder="120 mmHg" />
          <TextField required={required} field="bloodPressure.diastolic" label="Diastolic" placeholder="80 mmHg" />
        </Pairs>
      )}
      {unknown !== 'pressure' && <Hint>Only their mean is matched. The swing about it follows from the waveform.</Hint>}
      {unknown !== 'permeability' && <PermeabilityFields field="tissue.permeability" />}
      {veins.map((end) => (
        <VeinFields key={end.name} end={end} isAlone={veins.length === 1} />
      ))}
      {veins.length === 0 && <Hint>Find the anatomy to set the venous pressure.</Hint>}
    </Section>
  );
}
