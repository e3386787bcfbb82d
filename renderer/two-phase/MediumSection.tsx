import { Checkbox, Group, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { keysByCell } from '../../app/model/case-medium.ts';
import { Section } from '../components/Section.tsx';
import { PermeabilityFields } from '../kidney/PermeabilityFields.tsx';
import { TissueRegions } from '../kidney/TissueRegions.tsx';
import { NumberField, TextField } from '../setup/fields.tsx';
import { Pairs } from '../setup/sections.tsx';
import { defaultOf, valueOf } from '../state/document.ts';
import { edit, useCase } from '../state/open-case.ts';

const NUMBERS = { porosity: 'Porosity', initialSaturation: 'Initial saturation' };
const PROPERTIES = { ...NUMBERS, permeability: 'Permeability' };
const PERMEABILITY = 'twoPhase.permeability';
const UNCHANGED = 'As around it';

/** Only a VTU file has cell arrays. */
function ArrayChoice({ byCell }: { byCell: string[] }): ReactElement {
  const unnamed = (key: string): object => ({ array: '', ...(key === 'permeability' && { unit: '' }) });
  return (
    <Group role="group" aria-label="From cell arrays" gap="xs">
      <Text size="xs" w="100%" fw={500}>
        From the mesh’s cell arrays
      </Text>
      {Object.entries(PROPERTIES).map(([key, label]) => (
        <Checkbox
          key={key}
          size="xs"
          label={label}
          checked={byCell.includes(key)}
          onChange={({ target }) => edit({ [`twoPhase.${key}`]: target.checked ? unnamed(key) : undefined })}
        />
      ))}
    </Group>
  );
}

/** `volumes` are the names of the mesh's, once it has been read. */
export function MediumSection({ volumes }: { volumes?: string[] }): ReactElement {
  const { document } = useCase();
  const byCell = keysByCell(document.twoPhase);
  const isByCell = byCell.includes('permeability');
  const permeability = (isByCell ? undefined : valueOf(document, PERMEABILITY)) ?? defaultOf(document, PERMEABILITY);
  return (
    <Section title="Medium" note="Porosity, permeability, regions">
      <Pairs>
        {Object.entries(NUMBERS).map(([key, label]) =>
          byCell.includes(key) ? (
            <TextField key={key} required field={`twoPhase.${key}.array`} label={`${label}’s array`} />
          ) : (
            <NumberField key={key} field={`twoPhase.${key}`} label={label} />
          ),
        )}
      </Pairs>
      {isByCell ? (
        <Pairs>
          <TextField required field={`${PERMEABILITY}.array`} label="Permeability’s array" />
          <TextField required field={`${PERMEABILITY}.unit`} label="Its unit" placeholder="such as mD or m2" />
        </Pairs>
      ) : (
        <PermeabilityFields field={PERMEABILITY} kind="specific permeability" />
      )}
      {(/\.vtu$/i.test(document.source.mesh ?? '') || byCell.length > 0) && <ArrayChoice byCell={byCell} />}
      <TissueRegions list="twoPhase.regions" own="values" first={{ permeability }} names={volumes}>
        {(field) => (
          <>
            <Pairs>
              {Object.entries(NUMBERS).map(([key, label]) => (
                <NumberField key={key} field={`${field}.${key}`} label={label} placeholder={UNCHANGED} />
              ))}
            </Pairs>
            <PermeabilityFields field={`${field}.permeability`} kind="specific permeability" placeholder={UNCHANGED} />
          </>
        )}
      </TissueRegions>
    </Section>
  );
}
