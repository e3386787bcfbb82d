import { Input, NativeSelect, SimpleGrid } from '@mantine/core';
import type { ReactElement } from 'react';
import { isQuantity, quantityExample } from '../../app/model/units.ts';
import { QuantityField } from '../setup/fields.tsx';
import { Pairs } from '../setup/sections.tsx';
import { defaultOf, valueOf, type Field } from '../state/document.ts';
import { edit, useCase, useOpenCase } from '../state/open-case.ts';

/** By how deeply the value is nested in lists. */
const FORMS = ['The same in all', 'Along x, y and z', 'A full tensor'];
const AXES = ['x', 'y', 'z'];
const UPPER_TRIANGLE = AXES.flatMap((_, row) => AXES.slice(row).map((_, step) => [row, row + step]));

function inForm(value: unknown, form: number): unknown {
  const diagonal = AXES.map((_, axis) => {
    const row = Array.isArray(value) ? value[axis] : value;
    return Array.isArray(row) ? row[axis] : row;
  });
  const zero = isQuantity(diagonal[0], 'specific permeability') ? '0 m2' : '0 cm3 s/g';
  const rows = diagonal.map((own, row) => AXES.map((_, column) => (column === row ? own : zero)));
  return [diagonal[0], diagonal, rows][form];
}

interface Props {
  field: Field;
  /** A specific permeability may be left empty. */
  kind?: 'permeability' | 'specific permeability';
  placeholder?: string;
}

/** A permeability as one value, three, or a symmetric tensor. */
export function PermeabilityFields({ field, kind = 'permeability', ...empty }: Props): ReactElement {
  const { document } = useCase();
  const value = valueOf(document, field);
  const problem = useOpenCase(({ problems }) => problems.get(field));
  const form = Array.isArray(value) ? (Array.isArray(value[0]) ? 2 : 1) : 0;
  const part = { required: true, kind };
  return (
    <>
      <Pairs>
        <NativeSelect
          label="Permeability’s directions"
          data={FORMS}
          value={FORMS[form]}
          onChange={({ target }) =>
            edit({
              [field]: inForm(
                value ?? defaultOf(document, field) ?? quantityExample(kind),
                FORMS.indexOf(target.value),
              ),
            })
          }
        />
        {form === 0 && (
          <QuantityField {...{ field, kind, ...empty }} required={kind === 'permeability'} label="Permeability" />
        )}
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
