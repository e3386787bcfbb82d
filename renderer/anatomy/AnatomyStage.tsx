import type { ReactElement } from 'react';
import { Empty } from '../components/Empty.tsx';
import { KidneyAnatomy } from '../kidney/KidneyAnatomy.tsx';
import { useCase } from '../state/open-case.ts';
import { activeRun, anatomyRun } from '../state/runs.ts';
import { isPerfusion } from '../state/study.ts';
import { FoundAnatomy } from './FoundAnatomy.tsx';

export function AnatomyStage(): ReactElement {
  const detail = useCase();
  const run = anatomyRun(detail);
  const isOfKidneys = isPerfusion(detail.document);
  if (run) return isOfKidneys ? <KidneyAnatomy run={run} /> : <FoundAnatomy run={run} />;
  if (activeRun(detail))
    return <Empty title="Working on it" advice="The anatomy appears here when the run has finished." />;
  const work = isOfKidneys
    ? 'finds the kidney with its artery and vein'
    : 'builds the vessel’s wall and finds its openings and aneurysms';
  return (
    <Empty title="No anatomy yet" advice={`“Find the anatomy” ${work}, so that you can check them before a run.`} />
  );
}
