import type { ReactElement } from 'react';
import { Empty } from '../components/Empty.tsx';
import { KidneyAnatomy } from '../kidney/KidneyAnatomy.tsx';
import { useCase } from '../state/open-case.ts';
import { activeRun, anatomyRun } from '../state/runs.ts';
import { isPerfusion, isTwoPhase, subjectOf } from '../state/study.ts';
import { TwoPhaseAnatomy } from '../two-phase/TwoPhaseAnatomy.tsx';
import { FoundAnatomy } from './FoundAnatomy.tsx';

const WORK = {
  kidney: 'finds the kidney with its artery and vein',
  medium: 'reads the mesh and shows its faces and wells',
  vessel: 'builds the vessel’s wall and finds its openings and aneurysms',
};

export function AnatomyStage(): ReactElement {
  const detail = useCase();
  const run = anatomyRun(detail);
  if (run && isTwoPhase(detail.document)) return <TwoPhaseAnatomy run={run} />;
  if (run) return isPerfusion(detail.document) ? <KidneyAnatomy run={run} /> : <FoundAnatomy run={run} />;
  if (activeRun(detail))
    return <Empty title="Working on it" advice="The anatomy appears here when the run has finished." />;
  const work = WORK[subjectOf(detail.document)];
  return (
    <Empty title="No anatomy yet" advice={`“Find the anatomy” ${work}, so that you can check them before a run.`} />
  );
}
