import { solvesFlow } from '../../app/model/case-wall-study.ts';
import { ComputationError } from '../../app/model/errors.ts';
import type { StopStage } from '../../app/model/stages.ts';
import { markLumen, openLumen, traceLumen, type MarkedLumen } from './anatomy-steps.ts';
import { prepareFlow, solveFlow, type Prepared } from './run-flow.ts';
import { keyedByContent, partOf, type Artifact } from './stage-runner.ts';
import type { Findings, Outcome, Run } from './study.ts';
import { wallAssumptions, wallDoubts } from './wall-doubts.ts';
import { growWallOf } from './wall-mesh.ts';
import { publishSolvedWall, publishWall, type WallInPlace } from './wall-results.ts';
import { wallSolutionStage } from './wall-solution.ts';

/** The edges of the mesh that gives a first guess, over those of the wall's. */
const COARSENING = 1.7;

async function prepareLumen(run: Run, until?: StopStage): Promise<Prepared> {
  const opened = await openLumen(run, until);
  const { findings } = opened;
  if (until === 'surface') return { findings };
  const traced = await traceLumen(run, opened);
  if (until === 'centerlines') return { findings };
  const marked = await markLumen(run, traced);
  // The parent artery matters only to a sac's flow.
  findings.checks = findings.checks.filter(({ name }) => name !== 'aneurysm-parent');
  return { findings, marked };
}

export async function growWall(
  run: Run,
  { findings, lumen, centerlines, regions }: MarkedLumen,
): Promise<Artifact<WallInPlace>> {
  const { key, value } = await growWallOf(run, { lumen, centerlines, regions });
  const { mesh, capThicknesses, checks, assumptions } = value;
  findings.checks.push(...checks);
  findings.assumptions.push(...assumptions, ...wallAssumptions(run.theCase));
  const wall = { mesh, capThicknesses, tree: centerlines.value, aneurysms: regions.value.aneurysms };
  publishWall(run, findings, wall);
  return { key, value: wall };
}

/** A failed run has no summary, and a slip of a unit is the likeliest cause. */
export function rethrowWithDoubts({ theCase }: Run, findings: Findings, error: unknown): never {
  if (error instanceof ComputationError)
    error.message = [error.message, ...wallDoubts(theCase, findings).map(({ message }) => message)].join('\n');
  throw error;
}

async function solve(
  run: Run,
  { findings, marked, toSolve }: Prepared,
  wall: Artifact<WallInPlace>,
): Promise<Outcome['figures']> {
  const flow = toSolve && (await solveFlow(run, findings, toSolve));
  const { nonlinearSolver, dynamics } = run.theCase.wall!;
  const coarse = nonlinearSolver === 'two-level-nepin' && !dynamics && (await growWallOf(run, marked!, COARSENING));
  const upstream = {
    mesh: partOf(wall, 'mesh'),
    coarse: coarse ? partOf(coarse, 'mesh') : keyedByContent(null),
    flow: flow
      ? { key: flow.solution.key, value: { mesh: toSolve.inputs.mesh.value, solution: flow.solution.value } }
      : keyedByContent(null),
  };
  const { value: solution } = await run.runner
    .run(wallSolutionStage, upstream)
    .catch((error) => rethrowWithDoubts(run, findings, error));
  findings.period_s ??= solution.period;
  findings.solver ??= solution.statistics;
  const onWall = flow && { wall: flow.solution.value.wallShear.wall, pointData: flow.wallData };
  const wallMechanics = await run.runner.step('report', () =>
    publishSolvedWall(run, findings, wall.value, solution, onWall),
  );
  return { format: 1, ...flow?.figures, wallMechanics };
}

export async function runWall(run: Run, until?: StopStage): Promise<Outcome> {
  const prepared = await (solvesFlow(run.theCase) ? prepareFlow : prepareLumen)(run, until);
  const { findings, marked } = prepared;
  const wall = marked && until !== 'regions' && (await growWall(run, marked));
  const figures = wall && !until ? await solve(run, prepared, wall) : undefined;
  findings.checks.push(...wallDoubts(run.theCase, findings));
  return { findings, figures };
}
