import { SegmentedControl } from '@mantine/core';
import type { ReactElement } from 'react';
import { Hint, Section } from '../components/Section.tsx';
import { NumberField, QuantityField } from '../setup/fields.tsx';
import { Pairs } from '../setup/sections.tsx';
import { valueOf } from '../state/document.ts';
import { edit, useCase } from '../state/open-case.ts';
import { flowState } from './ffr.ts';

const FIRST_FLOW_FACTOR = 3;

export function FlowStateSection(): ReactElement {
  const flowFactor = valueOf(useCase().document, 'hyperaemia.flowFactor') as number | undefined;
  const isAtRest = flowFactor === undefined;
  return (
    <Section title="Flow state" note={`FFR ${flowState(flowFactor)}`}>
      <SegmentedControl
        aria-label="Flow state"
        fullWidth
        data={['Rest', 'Hyperaemia']}
        value={isAtRest ? 'Rest' : 'Hyperaemia'}
        onChange={(state) => edit({ hyperaemia: state === 'Rest' ? undefined : { flowFactor: FIRST_FLOW_FACTOR } })}
      />
      <Pairs>
        {!isAtRest && <NumberField field="hyperaemia.flowFactor" label="Flow factor" required />}
        <QuantityField field="indices.aorticPressure" label="Mean aortic pressure" kind="pressure" />
      </Pairs>
      <Hint>
        {!isAtRest && 'Give the inflow at rest: the factor multiplies it, and divides the outlets’ resistances. '}
        FFR refers to the aortic pressure where the outlets do not set the pressure’s level.
      </Hint>
    </Section>
  );
}
