import { Checkbox, NativeSelect, SimpleGrid, Switch } from '@mantine/core';
import type { ReactElement } from 'react';
import { DEFAULT_ERROR_BARS, type MESH_LEVELS } from '../../app/model/case-error-bars.ts';
import { CAUSE_TITLES, CAUSES } from '../../app/model/summary-error-bars.ts';
import { Hint, Section } from '../components/Section.tsx';
import { NumberField, QuantityField } from '../setup/fields.tsx';
import { valueOf, withValues, type Field } from '../state/document.ts';
import { edit, useCase } from '../state/open-case.ts';

const LEVELS: Record<keyof typeof MESH_LEVELS, string> = {
  coarser: 'Two coarser',
  around: 'A coarser, a finer',
  finer: 'Two finer: slowest',
};

export function ErrorBarSettings(): ReactElement {
  const { document } = useCase();
  const isOn = Boolean(valueOf(document, 'errorBars'));
  const isVaried = (cause: string): boolean => valueOf(document, `errorBars.${cause}`) !== false;
  // Emptying the last field would remove the key, and with it the error bars.
  const sets =
    (key: string) =>
    (value: unknown): Record<Field, unknown> => ({
      errorBars: valueOf(withValues(document, { [`errorBars.${key}`]: value }), 'errorBars') ?? true,
    });
  const bound = (key: string): { field: Field; sets: ReturnType<typeof sets> } => ({
    field: `errorBars.${key}`,
    sets: sets(key),
  });
  return (
    <Section title="Error bars" note={isOn ? 'Up to six more runs' : 'Off'}>
      <Switch
        label="Find error bars with each run"
        checked={isOn}
        onChange={({ target }) => edit({ errorBars: target.checked || undefined })}
      />
      {isOn && (
        <>
          <SimpleGrid cols={3} spacing="xs">
            {CAUSES.map((cause) => (
              <Checkbox
                key={cause}
                size="xs"
                label={CAUSE_TITLES[cause]}
                checked={isVaried(cause)}
                onChange={({ target }) => edit(sets(cause)(target.checked && undefined))}
              />
            ))}
          </SimpleGrid>
          <SimpleGrid cols={2} spacing="xs" verticalSpacing={6}>
            {isVaried('wall') && (
              <QuantityField
                {...bound('wall')}
                label="Move the wall by"
                kind="length"
                placeholder={document.source.scan ? 'Half a voxel' : '5 % of the largest radius'}
              />
            )}
            {isVaried('inflow') && (
              <NumberField
                {...bound('inflow')}
                label="Change the inflow by"
                placeholder={`${100 * DEFAULT_ERROR_BARS.inflow} %`}
              />
            )}
            {isVaried('mesh') && (
              <>
                <NativeSelect
                  label="Other meshes"
                  data={Object.entries(LEVELS).map(([value, label]) => ({ value, label }))}
                  value={String(valueOf(document, 'errorBars.mesh') ?? DEFAULT_ERROR_BARS.mesh)}
                  onChange={({ target }) => edit(sets('mesh')(target.value))}
                />
                <NumberField
                  {...bound('meshRatio')}
                  label="Ratio of their edges"
                  placeholder={String(DEFAULT_ERROR_BARS.meshRatio)}
                />
              </>
            )}
          </SimpleGrid>
        </>
      )}
      <Hint>Each index gets a range, which is a sensitivity and not a confidence interval.</Hint>
    </Section>
  );
}
