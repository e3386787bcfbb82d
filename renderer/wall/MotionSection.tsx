import { Switch } from '@mantine/core';
import type { ReactElement } from 'react';
import { Hint, Section } from '../components/Section.tsx';
import { ChoiceField, NumberField, QuantityField } from '../setup/fields.tsx';
import { WaveformChoice, WaveformFile } from '../setup/InletFields.tsx';
import { Pairs } from '../setup/sections.tsx';
import { valueOf } from '../state/document.ts';
import { edit, useCase, useOpenCase } from '../state/open-case.ts';
import { pressureKindOf, STATIC_WALL } from './written-wall.ts';

const SCHEMES = { bdf2: 'BDF, second order', bdf3: 'BDF, third order', newmark: 'Newmark' };
const METHODS = { fast: 'Fast convolution', 'grunwald-letnikov': 'Grünwald-Letnikov' };

export const SchemeChoice = (): ReactElement => (
  <ChoiceField field="wall.scheme" label="Time scheme" options={SCHEMES} />
);

export function ViscoelasticFields(): ReactElement {
  const field = 'wall.viscoelastic';
  const isOn = valueOf(useCase().document, field) !== undefined;
  return (
    <>
      <Switch
        label="Viscoelastic"
        checked={isOn}
        onChange={() => edit({ [field]: isOn ? undefined : { method: 'fast' } })}
      />
      {isOn && (
        <>
          <Pairs>
            <NumberField field={`${field}.order`} label="Order α" />
            <ChoiceField field={`${field}.method`} label="Memory by" options={METHODS} />
            <QuantityField field={`${field}.strainTime`} label="Creep time τε" kind="time" />
            <QuantityField field={`${field}.stressTime`} label="Relaxation time τσ" kind="time" />
          </Pairs>
          <Hint>Order 1 is the standard linear solid, 0 is elastic, and between them the wall has a long memory.</Hint>
        </>
      )}
    </>
  );
}

export function MotionSection(): ReactElement {
  const { document } = useCase();
  const kind = pressureKindOf(document);
  const isDynamic = valueOf(document, 'wall.dynamic') === true;
  const error = useOpenCase(({ problems }) => problems.get('wall.dynamic'));
  return (
    <Section title="Motion" note={isDynamic ? 'Through the heartbeat' : 'Static'}>
      <Switch
        label="Follow the wall through the heartbeat"
        checked={isDynamic}
        error={error}
        disabled={kind === 'steady' && !isDynamic}
        onChange={() => edit(isDynamic ? STATIC_WALL : { 'wall.dynamic': true })}
      />
      {kind === 'steady' && <Hint>This needs a pulse: a cuff reading, or the flow.</Hint>}
      {isDynamic && (
        <>
          <Pairs>
            {kind === 'cuff' && (
              <>
                <WaveformChoice owner="wall" isPulse />
                <QuantityField field="wall.period" label="Heartbeat lasts" kind="time" placeholder="As the waveform" />
              </>
            )}
            <SchemeChoice />
          </Pairs>
          {kind === 'cuff' && <WaveformFile owner="wall" />}
          <ViscoelasticFields />
        </>
      )}
    </Section>
  );
}
