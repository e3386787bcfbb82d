import type { RunFigures } from '../../app/model/report-figures.ts';
import type { StopStage } from '../../app/model/stages.ts';
import { couplingDoubts } from './fsi-doubts.ts';
import { runMonolithic } from './fsi-monolithic.ts';
import { partitionedStage } from './fsi-partitioned.ts';
import { keepingFrames, publishCoupled } from './fsi-results.ts';
import { inPlace, prepareFlow, type FlowToSolve } from './run-flow.ts';
import { growWall } from './run-wall.ts';
import { solutionStage } from './solution.ts';
import { partOf, type Artifact } from './stage-runner.ts';
import type { Findings, Outcome, Run } from './study.ts';
import { wallDoubts } from './wall-doubts.ts';
import type { WallInPlace } from './wall-results.ts';

/** The rigid wall's flow is a stage of its own, which a flow study shares and a failure of the coupling leaves stored. */
async function solve(
  run: Run,
  findings: Findings,
  toSolve: FlowToSolve,
  wall: Artifact<WallInPlace>,
): Promise<RunFigures> {
  const rigid = await run.runner.run(solutionStage, toSolve.inputs);
  const place = { ...inPlace(toSolve), wall: wall.value };
  const upstream = { ...toSolve.inputs, wallMesh: partOf(wall, 'mesh'), rigid };
  const meshes = { mesh: place.mesh, wallMesh: wall.value.mesh };
  const solved = await keepingFrames(run, findings, meshes, run.runner.run(partitionedStage, upstream));
  return publishCoupled(run, findings, solved, rigid.value, place);
}

async function runPartitioned(run: Run, until?: StopStage): Promise<Outcome> {
  const { findings, marked, toSolve } = await prepareFlow(run, until);
  const wall = marked && until !== 'regions' ? await growWall(run, marked) : undefined;
  return { findings, figures: toSolve && (await solve(run, findings, toSolve, wall!)) };
}

export async function runFsi(run: Run, until?: StopStage): Promise<Outcome> {
  const outcome = await (run.theCase.fsi!.coupling === 'monolithic' ? runMonolithic : runPartitioned)(run, until);
  outcome.findings.checks.push(
    ...[wallDoubts, couplingDoubts].flatMap((doubts) => doubts(run.theCase, outcome.findings)),
  );
  return outcome;
}
