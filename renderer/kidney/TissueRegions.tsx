import { Button, Group, SimpleGrid } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { Hint } from '../components/Section.tsx';
import { useScanView } from '../scan/scan-store.ts';
import { voxelToWorld } from '../scan/slice-plane.ts';
import { Coordinates } from '../setup/Coordinates.tsx';
import { Entries } from '../setup/Entries.tsx';
import { NameField, QuantityField } from '../setup/fields.tsx';
import { entriesOf, fromWorld, type Field } from '../state/document.ts';
import { edit, useCase } from '../state/open-case.ts';

function RegionPlace({ field, region, names }: { field: Field; region: object; names?: string[] }): ReactElement {
  if ('name' in region) return <NameField field={`${field}.name`} label="The mesh’s volume named" names={names} />;
  if ('depth' in region)
    return <QuantityField required field={`${field}.depth`} label="Depth below the capsule" kind="length" />;
  return (
    <SimpleGrid cols={4} spacing={6}>
      <Coordinates field={`${field}.at`} label="Centre" />
      <QuantityField required field={`${field}.radius`} label="Radius" kind="length" />
    </SimpleGrid>
  );
}

interface Props {
  list: Field;
  /** What a region has of its own, in words, and the values that a new one starts with. */
  own: string;
  first: object;
  /** Of the mesh's volumes, if they are known. */
  names?: string[];
  children: (field: Field) => ReactNode;
}

/** Shells, balls and named volumes, each with the fields that `children` gives it. */
export function TissueRegions({ list, own, first, names, children }: Props): ReactElement {
  const { id, document } = useCase();
  function ball(): object {
    const { caseId, scan, cursor } = useScanView.getState();
    return {
      at: caseId === id && scan ? fromWorld(document, voxelToWorld(scan, cursor)) : ['', '', ''],
      radius: '10 mm',
    };
  }
  const hasVolumes = document.source.mesh !== undefined && names?.length !== 0;
  const kinds = {
    'Add a shell': () => ({ depth: '8 mm' }),
    'Add a ball': ball,
    ...(hasVolumes && { 'Add a named volume': () => ({ name: names?.[0] ?? '' }) }),
  };
  const add = (place: object): void => edit({ [list]: [...entriesOf(document, list), { ...place, ...first }] });
  return (
    <>
      <Entries list={list} noun="Region">
        {(field, region) => (
          <>
            <RegionPlace {...{ field, region, names }} />
            {children(field)}
          </>
        )}
      </Entries>
      <Hint>
        A region has its own {own}, and overrides those before it.
        {document.source.scan && ' A ball starts at the crosshair.'}
      </Hint>
      <Group gap={6}>
        {Object.entries(kinds).map(([label, place]) => (
          <Button key={label} size="compact-xs" variant="default" onClick={() => add(place())}>
            {label}
          </Button>
        ))}
      </Group>
    </>
  );
}
