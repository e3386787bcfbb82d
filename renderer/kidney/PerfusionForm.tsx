import '../setup/setup.css';
import { Accordion } from '@mantine/core';
import type { ReactElement } from 'react';
import { sectionValue } from '../components/Section.tsx';
import { useSummary } from '../scan/use-outline.ts';
import { RunPlan } from '../setup/RunPlan.tsx';
import { MeshSection, SharedSections } from '../setup/sections.tsx';
import { useCase } from '../state/open-case.ts';
import type { Step } from '../state/route.ts';
import { anatomyRun } from '../state/runs.ts';
import { CirculationSection } from './CirculationSection.tsx';
import { KeptClampsSection } from './KeptClamps.tsx';
import { KidneySection } from './KidneySection.tsx';
import { TissueSection } from './TissueSection.tsx';
import { VesselsSection } from './VesselsSection.tsx';

export function PerfusionForm({ step }: { step: Step }): ReactElement {
  const detail = useCase();
  const { source } = detail.document;
  const summary = useSummary(anatomyRun(detail));
  const unfolded = ['Kidney', 'Clamps', 'Flow and pressure', ...(step === 'anatomy' ? ['Artery and vein'] : [])];
  return (
    <>
      <RunPlan anatomy={{ rows: [] }} estimate={{}} />
      <Accordion multiple defaultValue={unfolded.map(sectionValue)} transitionDuration={0}>
        {step === 'scan' && <KidneySection />}
        {source.scan && <VesselsSection />}
        <KeptClampsSection />
        <CirculationSection openings={summary?.openings} />
        <TissueSection />
        {source.scan && <MeshSection />}
        <SharedSections />
      </Accordion>
    </>
  );
}
