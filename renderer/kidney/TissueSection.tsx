import { Button, CloseButton, Group, Switch } from '@mantine/core';
import type { ReactElement } from 'react';
import { Card, Hint, Section } from '../components/Section.tsx';
import { useScanView } from '../scan/scan-store.ts';
import { voxelToWorld } from '../scan/slice-plane.ts';
import { ChoiceField, NumberField, QuantityField, TextField } from '../setup/fields.tsx';
import { Pairs } from '../setup/sections.tsx';
import { fromWorld, valueOf, type Field } from '../state/document.ts';
import { edit, useCase } from '../state/open-case.ts';
import { STARTING_PERMEABILITY, unknownOf } from './circulation.ts';
import { PermeabilityFields } from './PermeabilityFields.tsx';

const INTERFACES = { tips: 'The vessels’ tips', wall: 'Their whole wall' };
const VESSEL_FLOWS = { auto: 'Automatic', stokes: 'Stokes', 'navier-stokes': 'Navier-Stokes' };

function RegionPlace({ field, region }: { field: Field; region: object }): ReactElement {
  if ('name' in region) return <TextField required field={`${field}.name`} label="The mesh’s volume named" />;
  if ('depth' in region)
    return <QuantityField required field={`${field}.depth`} label="Depth below the capsule" kind="length" />;
  return (
    <Group grow gap={6} align="start">
      {['x', 'y', 'z'].map((name, axis) => (
        <NumberField key={name} required field={`${field}.at[${axis}]`} label={`Centre ${name}`} />
      ))}
      <QuantityField required field={`${field}.radius`} label="Radius" kind="length" />
    </Group>
  );
}

function Regions(): ReactElement {
  const { id, document } = useCase();
  const regions = (valueOf(document, 'tissue.regions') as object[] | undefined) ?? [];
  function ball(): object {
    const { caseId, scan, cursor } = useScanView.getState();
    return {
      at: caseId === id && scan ? fromWorld(document, voxelToWorld(scan, cursor)) : ['', '', ''],
      radius: '10 mm',
    };
  }
  const kinds = {
    'Add a shell': () => ({ depth: '8 mm' }),
    'Add a ball': ball,
    ...(document.source.mesh && { 'Add a named volume': () => ({ name: '' }) }),
  };
  const add = (place: object): void =>
    edit({ 'tissue.regions': [...regions, { ...place, permeability: valueOf(document, 'tissue.permeability') }] });
  return (
    <>
      {regions.map((region, entry) => (
        <Card
          key={`${entry} of ${regions.length}`}
          title={`Region ${entry + 1}`}
          action={
            <CloseButton
              size="sm"
              ml="auto"
              aria-label={`Remove region ${entry + 1}`}
              onClick={() => edit({ 'tissue.regions': regions.toSpliced(entry, 1) })}
            />
          }
        >
          <RegionPlace field={`tissue.regions[${entry}]`} region={region} />
          <PermeabilityFields field={`tissue.regions[${entry}].permeability`} />
        </Card>
      ))}
      <Hint>A region has its own permeability, and overrides those before it. A ball starts at the crosshair.</Hint>
      <Group gap={6}>
        {Object.entries(kinds).map(([label, place]) => (
          <Button key={label} size="compact-xs" variant="default" onClick={() => add(place())}>
            {label}
          </Button>
        ))}
      </Group>
    </>
  );
}

export function TissueSection(): ReactElement {
  const { document } = useCase();
  const isFitted = unknownOf(document) === 'permeability';
  const hasPermeability = valueOf(document, 'tissue.permeability') !== undefined;
  const shape = (isShaped: boolean): void =>
    edit({
      'tissue.permeability': isShaped ? STARTING_PERMEABILITY : undefined,
      'tissue.fit': isShaped || undefined,
      'tissue.regions': undefined,
    });
  return (
    <Section title="Tissue" note="Expert">
      <Pairs>
        <ChoiceField field="tissue.interface" label="Blood passes through" options={INTERFACES} />
        <ChoiceField field="tissue.vesselFlow" label="Flow in the vessels" options={VESSEL_FLOWS} />
        <QuantityField field="tissue.storativity" label="Storativity" kind="storativity" />
        <QuantityField field="tissue.slipCoefficient" label="Slip coefficient" kind="slip coefficient" />
        <QuantityField field="tissue.density" label="Tissue density" kind="density" />
      </Pairs>
      {isFitted && (
        <Switch
          label="Vary the permeability by direction or region"
          description="The fit scales all the values by one factor."
          checked={hasPermeability}
          onChange={() => shape(!hasPermeability)}
        />
      )}
      {isFitted && hasPermeability && <PermeabilityFields field="tissue.permeability" />}
      {hasPermeability && <Regions />}
    </Section>
  );
}
