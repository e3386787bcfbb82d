import { NativeSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import type { KidneySummary } from '../../app/model/summary-kidney.ts';
import { Hint, Section } from '../components/Section.tsx';
import { clampSites } from '../kidney/clamp.ts';
import { QuantityField } from '../setup/fields.tsx';
import { Pairs } from '../setup/sections.tsx';
import { valueOf } from '../state/document.ts';
import { edit, useCase } from '../state/open-case.ts';
import { INJECTION, withBranch } from './written-two-phase.ts';

/** `kidney` is absent until the anatomy is found. */
export function InjectionSection({ kidney }: { kidney?: KidneySummary }): ReactElement {
  const { branch = '', at } = (valueOf(useCase().document, INJECTION) ?? {}) as { branch?: string; at?: number[] };
  const synthetic = new Set(kidney?.artery?.branches.flatMap((found) => (found.synthetic ? found.name : [])));
  const offered = clampSites(kidney ? [kidney] : []).map(({ name, depth }) => ({
    value: name,
    label: `${'\u2003'.repeat(depth)}${name}${synthetic.has(name) ? ' (synthetic)' : ''}`,
  }));
  const isUnlisted = branch !== '' && !offered.some(({ value }) => value === branch);
  return (
    <Section title="Injection" note={branch}>
      <NativeSelect
        label="Inject into"
        data={[
          { value: '', label: at ? `The branch nearest to ${[at].flat().join(', ')}` : 'No branch yet' },
          ...(isUnlisted ? [branch] : []),
          ...offered,
        ]}
        value={branch}
        error={kidney && isUnlisted && 'This artery has no such branch.'}
        onChange={({ target }) => edit(withBranch(target.value || undefined))}
      />
      <Hint>
        {kidney ? 'Or click an artery in 3D, under Anatomy.' : '“Find the anatomy” lists the branches.'} The agent takes
        the place of that branch’s blood.
      </Hint>
      <Pairs>
        <QuantityField field={`${INJECTION}.flow`} label="Agent’s flow" kind="flow" placeholder="The branch’s usual" />
        <QuantityField field={`${INJECTION}.renalFlow`} label="Kidney’s flow" kind="flow" placeholder="By its size" />
        <QuantityField field={`${INJECTION}.venousPressure`} label="Venous pressure" kind="pressure" />
      </Pairs>
    </Section>
  );
}
