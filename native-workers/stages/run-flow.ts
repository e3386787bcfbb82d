import { flowSettings } from '../../app/model/case.ts';
import type { Assignment } from '../../app/model/openings.ts';
import type { StopStage } from '../../app/model/stages.ts';
import { previewFlow } from '../physics/circulation/circulation.ts';
import { publishMesh } from './anatomy-results.ts';
import { markLumen, openLumen, traceLumen, type MarkedLumen } from './anatomy-steps.ts';
import { refusingAt } from './case-file.ts';
import { addRepair, publishFlow, type FlowInPlace, type PublishedFlow, type TracedAnatomy } from './flow-results.ts';
import { forecastRun, type Known } from './forecast.ts';
import { meshStage } from './mesh.ts';
import { makeRepairs } from './repairs.ts';
import { solutionStage } from './solution.ts';
import { keyedByContent, partOf, type Artifacts } from './stage-runner.ts';
import type { SolutionInputs } from './stage.ts';
import type { Findings, Outcome, Run } from './study.ts';
import { reducedCycle, summarizeReducedFlow, withConditions } from './summarize-flow.ts';

export interface FlowToSolve extends Omit<TracedAnatomy, 'tree'> {
  inputs: Artifacts<SolutionInputs>;
  assignment: Assignment;
}

/** What the run has reached. */
export interface Prepared {
  findings: Findings;
  marked?: MarkedLumen;
  toSolve?: FlowToSolve;
}

/** Runs the stages before the solution. */
export async function prepareFlow(run: Run, until?: StopStage): Promise<Prepared> {
  const { caseFile, theCase, runner, results, threads, forecaster } = run;
  const opened = await openLumen(run, until);
  const { findings, lumen, assignment, givenMesh } = opened;
  findings.assumptions.push(...assignment.assumptions);
  if (until === 'surface') return { findings };

  const traced = await traceLumen(run, opened);
  const { centerlines, stenoses } = traced;
  const anatomy = { openings: lumen.value.openings, centerlines: centerlines.value, roles: assignment.openings };
  const reduced = refusingAt(caseFile, () => previewFlow(flowSettings(theCase), anatomy));
  findings.openings = withConditions(findings.openings, reduced, assignment);
  findings.reducedModel = summarizeReducedFlow(reduced, assignment);
  if (until) findings.assumptions.push(...reduced.assumptions);
  const stop = async (made: Pick<Known, 'sacs' | 'mesh'>, marked?: MarkedLumen): Promise<Prepared> => {
    const known = { lumen, centerlines, period: reduced.period, threads, mesh: givenMesh?.value, ...made };
    findings.reducedModel!.cycle = reducedCycle(reduced, assignment);
    findings.forecast = await forecastRun(theCase, forecaster, known);
    return { findings, marked };
  };
  if (until === 'centerlines') return stop({});

  const marked = await markLumen(run, traced);
  const regions = marked.regions.value;
  const repairs = await makeRepairs(run, {
    lumen,
    centerlines,
    regions,
    assignment,
    isMeshGiven: !!givenMesh,
  });
  addRepair(findings, repairs);
  if (until === 'regions') return stop({ sacs: regions.sacs }, marked);

  const sacs = keyedByContent(regions.sacs);
  const meshing = meshStage(until ? undefined : theCase);
  const meshed = givenMesh ? undefined : await runner.run(meshing, { lumen, centerlines, sacs });
  const mesh = meshed ? partOf(meshed, 'mesh') : givenMesh!;
  findings.mesh = publishMesh(results, meshed?.value ?? { mesh: mesh.value });
  findings.checks.push(...(meshed?.value.checks ?? []));
  if (until === 'mesh') return stop({ mesh: mesh.value }, marked);

  const inputs = { lumen, centerlines, sacs, mesh, openings: keyedByContent(assignment.openings) };
  return { findings, marked, toSolve: { inputs, assignment, regions, stenoses, repairs } };
}

export const inPlace = ({ inputs, assignment, ...anatomy }: FlowToSolve): FlowInPlace => ({
  mesh: inputs.mesh.value,
  assignment,
  anatomy: { ...anatomy, tree: inputs.centerlines.value },
});

export const solveFlow = async (run: Run, findings: Findings, toSolve: FlowToSolve): Promise<PublishedFlow> =>
  publishFlow(run, findings, await run.runner.run(solutionStage, toSolve.inputs), inPlace(toSolve));

export async function runFlow(run: Run, until?: StopStage): Promise<Outcome> {
  const { findings, toSolve } = await prepareFlow(run, until);
  return { findings, figures: toSolve && (await solveFlow(run, findings, toSolve)).figures };
}
