import { Group, NativeSelect, SimpleGrid } from '@mantine/core';
import type { ReactElement } from 'react';
import type { CaseDocument } from '../../app/api/types.ts';
import type { Vec3 } from '../../app/model/vec3.ts';
import { Card, Hint, Section } from '../components/Section.tsx';
import { Coordinates } from '../setup/Coordinates.tsx';
import { ChoiceField, NumberField, QuantityField } from '../setup/fields.tsx';
import { Pairs } from '../setup/sections.tsx';
import { fromWorld, valueOf } from '../state/document.ts';
import { edit, useCase } from '../state/open-case.ts';

const GRAVITY = 'twoPhase.gravity';
const [NONE, OTHER] = ['None', 'Another direction'];
const PHASES = { injected: 'The injected fluid', resident: 'The resident fluid' };

/** Which way is down, in LPS. */
const POSTURES: Record<string, Vec3> = {
  'Lying on the back': [0, 1, 0],
  'Lying face down': [0, -1, 0],
  'On the left side': [1, 0, 0],
  'On the right side': [-1, 0, 0],
  Upright: [0, 0, -1],
};
const AXES: Record<string, Vec3> = { 'Along −z': [0, 0, -1], 'Along −y': [0, -1, 0], 'Along −x': [-1, 0, 0] };

/** In the axes of the case file. */
const downwardsOf = (document: CaseDocument): [string, Vec3][] =>
  document.source.scan
    ? Object.entries(POSTURES).map(([name, down]) => [name, fromWorld(document, down)])
    : Object.entries(AXES);

function GravityChoice(): ReactElement {
  const { document } = useCase();
  const [given, usual] = [valueOf(document, GRAVITY), new Map(downwardsOf(document))];
  const shown = given ? ([...usual].find(([, down]) => String(down) === String(given))?.[0] ?? OTHER) : NONE;
  return (
    <NativeSelect
      label="Gravity"
      data={[NONE, ...usual.keys(), ...(shown === OTHER ? [OTHER] : [])]}
      value={shown}
      onChange={({ target }) => edit({ [GRAVITY]: usual.get(target.value) })}
    />
  );
}

export function FluidsSection(): ReactElement {
  const { document } = useCase();
  return (
    <Section title="Fluids" note="Capillarity, gravity">
      {Object.entries(PHASES).map(([phase, title]) => (
        <Card key={phase} title={title}>
          <Group grow gap={6} align="start">
            <QuantityField field={`twoPhase.${phase}.viscosity`} label="Viscosity" kind="viscosity" />
            <QuantityField field={`twoPhase.${phase}.density`} label="Density" kind="density" />
            <NumberField field={`twoPhase.${phase}.residualSaturation`} label="Residual share" />
          </Group>
        </Card>
      ))}
      <Hint>
        Left empty, they are an iodised oil and blood. A fluid stops moving at its residual share of the pores.
      </Hint>
      <Pairs>
        <ChoiceField field="twoPhase.wetting" label="Wetting" options={PHASES} />
        <QuantityField
          field="twoPhase.capillaryPressure"
          label="Capillary pressure"
          description="B, in −B ln(wetting saturation)"
          kind="pressure"
        />
        <NumberField field="twoPhase.exponent" label="Mobility’s exponent" />
        <GravityChoice />
      </Pairs>
      {valueOf(document, GRAVITY) !== undefined && (
        <SimpleGrid cols={3} spacing={6}>
          <Coordinates field={GRAVITY} label="Down" />
        </SimpleGrid>
      )}
    </Section>
  );
}
