import { NativeSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import { Hint, Section } from '../components/Section.tsx';
import { ChoiceField, QuantityField } from '../setup/fields.tsx';
import { Pairs } from '../setup/sections.tsx';
import { valueOf } from '../state/document.ts';
import { edit, useCase } from '../state/open-case.ts';
import { isMonolithic, studyOf } from '../state/study.ts';
import { pressureKindOf } from './written-wall.ts';

const PRESTRESSES = {
  lowest: { label: 'Loaded, at the lowest pressure', written: true },
  given: { label: 'Loaded, at a given pressure', written: '80 mmHg' },
  none: { label: 'Unloaded', written: false },
};
type Prestress = keyof typeof PRESTRESSES;

const ENDS = { axial: 'Free to widen', clamped: 'Clamped' };

export function SupportSection(): ReactElement {
  const { document } = useCase();
  const isSteady = pressureKindOf(document) === 'steady';
  const isOneSystem = isMonolithic(document);
  const written = valueOf(document, 'wall.prestress') ?? !isSteady;
  const prestress: Prestress = typeof written === 'string' ? 'given' : written ? 'lowest' : 'none';
  return (
    <Section title="Prestress and support" note={prestress === 'none' ? 'Unloaded' : 'Prestressed'}>
      <NativeSelect
        label="The lumen’s shape is"
        data={Object.entries(PRESTRESSES)
          .filter(([value]) => value !== 'given' || !isOneSystem)
          .map(([value, { label }]) => ({ value, label }))}
        value={prestress}
        onChange={({ target }) => edit({ 'wall.prestress': PRESTRESSES[target.value as Prestress].written })}
      />
      {prestress === 'given' && (
        <QuantityField field="wall.prestress" label="Pressure in the scan" kind="pressure" required />
      )}
      <Hint>
        A scan shows the wall already under pressure. Displacements are measured from that shape
        {isSteady && prestress === 'lowest' ? ', so under one pressure there are none.' : '.'}
      </Hint>
      {!isOneSystem && (
        <Pairs>
          {studyOf(document) === 'wall' && <ChoiceField field="wall.ends" label="The ends are" options={ENDS} />}
          <QuantityField
            field="wall.support"
            label="Tissue around it"
            kind="support stiffness"
            description="Such as 0.1 kPa/mm"
          />
        </Pairs>
      )}
    </Section>
  );
}
