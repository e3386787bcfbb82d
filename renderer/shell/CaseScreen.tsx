import { Button, Group, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { CaseDocument } from '../../app/api/types.ts';
import { AnatomyStage } from '../anatomy/AnatomyStage.tsx';
import { PerfusionForm } from '../kidney/PerfusionForm.tsx';
import { ResultScreen } from '../result/ResultScreen.tsx';
import { RunControls } from '../run/RunControls.tsx';
import { useRunProgress } from '../run/use-run-progress.ts';
import { ScanStage } from '../scan/ScanStage.tsx';
import { SetupForm } from '../setup/SetupForm.tsx';
import { StudyChoice } from '../setup/StudyChoice.tsx';
import { useCase } from '../state/open-case.ts';
import { stepStates } from '../state/outdated.ts';
import { caseLink, STEPS, type Step } from '../state/route.ts';
import { isPerfusion, isTwoPhase } from '../state/study.ts';
import { TwoPhaseForm } from '../two-phase/TwoPhaseForm.tsx';
import { Workspace } from './Workspace.tsx';

const stepOf = ({ source }: CaseDocument, step: Step): Step => (step === 'scan' && !source.scan ? 'anatomy' : step);

export function CaseNavigation({ step }: { step: Step }): ReactElement {
  const detail = useCase();
  const { id, name, patientName, document } = detail;
  const { centerlines, flow, stress = flow } = stepStates(detail);
  const isOutdated = { scan: false, anatomy: centerlines === 'outdated', result: stress === 'outdated' };
  const steps = (Object.keys(STEPS) as Step[]).filter((offered) => stepOf(document, offered) === offered);
  return (
    <>
      <Text size="sm" c="dimmed">
        /
      </Text>
      <Text size="sm" fw={600} truncate maw={420}>
        {document.name ?? name}
        {patientName && ` · ${patientName}`}
      </Text>
      <Group component="nav" aria-label="Steps" gap={4} ml="md" wrap="nowrap">
        {steps.map((offered) => {
          const isCurrent = offered === stepOf(document, step);
          return (
            <Button
              key={offered}
              component="a"
              href={caseLink(id, offered)}
              size="xs"
              variant={isCurrent ? 'light' : 'subtle'}
              color={isCurrent ? undefined : 'gray'}
              aria-current={isCurrent ? 'page' : undefined}
            >
              {STEPS[offered]}
              {isOutdated[offered] && ' (outdated)'}
            </Button>
          );
        })}
      </Group>
    </>
  );
}

export function CaseScreen({ step }: { step: Step }): ReactElement {
  const { document } = useCase();
  const shown = stepOf(document, step);
  const Form = isTwoPhase(document) ? TwoPhaseForm : isPerfusion(document) ? PerfusionForm : SetupForm;
  const watched = useRunProgress();
  if (shown === 'result') return <ResultScreen watched={watched} />;
  return (
    <Workspace stage={shown === 'scan' ? <ScanStage /> : <AnatomyStage />} foot={<RunControls watched={watched} />}>
      {shown === stepOf(document, 'scan') && <StudyChoice />}
      <Form key={shown} step={shown} />
    </Workspace>
  );
}
