import { Switch } from '@mantine/core';
import type { ReactElement } from 'react';
import { Section } from '../components/Section.tsx';
import { ChoiceField, QuantityField } from '../setup/fields.tsx';
import { Pairs } from '../setup/sections.tsx';
import { valueOf } from '../state/document.ts';
import { edit, useCase } from '../state/open-case.ts';
import { STARTING_PERMEABILITY, unknownOf } from './circulation.ts';
import { PermeabilityFields } from './PermeabilityFields.tsx';
import { TissueRegions } from './TissueRegions.tsx';

const INTERFACES = { tips: 'The vessels’ tips', wall: 'Their whole wall' };
const VESSEL_FLOWS = { auto: 'Automatic', stokes: 'Stokes', 'navier-stokes': 'Navier-Stokes' };

export function TissueSection(): ReactElement {
  const { document } = useCase();
  const isFitted = unknownOf(document) === 'permeability';
  const permeability = valueOf(document, 'tissue.permeability');
  const hasPermeability = permeability !== undefined;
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
      {hasPermeability && (
        <TissueRegions list="tissue.regions" own="permeability" first={{ permeability }}>
          {(field) => <PermeabilityFields field={`${field}.permeability`} />}
        </TissueRegions>
      )}
    </Section>
  );
}
