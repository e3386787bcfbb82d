import './setup.css';
import { Accordion } from '@mantine/core';
import type { ReactElement } from 'react';
import { AneurysmSection } from '../anatomy/AneurysmSection.tsx';
import { useAnatomy } from '../anatomy/use-anatomy.ts';
import { VesselSection } from '../scan/VesselSection.tsx';
import { useCase } from '../state/open-case.ts';
import type { Step } from '../state/route.ts';
import { useEstimate } from './Estimate.tsx';
import { FlowSection } from './FlowSection.tsx';
import { RunPlan } from './RunPlan.tsx';
import { MeshSection, PressureSection, SharedSections } from './sections.tsx';
import { TrimSection } from './TrimSection.tsx';

export function SetupForm({ step }: { step: Step }): ReactElement {
  const { source } = useCase().document;
  const anatomy = useAnatomy();
  const estimate = useEstimate(anatomy.summary !== undefined && !anatomy.misfit);
  return (
    <>
      <RunPlan anatomy={anatomy} estimate={estimate.isCurrent ? estimate : {}} />
      <Accordion multiple defaultValue={['Vessel', 'Aneurysms', 'Flow']} transitionDuration={0}>
        {step === 'scan' && <VesselSection />}
        {step === 'anatomy' && <AneurysmSection />}
        <FlowSection anatomy={anatomy} estimate={estimate} />
        {step === 'anatomy' && !source.mesh && <TrimSection />}
        {!source.mesh && <MeshSection />}
        <PressureSection />
        <SharedSections />
      </Accordion>
    </>
  );
}
