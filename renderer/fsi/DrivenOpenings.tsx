// What monolithic coupling adds to an opening's card.
import { NativeSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import { QuantityField } from '../setup/fields.tsx';
import { InletFields } from '../setup/InletFields.tsx';
import { Pairs } from '../setup/sections.tsx';
import { valueOf, type Field } from '../state/document.ts';
import { edit, useCase } from '../state/open-case.ts';

export function SwingingPressure({ opening }: { opening: Field }): ReactElement {
  return (
    <Pairs>
      <QuantityField required field={`${opening}.pressure`} label="Pressure" kind="pressure" />
      <QuantityField field={`${opening}.amplitude`} label="Amplitude of its sine" kind="pressure" placeholder="None" />
    </Pairs>
  );
}

export function DrivenInlet({ inlet }: { inlet: Field }): ReactElement {
  const { at, name, pressure } = (valueOf(useCase().document, inlet) ?? {}) as Record<string, unknown>;
  const hasPressure = pressure !== undefined;
  return (
    <>
      <NativeSelect
        label="Driven by"
        data={['A flow', 'A pressure']}
        value={hasPressure ? 'A pressure' : 'A flow'}
        onChange={() => edit({ [inlet]: { at, name, pressure: hasPressure ? undefined : '0 Pa' } })}
      />
      {hasPressure ? <SwingingPressure opening={inlet} /> : <InletFields inlet={inlet} />}
    </>
  );
}
