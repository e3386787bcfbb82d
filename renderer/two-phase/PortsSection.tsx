import { Button, Group, NativeSelect, SimpleGrid } from '@mantine/core';
import type { ReactElement } from 'react';
import { Hint, Section } from '../components/Section.tsx';
import { Coordinates } from '../setup/Coordinates.tsx';
import { Entries } from '../setup/Entries.tsx';
import { NameField, NumberField, QuantityField, TextField } from '../setup/fields.tsx';
import { Pairs } from '../setup/sections.tsx';
import type { Field } from '../state/document.ts';
import { edit, useCase } from '../state/open-case.ts';
import { BOUNDARIES, nextCondition, portsOf, WELLS, type WrittenPort } from './written-two-phase.ts';

export const PORTS_TITLE = 'Boundaries and wells';

const CONDITIONS = { flow: 'Flow in', pressure: 'Pressure' };

function ConditionFields({ field, port }: { field: Field; port: WrittenPort }): ReactElement {
  const kind = 'pressure' in port ? 'pressure' : 'flow';
  const entersAsInjected = kind === 'flow' && !(parseFloat(port.flow!) <= 0);
  return (
    <Group grow gap={6} align="start">
      <NativeSelect
        label="Given"
        data={Object.entries(CONDITIONS).map(([value, label]) => ({ value, label }))}
        value={kind}
        onChange={({ target }) => edit({ [`${field}.${target.value}`]: '', [`${field}.${kind}`]: undefined })}
      />
      <QuantityField key={kind} required field={`${field}.${kind}`} label={CONDITIONS[kind]} kind={kind} />
      <NumberField field={`${field}.injectedShare`} label="Injected share" placeholder={entersAsInjected ? '1' : '0'} />
    </Group>
  );
}

/** `faces` are absent until the mesh has been read. */
export function PortsSection({ faces }: { faces?: string[] }): ReactElement {
  const { document } = useCase();
  const free = faces?.filter((face) => portsOf(document, BOUNDARIES).every(({ name }) => name !== face));
  const add = (list: Field, port: object): void =>
    edit({ [list]: [...portsOf(document, list), { ...port, ...nextCondition(document) }] });
  return (
    <Section title={PORTS_TITLE}>
      <Entries list={BOUNDARIES} noun="Boundary">
        {(field, port) => (
          <>
            <NameField field={`${field}.name`} label="Face" names={faces} />
            <ConditionFields {...{ field, port }} />
          </>
        )}
      </Entries>
      <Entries list={WELLS} noun="Well">
        {(field, port) => (
          <>
            <Pairs>
              <TextField field={`${field}.name`} label="Well’s name" placeholder="Its number" />
              <QuantityField required field={`${field}.radius`} label="Radius" kind="length" />
            </Pairs>
            <SimpleGrid cols={3} spacing={6} verticalSpacing={6}>
              <Coordinates field={`${field}.from`} label="From" />
              <Coordinates field={`${field}.to`} label="To" />
            </SimpleGrid>
            <ConditionFields {...{ field, port }} />
          </>
        )}
      </Entries>
      <Hint>
        Other faces are closed. A negative flow leaves. The injected share, from 0 to 1, is of what enters. Points are
        in {document.source.units ?? 'mm'}, as in the file.
      </Hint>
      <Group gap={6}>
        <Button
          size="compact-xs"
          variant="default"
          disabled={free?.length === 0}
          onClick={() => add(BOUNDARIES, { name: free?.[0] ?? '' })}
        >
          Add a boundary
        </Button>
        <Button
          size="compact-xs"
          variant="default"
          onClick={() => add(WELLS, { from: ['', '', ''], to: ['', '', ''], radius: '' })}
        >
          Add a well
        </Button>
      </Group>
    </Section>
  );
}
