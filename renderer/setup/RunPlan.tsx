import { Badge, Group, Stack, Text, VisuallyHidden, type BadgeProps } from '@mantine/core';
import type { ReactElement } from 'react';
import type { CaseDocument, Estimate } from '../../app/api/types.ts';
import type { Forecast } from '../../app/model/summary.ts';
import type { Anatomy } from '../anatomy/use-anatomy.ts';
import { duration, significant } from '../components/format.ts';
import { Problem } from '../components/Problem.tsx';
import { Hint } from '../components/Section.tsx';
import { useCase } from '../state/open-case.ts';
import { outdatedStages, pipelineOf, stepStates, type PipelineStep, type StepState } from '../state/outdated.ts';
import { anatomyRun } from '../state/runs.ts';
import { isOfKidneys, isTwoPhase, solvesWall, studyOf } from '../state/study.ts';

const LOOKS: Record<StepState, { sign: string; words: string; badge: BadgeProps }> = {
  kept: { sign: '✓', words: 'will be reused', badge: { color: 'teal', variant: 'light' } },
  outdated: { sign: '↻', words: 'is outdated, and will be redone', badge: { color: 'orange', variant: 'light' } },
  missing: { sign: '', words: 'is still to do', badge: { variant: 'default' } },
};

const listed = (steps: string[]): string => new Intl.ListFormat('en-GB').format(steps);

/** The steps that a study of kidneys has, by its own names for them. */
const KIDNEY_STEPS: Partial<Record<PipelineStep, string>> = {
  surface: 'outline',
  centerlines: 'vessels',
  mesh: 'mesh',
  flow: 'flow',
};

/** A porous mesh is whole once it has been read. */
const MEDIUM_STEPS: Partial<Record<PipelineStep, string>> = { surface: 'mesh', flow: 'flow' };

const COUPLED_STEPS: Partial<Record<PipelineStep, string>> = { flow: 'rigid flow', stress: 'coupled flow' };

/** Nothing for a step that the case does not have. */
function nameOf(step: PipelineStep, document: CaseDocument, holdsSolid?: boolean): string | undefined {
  if (isOfKidneys(document)) return KIDNEY_STEPS[step];
  if (isTwoPhase(document)) return MEDIUM_STEPS[step];
  if (holdsSolid && ['centerlines', 'aneurysms', 'wall'].includes(step)) return undefined;
  return (studyOf(document) === 'fsi' && COUPLED_STEPS[step]) || step;
}

function describePlan(steps: { name: string; state: StepState }[]): string {
  const [outdated, missing] = ['outdated', 'missing'].map((wanted) =>
    steps.filter(({ state }) => state === wanted).map(({ name }) => name),
  );
  if (outdated.length > 0) return `Your changes outdate the ${listed(outdated)}.`;
  return missing.length > 0 ? `A run will add the ${listed(missing)}.` : 'Every step is up to date.';
}

function describeCost(forecast: Forecast, isMeshed: boolean, tets = forecast.tets): string {
  const { threads, meshTime_s, solveTime_s, memory_MB } = forecast;
  const seconds = ((solveTime_s + (isMeshed ? 0 : meshTime_s)) * tets) / forecast.tets;
  const cells = Number(tets.toPrecision(2)).toLocaleString('en');
  const cores = threads === 1 ? 'one core' : `${threads} cores`;
  return `Roughly ${cells} cells, ${duration(seconds)} on ${cores} and ${significant((memory_MB * tets) / forecast.tets / 1000, 2)} GB of memory.`;
}

/** Which steps the next run reuses, and what the others will cost. */
export function RunPlan({
  anatomy,
  estimate,
  holdsSolid,
}: {
  anatomy: Anatomy;
  estimate: Estimate;
  holdsSolid?: boolean;
}): ReactElement | null {
  const detail = useCase();
  const { summary } = anatomy;
  // The forecast is of the flow alone.
  const forecast = solvesWall(detail.document) ? undefined : estimate.summary?.forecast;
  const states = stepStates(detail, summary?.openings);
  if (states.surface === 'missing') return null;
  const steps = pipelineOf(detail.document).flatMap((step) => {
    const name = nameOf(step, detail.document, holdsSolid);
    return name ? [{ name, state: states[step]! }] : [];
  });
  // The forecast stops at the centerlines. A run that went further has counted the finer cells of the sacs too.
  const isCounted = summary && !outdatedStages(anatomyRun(detail)!.document, detail.document).includes('mesh');
  const tets = isCounted ? (summary.mesh ?? summary.forecast)?.tets : undefined;
  return (
    <Stack component="section" aria-label="The next run" className="run-plan" gap={4} px="md" py={8}>
      <Group role="list" gap={4} wrap={steps.length > 5 ? 'wrap' : 'nowrap'} justify="space-between">
        {steps.map(({ name, state }) => {
          const { sign, words, badge } = LOOKS[state];
          return (
            <Badge key={name} role="listitem" size="sm" px={6} tt="capitalize" fw={600} flex="auto" {...badge}>
              <span aria-hidden>{sign}</span> {name} <VisuallyHidden>{words}</VisuallyHidden>
            </Badge>
          );
        })}
      </Group>
      <div>
        <Text size="xs">{describePlan(steps)}</Text>
        <Hint>
          {forecast && states.flow !== 'kept' ? describeCost(forecast, states.mesh === 'kept', tets) : '\u00a0'}
        </Hint>
      </div>
      <Problem title="These settings cannot be solved" message={estimate.problem} />
      {forecast?.fitsInMemory === false && (
        <Problem
          title="This run will not fit in memory"
          message="Choose a lower mesh quality or a larger cell size, trim or crop the vessel, or save fewer frames."
        />
      )}
    </Stack>
  );
}
