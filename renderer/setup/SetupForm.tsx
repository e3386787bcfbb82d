import './setup.css';
import { Accordion } from '@mantine/core';
import { useEffect, useState, type ReactElement } from 'react';
import { AneurysmSection } from '../anatomy/AneurysmSection.tsx';
import { useStage } from '../anatomy/stage-store.ts';
import { useAnatomy } from '../anatomy/use-anatomy.ts';
import { sectionValue } from '../components/Section.tsx';
import { VesselSection } from '../scan/VesselSection.tsx';
import { useCase } from '../state/open-case.ts';
import type { Step } from '../state/route.ts';
import { FlowStateSection } from '../stenosis/FlowStateSection.tsx';
import { StenosisSection } from '../stenosis/StenosisSection.tsx';
import { WALLS_TITLE, WallsSection } from '../stenosis/WallsSection.tsx';
import { useEstimate } from './Estimate.tsx';
import { FlowSection } from './FlowSection.tsx';
import { RunPlan } from './RunPlan.tsx';
import { MeshSection, PressureSection, SharedSections } from './sections.tsx';
import { TrimSection } from './TrimSection.tsx';

export function SetupForm({ step }: { step: Step }): ReactElement {
  const { source } = useCase().document;
  const anatomy = useAnatomy();
  const estimate = useEstimate(anatomy.summary !== undefined && !anatomy.misfit);
  const [open, setOpen] = useState(['Vessel', 'Stenoses', 'Aneurysms', 'Flow']);
  const showsWalls = useStage(({ shown }) => shown === 'Wall conditions');
  useEffect(() => {
    if (showsWalls) setOpen((before) => [...new Set([...before, sectionValue(WALLS_TITLE)])]);
  }, [showsWalls]);
  return (
    <>
      <RunPlan anatomy={anatomy} estimate={estimate.isCurrent ? estimate : {}} />
      <Accordion multiple value={open} onChange={setOpen} transitionDuration={0}>
        {step === 'scan' && <VesselSection />}
        {step === 'anatomy' && <StenosisSection stenoses={anatomy.summary?.stenoses} />}
        {step === 'anatomy' && <AneurysmSection />}
        <FlowSection anatomy={anatomy} estimate={estimate} />
        <FlowStateSection />
        {step === 'anatomy' && <WallsSection summary={anatomy.summary} />}
        {step === 'anatomy' && !source.mesh && <TrimSection />}
        {!source.mesh && <MeshSection />}
        <PressureSection />
        <SharedSections />
      </Accordion>
    </>
  );
}
