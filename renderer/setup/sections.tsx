import { SimpleGrid } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { TWO_PHASE_SOLVER_KEYS } from '../../app/model/case-two-phase-study.ts';
import { WALL_SOLVER_KEY } from '../../app/model/case-wall-study.ts';
import { Hint, Section } from '../components/Section.tsx';
import { ErrorBarSettings } from '../error-bars/ErrorBarSettings.tsx';
import { DEFAULTS, valueOf } from '../state/document.ts';
import { useCase } from '../state/open-case.ts';
import { isMonolithic, isPerfusion, isTwoPhase } from '../state/study.ts';
import { ChoiceField, NumberField, QuantityField, TextField } from './fields.tsx';

const AUTOMATIC = 'Automatic';

export const Pairs = ({ children }: { children: ReactNode }): ReactElement => (
  <SimpleGrid cols={2} spacing="xs" verticalSpacing={6}>
    {children}
  </SimpleGrid>
);

const QUALITIES = {
  preview: 'Preview: a quick first look',
  standard: 'Standard: for numbers to report',
  fine: 'Fine: slowest, to check the standard',
};

/** `hasFlow` is false where no vessel's flow is solved. */
interface OfFlow {
  hasFlow?: boolean;
}

export function MeshSection({ hasFlow = true }: OfFlow): ReactElement {
  const { document } = useCase();
  const quality = (valueOf(document, 'mesh.quality') ?? DEFAULTS['mesh.quality']) as keyof typeof QUALITIES;
  const hasQuality = !isMonolithic(document);
  return (
    <Section title="Mesh" note={String(valueOf(document, 'mesh.size') ?? (hasQuality ? QUALITIES[quality] : ''))}>
      {hasQuality && <ChoiceField field="mesh.quality" label="Quality" options={QUALITIES} />}
      <Pairs>
        <QuantityField
          field="mesh.size"
          label="Uniform cell size"
          kind="length"
          placeholder={isTwoPhase(document) ? AUTOMATIC : 'Follows the radius'}
        />
        {hasFlow && (
          <>
            <NumberField field="mesh.layers" label="Boundary layers" placeholder={AUTOMATIC} />
            <NumberField field="mesh.extensions" label="Flow extensions (radii)" />
          </>
        )}
      </Pairs>
    </Section>
  );
}

export function PressureSection(): ReactElement {
  return (
    <Section title="Blood pressure" note="Optional">
      <Hint>Either a cuff reading or a total resistance sets the outlets that are left automatic.</Hint>
      <Pairs>
        <TextField field="bloodPressure.systolic" label="Systolic" placeholder="such as 120 mmHg" />
        <TextField field="bloodPressure.diastolic" label="Diastolic" placeholder="such as 80 mmHg" />
      </Pairs>
      <QuantityField field="totalResistance" label="Total resistance" kind="resistance" />
    </Section>
  );
}

const BLOOD_MODELS = { newtonian: 'Newtonian', 'carreau-yasuda': 'Shear-thinning (Carreau-Yasuda)' };

function BloodSection(): ReactElement {
  const { document } = useCase();
  const model = (valueOf(document, 'blood.model') ?? DEFAULTS['blood.model']) as keyof typeof BLOOD_MODELS;
  const keepingDensity = (): Record<string, unknown> => ({
    blood: undefined,
    'blood.density': valueOf(document, 'blood.density'),
  });
  return (
    <Section title="Blood" note={BLOOD_MODELS[model]}>
      {!isMonolithic(document) && (
        <ChoiceField field="blood.model" label="Model" options={BLOOD_MODELS} alsoSets={keepingDensity} />
      )}
      <Pairs>
        <QuantityField field="blood.density" label="Density" kind="density" />
        {model === 'newtonian' ? (
          <QuantityField field="blood.viscosity" label="Viscosity" kind="viscosity" />
        ) : (
          <>
            <QuantityField field="blood.relaxationTime" label="Relaxation time" kind="time" />
            <QuantityField field="blood.zeroShearViscosity" label="Viscosity at rest" kind="viscosity" />
            <QuantityField field="blood.infiniteShearViscosity" label="Viscosity at high shear" kind="viscosity" />
            <NumberField field="blood.powerIndex" label="Power index" />
            <NumberField field="blood.transitionIndex" label="Transition index" />
          </>
        )}
      </Pairs>
    </Section>
  );
}

function TimeSection(): ReactElement {
  return (
    <Section title="Time" note="Expert">
      <Pairs>
        <NumberField field="time.cycles" label="Heartbeats" />
        <NumberField field="time.stepsPerCycle" label="Steps a heartbeat" />
        <NumberField field="time.frames" label="Frames saved" />
      </Pairs>
    </Section>
  );
}

