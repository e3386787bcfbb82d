import '../setup/setup.css';
import { Accordion, NativeSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import { Hint, Section, sectionValue } from '../components/Section.tsx';
import { KidneySection } from '../kidney/KidneySection.tsx';
import { VesselsSection } from '../kidney/VesselsSection.tsx';
import { useSummary } from '../scan/use-outline.ts';
import { NumberField, QuantityField } from '../setup/fields.tsx';
import { RunPlan } from '../setup/RunPlan.tsx';
import { CaseSection, MeshSection, Pairs, SolverSection } from '../setup/sections.tsx';
import { cleared, valueOf } from '../state/document.ts';
import { edit, useCase } from '../state/open-case.ts';
import type { Step } from '../state/route.ts';
import { anatomyRun } from '../state/runs.ts';
import { FluidsSection } from './FluidsSection.tsx';
import { InjectionSection } from './InjectionSection.tsx';
import { MediumSection } from './MediumSection.tsx';
import { PORTS_TITLE, PortsSection } from './PortsSection.tsx';

/** The keys that end an injection, of which a case gives one at most. */
const STOPS = [
  { value: 'twoPhase.injectedVolume', label: 'After a volume', title: 'Volume injected', kind: 'volume' },
  { value: 'twoPhase.stopTime', label: 'At a time', title: 'Stop at', kind: 'time' },
] as const;

function DurationSection(): ReactElement {
  const { document } = useCase();
  const stop = STOPS.find(({ value }) => valueOf(document, value) !== undefined);
  const choose = (field: string): void =>
    edit({ ...cleared(STOPS.map(({ value }) => value)), ...(field && { [field]: '' }) });
  return (
    <Section title="Duration">
      <Pairs>
        <NativeSelect
          label="The injection ends"
          data={[{ value: '', label: 'With the run' }, ...STOPS.map(({ value, label }) => ({ value, label }))]}
          value={stop?.value ?? ''}
          onChange={({ target }) => choose(target.value)}
        />
        {stop && <QuantityField key={stop.value} required field={stop.value} label={stop.title} kind={stop.kind} />}
        <QuantityField
          field="twoPhase.duration"
          label="The run lasts"
          kind="time"
          placeholder={stop ? '1.5 × the injection' : 'such as 10 s or 100 d'}
        />
      </Pairs>
      {stop && <Hint>The resident fluid then enters in the injected one’s place.</Hint>}
    </Section>
  );
}

function AccuracySection(): ReactElement {
  return (
    <Section title="Accuracy" note="Degree, steps, frames">
      <Pairs>
        <NumberField field="twoPhase.degree" label="Degree (1 or 2)" />
        <NumberField field="twoPhase.refinements" label="Refinements" />
        <QuantityField field="twoPhase.step" label="Longest step" kind="time" />
        <NumberField field="twoPhase.frames" label="Frames saved" />
        <NumberField field="twoPhase.reachedSaturation" label="Reached at saturation" placeholder="Automatic" />
      </Pairs>
      <Hint>Each refinement splits every cell into eight. Degree 2 needs about six times the memory.</Hint>
    </Section>
  );
}

export function TwoPhaseForm({ step }: { step: Step }): ReactElement {
  const detail = useCase();
  const isKidney = detail.document.source.scan !== undefined;
  const { kidneys, twoPhase } = useSummary(anatomyRun(detail)) ?? {};
  const unfolded = ['Kidney', 'Injection', PORTS_TITLE, 'Duration'];
  return (
    <>
      <RunPlan anatomy={{ rows: [] }} estimate={{}} />
      <Accordion multiple defaultValue={unfolded.map(sectionValue)} transitionDuration={0}>
        {step === 'scan' && <KidneySection />}
        {isKidney && <VesselsSection />}
        {isKidney ? <InjectionSection kidney={kidneys?.[0]} /> : <PortsSection faces={twoPhase?.faces} />}
        <DurationSection />
        <FluidsSection />
        <MediumSection volumes={twoPhase?.regions} />
        {isKidney && <MeshSection hasFlow={false} />}
        <AccuracySection />
        <SolverSection hasFlow={false} />
        <CaseSection />
      </Accordion>
    </>
  );
}
