import { NativeSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import { Hint, Section } from '../components/Section.tsx';
import { ChoiceField, QuantityField, TextField } from '../setup/fields.tsx';
import { Pairs } from '../setup/sections.tsx';
import { valueOf } from '../state/document.ts';
import { edit, useCase } from '../state/open-case.ts';
import { pressureKindOf, WITH_PRESSURE, type PressureKind } from './written-wall.ts';

const KINDS: Record<PressureKind, string> = { cuff: 'A cuff reading', steady: 'One number', flow: 'From the flow' };
const USUAL_CUFF = { systolic: '120 mmHg', diastolic: '80 mmHg' };
const LOADS = { '': 'Automatic', follower: 'Turns with the wall', fixed: 'Keeps its direction' };
const SOLVERS = {
  nepin: 'Nonlinear elimination',
  'two-level-nepin': 'Elimination, from a coarser mesh',
  newton: 'Plain Newton',
};

/** The first value that is typed brings the other with it, since one alone is refused. */
function CuffFields(): ReactElement {
  const { document } = useCase();
  const usual = { ...USUAL_CUFF, ...(document.bloodPressure as object | undefined) };
  const isBegun = valueOf(document, 'wall.pressure') !== undefined;
  const field = (key: keyof typeof USUAL_CUFF, label: string): ReactElement => (
    <TextField
      field={`wall.pressure.${key}`}
      label={label}
      placeholder={usual[key]}
      sets={(value) => ({
        ...(!isBegun && value !== undefined && { 'wall.pressure': usual }),
        [`wall.pressure.${key}`]: value,
      })}
    />
  );
  return (
    <Pairs>
      {field('systolic', 'Systolic')}
      {field('diastolic', 'Diastolic')}
    </Pairs>
  );
}

export function LoadSection(): ReactElement {
  const { document } = useCase();
  const kind = pressureKindOf(document);
  return (
    <Section title="Load" note={kind === 'steady' ? String(valueOf(document, 'wall.pressure')) : KINDS[kind]}>
      <NativeSelect
        label="The pressure is"
        data={Object.entries(KINDS).map(([value, label]) => ({ value, label }))}
        value={kind}
        onChange={({ target }) => edit(WITH_PRESSURE[target.value as PressureKind])}
      />
      {kind === 'cuff' && <CuffFields />}
      {kind === 'steady' && (
        <QuantityField field="wall.pressure" label="Pressure on the wall" kind="pressure" required />
      )}
      {kind === 'flow' && (
        <Hint>The flow is solved first, with a rigid wall. Its outlets, or the blood pressure, set the level.</Hint>
      )}
      <details className="fold">
        <summary>Load and solver (expert)</summary>
        <Pairs>
          <ChoiceField field="wall.load" label="The load" options={LOADS} />
          <ChoiceField field="wall.nonlinearSolver" label="Solved by" options={SOLVERS} />
        </Pairs>
      </details>
    </Section>
  );
}