const SOLVER_CHOICES: [key: string, label: string, options: Record<string, string>][] = [
  ['method', 'Method', { newton: 'Newton', 'one-solve': 'One solve a step' }],
  ['coarseSpace', 'Coarse space', { none: 'None', '0d': '0D', '1d': '1D', '3d': '3D', mixed: 'Mixed' }],
  ['precision', 'Precision', { single: 'Single', double: 'Double' }],
  ['initialGuess', 'Start from', { rest: 'Rest' }],
];

const SOLVER_NUMBERS = {
  subdomains: 'Subdomains',
  overlap: 'Overlap',
  linearTolerance: 'Linear tolerance',
  nonlinearTolerance: 'Nonlinear tolerance',
  maxLinearIterations: 'Most linear iterations',
  maxNewtonIterations: 'Most Newton iterations',
  fill: 'Fill level',
};

/** The vessels' coarse space, then the tissue's. */
const PERFUSION_SPACES = { none: 'None', '0d': '0D', '1d-0d': '1D-0D', mixed: '1D-3D', '3d': '3D' };

const MEDIUM_SPACES = { none: 'None', nested: 'Nested' };

const STEADY_METHODS = {
  auto: AUTOMATIC,
  newton: 'Newton',
  'pseudo-time': 'Pseudo-time steps',
  aspin: 'ASPIN',
  'two-level-aspin': 'Two-level ASPIN',
};
const STABILISATIONS = { residual: 'Residual-based', projection: 'Pressure projection' };

export function SolverSection({ hasFlow }: OfFlow): ReactElement {
  const { document } = useCase();
  const [isOfKidneys, isOneSystem] = [isPerfusion(document), isMonolithic(document)];
  const isOfMedium = isTwoPhase(document);
  const ofStudy: Record<string, object | false> = {
    coarseSpace: isOfMedium ? MEDIUM_SPACES : isOfKidneys && PERFUSION_SPACES,
  };
  function isRead([key]: [string, ...unknown[]]): boolean {
    if (isOfMedium) return TWO_PHASE_SOLVER_KEYS.includes(key);
    return isOneSystem ? key === 'linearTolerance' : hasFlow || WALL_SOLVER_KEY.test(`solver.${key}`);
  }
  return (
    <Section title="Solver" note="Expert">
      <Pairs>
        {SOLVER_CHOICES.filter(isRead).map(([key, label, options]) => (
          <ChoiceField
            key={key}
            field={`solver.${key}`}
            label={label}
            options={{ auto: AUTOMATIC, ...(ofStudy[key] || options) }}
          />
        ))}
        {hasFlow && !isOfKidneys && !isOneSystem && (
          <>
            <ChoiceField field="solver.steadyMethod" label="Steady flow by" options={STEADY_METHODS} />
            <ChoiceField field="solver.stabilisation" label="Stabilisation" options={STABILISATIONS} />
          </>
        )}
        {hasFlow && (
          <ChoiceField field="solver.engine" label="Engine" options={{ embedded: 'Embedded', petsc: 'PETSc' }} />
        )}
        {Object.entries(SOLVER_NUMBERS)
          .filter(isRead)
          .map(([key, label]) => (
            <NumberField key={key} field={`solver.${key}`} label={label} placeholder={AUTOMATIC} />
          ))}
      </Pairs>
    </Section>
  );
}

export function CaseSection(): ReactElement {
  const { source } = useCase().document;
  const file = (source.scan ?? source.surface ?? source.mesh)!.split('/').at(-1);
  return (
    <Section title="Case" note={source.scan ? file : `${file}, in ${source.units ?? DEFAULTS['source.units']}`}>
      <TextField field="name" label="Name" />
      {!source.scan && (
        <Pairs>
          <ChoiceField field="source.units" label="The file’s lengths" options={{ mm: 'mm', cm: 'cm', m: 'm' }} />
          <ChoiceField field="source.frame" label="The file’s axes" options={{ LPS: 'LPS', RAS: 'RAS' }} />
        </Pairs>
      )}
    </Section>
  );
}

/** What the form of every study ends with. */
export function SharedSections({ hasFlow = true }: OfFlow): ReactElement {
  const isDynamic = valueOf(useCase().document, 'wall.dynamic') === true;
  return (
    <>
      {hasFlow && <BloodSection />}
      {(hasFlow || isDynamic) && <TimeSection />}
      <ErrorBarSettings />
      <SolverSection hasFlow={hasFlow} />
      <CaseSection />
    </>
  );
}
