import '../setup/setup.css';
import { Accordion } from '@mantine/core';
import type { ReactElement } from 'react';
import { useSummary } from '../scan/use-outline.ts';
import { RunPlan } from '../setup/RunPlan.tsx';
import { BloodSection, CaseSection, MeshSection, SolverSection, TimeSection } from '../setup/sections.tsx';
import { useCase } from '../state/open-case.ts';
import type { Step } from '../state/route.ts';
import { anatomyRun } from '../state/runs.ts';
import { CirculationSection } from './CirculationSection.tsx';
import { KidneySection } from './KidneySection.tsx';
import { TissueSection } from './TissueSection.tsx';
import { VesselsSection } from './VesselsSection.tsx';

export function PerfusionForm({ step }: { step: Step }): ReactElement {
  const detail = useCase();
  const { source } = detail.document;
  const summary = useSummary(anatomyRun(detail));
  const unfolded = ['Kidney', 'Flow and pressure', ...(step === 'anatomy' ? ['Artery and vein'] : [])];
  return (
    <>
      <RunPlan anatomy={{ rows: [] }} estimate={{}} />
      <Accordion multiple defaultValue={unfolded} transitionDuration={0}>
        {step === 'scan' && <KidneySection />}
        {source.scan && <VesselsSection />}
        <CirculationSection openings={summary?.openings} />
        <TissueSection />
        {source.scan && <MeshSection />}
        <BloodSection />
        <TimeSection />
        <SolverSection />
        <CaseSection />
      </Accordion>
    </>
  );
}
