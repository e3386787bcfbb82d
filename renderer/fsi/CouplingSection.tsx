import { NativeSelect, SimpleGrid, Stack } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Coupling } from '../../app/model/case-fsi.ts';
import { Hint, Section } from '../components/Section.tsx';
import { ChoiceField, NumberField, QuantityField } from '../setup/fields.tsx';
import { Pairs } from '../setup/sections.tsx';
import { valueOf } from '../state/document.ts';
import { useCase, useOpenCase } from '../state/open-case.ts';
import { switchTo } from '../state/set-aside.ts';
import { isMonolithic } from '../state/study.ts';
import { SchemeChoice, ViscoelasticFields } from '../wall/MotionSection.tsx';
import { switchCoupling } from './written-coupling.ts';

const COUPLINGS: Record<Coupling, { label: string; hint: string }> = {
  partitioned: {
    label: 'Partitioned',
    hint: 'Flow and wall are solved in turn until they agree. It takes any outlet, and a viscoelastic wall.',
  },
  monolithic: {
    label: 'Monolithic',
    hint: 'Blood and solid are one system, which suits a soft solid or a large motion. Its outlets take only pressures.',
  },
};
const STIFFENINGS = { size: 'Cell size', distance: 'Distance' };
const SMOOTHERS = { 'field-split': 'Multigrid, field-split', schwarz: 'Multigrid, Schwarz', direct: 'Direct' };
const AUTOMATIC = 'Automatic';

/** A first coordinate brings the others with it, and an emptied one takes them away. */
function StiffestPoint(): ReactElement {
  const field = 'fsi.stiffestAt';
  const point = (valueOf(useCase().document, field) as unknown[] | undefined) ?? [0, 0, 0];
  return (
    <>
      <SimpleGrid cols={3} spacing="xs">
        {['Stiffest at x', 'y', 'z'].map((label, axis) => (
          <NumberField
            key={label}
            field={`${field}[${axis}]`}
            label={label}
            sets={(value) => ({ [field]: value === undefined ? undefined : point.with(axis, value) })}
          />
        ))}
      </SimpleGrid>
      <Hint>In the source’s units. With no point, the distance is from the wall.</Hint>
    </>
  );
}

function ExpertFields({ isOneSystem }: { isOneSystem: boolean }): ReactElement {
  const { document } = useCase();
  const isByDistance = document.fsi?.meshStiffening === 'distance' || document.fsi?.stiffestAt !== undefined;
  return (
    <details className="fold">
      <summary>Coupling and mesh motion (expert)</summary>
      <Stack gap="xs">
        <Pairs>
          <NumberField field="fsi.tolerance" label="Coupling tolerance" placeholder={AUTOMATIC} />
          {isOneSystem ? (
            <>
              <ChoiceField field="fsi.smoother" label="Linear solver" options={SMOOTHERS} />
              <QuantityField field="fsi.ramp" label="Loads rise over" kind="time" placeholder={AUTOMATIC} />
              <QuantityField field="fsi.contactGap" label="Gap to a mirror plane" kind="length" placeholder="None" />
            </>
          ) : (
            <>
              <NumberField field="fsi.maxIterations" label="Most sub-iterations" placeholder={AUTOMATIC} />
              <NumberField field="fsi.fictitiousMass" label="Fictitious mass" placeholder={AUTOMATIC} />
              <SchemeChoice />
            </>
          )}
          <ChoiceField
            field="fsi.meshStiffening"
            label="Mesh stiffened by"
            options={STIFFENINGS}
            alsoSets={() => ({ 'fsi.stiffestAt': undefined })}
          />
        </Pairs>
        {isOneSystem && isByDistance && <StiffestPoint />}
      </Stack>
    </details>
  );
}

function MonolithicFields({ holdsSolid }: { holdsSolid: boolean }): ReactElement {
  const { inlets = [], outlets = [], fsi = {} } = useCase().document;
  const swings = [...inlets, ...outlets].some(({ amplitude }) => amplitude !== undefined);
  return (
    <Pairs>
      <NumberField
        field="fsi.refinements"
        label="Refinements"
        placeholder="0"
        description="Each halves the cells’ size."
      />
      {(holdsSolid || fsi.depth !== undefined) && (
        <QuantityField
          field="fsi.depth"
          label="Depth, if plane"
          kind="length"
          placeholder="1 mm"
          description="Flows pass through it."
        />
      )}
      {(swings || fsi.period !== undefined) && (
        <QuantityField
          field="fsi.period"
          label="Pressures swing every"
          kind="time"
          placeholder="The inflow’s, or 1 s"
        />
      )}
    </Pairs>
  );
}

export function CouplingSection({ holdsSolid }: { holdsSolid: boolean }): ReactElement {
  const isOneSystem = isMonolithic(useCase().document);
  const error = useOpenCase(({ problems }) => problems.get('fsi.coupling'));
  const coupling: Coupling = isOneSystem ? 'monolithic' : 'partitioned';
  return (
    <Section title="Coupling" note={COUPLINGS[coupling].label}>
      {holdsSolid ? (
        <Hint>This mesh holds the solid as well as the blood, so they are solved as one system.</Hint>
      ) : (
        <NativeSelect
          label="The coupling is"
          data={Object.entries(COUPLINGS).map(([value, { label }]) => ({ value, label }))}
          value={coupling}
          error={error}
          description={COUPLINGS[coupling].hint}
          inputWrapperOrder={['label', 'input', 'error', 'description']}
          onChange={({ target }) => switchTo(target.value as Coupling, switchCoupling)}
        />
      )}
      {isOneSystem ? <MonolithicFields holdsSolid={holdsSolid} /> : <ViscoelasticFields />}
      <ExpertFields isOneSystem={isOneSystem} />
    </Section>
  );
}
