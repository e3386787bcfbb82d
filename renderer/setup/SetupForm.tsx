import './setup.css';
import { Accordion } from '@mantine/core';
import { useEffect, useState, type ReactElement } from 'react';
import { AneurysmSection } from '../anatomy/AneurysmSection.tsx';
import { useStage } from '../anatomy/stage-store.ts';
import { useAnatomy } from '../anatomy/use-anatomy.ts';
import { sectionValue } from '../components/Section.tsx';
import { CouplingSection } from '../fsi/CouplingSection.tsx';
import { useHoldsSolid } from '../fsi/use-holds-solid.ts';
import { VesselSection } from '../scan/VesselSection.tsx';
import { useCase, useOpenCase } from '../state/open-case.ts';
import type { Step } from '../state/route.ts';
import { isMonolithic, solvesFlow, solvesWall, studyOf } from '../state/study.ts';
import { FlowStateSection } from '../stenosis/FlowStateSection.tsx';
import { StenosisSection } from '../stenosis/StenosisSection.tsx';
import { WALLS_TITLE, WallsSection } from '../stenosis/WallsSection.tsx';
import { LoadSection } from '../wall/LoadSection.tsx';
import { MaterialSection } from '../wall/MaterialSection.tsx';
import { MotionSection } from '../wall/MotionSection.tsx';
import { PlaquesSection } from '../wall/PlaquesSection.tsx';
import { ShapeSection } from '../wall/ShapeSection.tsx';
import { SupportSection } from '../wall/SupportSection.tsx';
import { useEstimate } from './Estimate.tsx';
import { FlowSection } from './FlowSection.tsx';
import { RunPlan } from './RunPlan.tsx';
import { MeshSection, PressureSection, SharedSections } from './sections.tsx';
import { TrimSection } from './TrimSection.tsx';

const OF_FLOW =
  /^(inlets|outlets|walls|blood|bloodPressure|totalResistance|hyperaemia|indices|time|solver\.(fill|linearTolerance)|mesh\.(layers|extensions))\b/;

/** A flow's setting is refused even where no flow is solved, so its sections appear, and stay while it is corrected. */
function useHasFlow(): boolean {
  const isRefused = useOpenCase(({ problems }) => [...problems.keys()].some((field) => OF_FLOW.test(field)));
  const { document } = useCase();
  const isSolved = solvesFlow(document);
  const [wasRefused, setWasRefused] = useState(false);
  useEffect(() => setWasRefused((before) => !isSolved && (before || isRefused)), [isSolved, isRefused]);
  return isSolved || isRefused || wasRefused;
}

/** The form of the studies of a vessel: its flow, its wall, or both. */
export function SetupForm({ step }: { step: Step }): ReactElement {
  const { document } = useCase();
  const { source } = document;
  const [hasFlow, hasWall] = [useHasFlow(), solvesWall(document)];
  const anatomy = useAnatomy();
  const [isCoupled, isOneSystem, holdsSolid] = [
    studyOf(document) === 'fsi',
    isMonolithic(document),
    useHoldsSolid(anatomy.summary),
  ];
  const estimate = useEstimate(
    solvesFlow(document) && !isOneSystem && anatomy.summary !== undefined && !anatomy.misfit,
  );
  const [open, setOpen] = useState([
    'Vessel',
    'Stenoses',
    'Aneurysms',
    'Thickness',
    'Plaques',
    'Load',
    'Coupling',
    'Flow',
  ]);
  const showsWalls = useStage(({ shown }) => shown === 'Wall conditions');
  useEffect(() => {
    if (showsWalls) setOpen((before) => [...new Set([...before, sectionValue(WALLS_TITLE)])]);
  }, [showsWalls]);
  return (
    <>
      <RunPlan {...{ anatomy, holdsSolid }} estimate={estimate.isCurrent ? estimate : {}} />
      <Accordion multiple value={open} onChange={setOpen} transitionDuration={0}>
        {step === 'scan' && <VesselSection />}
        {step === 'anatomy' && !hasWall && <StenosisSection stenoses={anatomy.summary?.stenoses} />}
        {step === 'anatomy' && !holdsSolid && <AneurysmSection />}
        {hasWall && (
          <>
            {!holdsSolid && <ShapeSection />}
            {step === 'anatomy' && !holdsSolid && <PlaquesSection summary={anatomy.summary} />}
            <MaterialSection holdsSolid={holdsSolid} />
            {!isCoupled && <LoadSection />}
            <SupportSection />
            {isCoupled ? <CouplingSection holdsSolid={holdsSolid} /> : <MotionSection />}
          </>
        )}
        {hasFlow && (
          <>
            <FlowSection anatomy={anatomy} estimate={isOneSystem ? { isCurrent: false } : estimate} />
            {!isOneSystem && <FlowStateSection />}
            {step === 'anatomy' && !isCoupled && <WallsSection summary={anatomy.summary} />}
          </>
        )}
        {step === 'anatomy' && !source.mesh && <TrimSection />}
        {(!source.mesh || hasWall) && !holdsSolid && <MeshSection hasFlow={hasFlow && !source.mesh && !isOneSystem} />}
        {hasFlow && !isOneSystem && <PressureSection />}
        <SharedSections hasFlow={hasFlow} />
      </Accordion>
    </>
  );
}
