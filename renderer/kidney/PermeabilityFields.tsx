import { Input, NativeSelect, SimpleGrid } from '@mantine/core';
import type { ReactElement } from 'react';
import { QuantityField } from '../setup/fields.tsx';
import { Pairs } from '../setup/sections.tsx';
import { valueOf, type Field } from '../state/document.ts';
import { edit, useCase, useOpenCase } from '../state/open-case.ts';
import { STARTING_PERMEABILITY } from './circulation.ts';

/** By how deeply the value is nested in lists. */
const FORMS = ['The same in all', 'Along x, y and z', 'A full tensor'];
const AXES = ['x', 'y', 'z'];
const UPPER_TRIANGLE = AXES.flatMap((_, row) => AXES.slice(row).map((_, step) => [row, row + step]));

function inForm(value: unknown, form: number): unknown {
  const diagonal = AXES.map((_, axis) => {
    const row = Array.isArray(value) ? value[axis] : value;
    return Array.isArray(row) ? row[axis] : row;
  });
  const rows = diagonal.map((own, row) => AXES.map((_, column) => (column === row ? own : '0 cm3 s/g')));
  return [diagonal[0], diagonal, rows][form];
}

/** A permeability as one value, three, or a symmetric tensor. */
export function PermeabilityFields({ field }: { field: Field }): ReactElement {
  const value = valueOf(useCase().document, field);
  const problem = useOpenCase(({ problems }) => problems.get(field));
  const form = Array.isArray(value) ? (Array.isArray(value[0]) ? 2 : 1) : 0;
  const part = { required: true, kind: 'permeability' as const };
  return (
    <>
      <Pairs>
        <NativeSelect
          label="Permeability’s directions"
          data={FORMS}
          value={FORMS[form]}
          onChange={({ target }) =>
            edit({ [field]: inForm(value ?? STARTING_PERMEABILITY, FORMS.indexOf(target.value)) })
          }
        />
        {form === 0 && <QuantityField {...part} field={field} label="Permeability" />}
      </Pairs>
      {form > 0 && (
        <SimpleGrid cols={3} spacing={6} verticalSpacing={6} role="group" aria-label="Permeability">
          {form === 1 &&
            AXES.map((name, axis) => (
              <QuantityField key={name} {...part} field={`${field}[${axis}]`} label={`Along ${name}`} />
            ))}
          {form === 2 &&
            UPPER_TRIANGLE.map(([row, column]) => (
              <QuantityField
                key={`${row} ${column}`}
                {...part}
                field={`${field}[${row}][${column}]`}
                label={AXES[row] + AXES[column]}
                sets={(entry) => ({ [`${field}[${row}][${column}]`]: entry, [`${field}[${column}][${row}]`]: entry })}
              />
            ))}
        </SimpleGrid>
      )}
      {form > 0 && problem && <Input.Error>{problem}</Input.Error>}
    </>
  );
}
