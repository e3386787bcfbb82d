import { totalmem } from 'node:os';
import type { AssignedOpening } from '../../app/model/openings.ts';
import type { Checkpoints } from '../../app/model/progress.ts';
import type { StopStage } from '../../app/model/stages.ts';
import type { Forecast } from '../../app/model/summary.ts';
import { distance, pointAt } from '../../app/model/vec3.ts';
import type { WallMesh } from '../../app/model/wall-mesh.ts';
import { HEAP_LIMIT_BYTES } from '../parallel/heap.ts';
import type { MonolithicSettings } from '../physics/fsi/monolithic/problem.ts';
import { bloodMeshOf } from '../physics/fsi/results/blood-mesh.ts';
import { monolithicCost } from '../physics/fsi/results/cost.ts';
import type { RunSetup } from '../physics/fsi/results/run.ts';
import {
  simulateMonolithic,
  threadsFor,
  type MonolithicCheckpoint,
  type MonolithicResult,
} from '../physics/fsi/results/simulate.ts';
import { wallMeshOf } from '../physics/fsi/results/wall-mesh.ts';
import { publishMesh } from './anatomy-results.ts';
import { refusingAt } from './case-file.ts';
import { shareOfTime } from './forecast.ts';
import { prepareGrown } from './fsi-monolithic-lumen.ts';
import { driveOpenings, type DrivenOpenings } from './fsi-monolithic-openings.ts';
import { prepareTagged } from './fsi-monolithic-tagged.ts';
import { keepingFrames, publishCoupled } from './fsi-results.ts';
import { withNames } from './solution.ts';
import { keyedByContent, partOf } from './stage-runner.ts';
import type { Stage } from './stage.ts';
import type { Outcome, Run } from './study.ts';
import { wallAssumptions } from './wall-doubts.ts';
import { publishWall } from './wall-results.ts';

/** The process's memory over the solver's heap, and beside it. */
const [OVER_HEAP, BYTES_BESIDE_HEAP] = [1.3, 3e8];

type Settings = Pick<RunSetup, 'time'> & { settings: MonolithicSettings };
type Upstream = { setup: Omit<RunSetup, 'time'>; pressures: DrivenOpenings['pressures']; roles: AssignedOpening[] };

const monolithicStage: Stage<Settings, Upstream, Pick<MonolithicResult, 'solution' | 'rigid'>> = {
  name: 'fsi-solution',
  version: 2,
  settings: ({ time, fsi, solver }) => ({
    time,
    settings: { linear: fsi!.smoother, tolerance: fsi!.tolerance, linearTolerance: solver.linearTolerance },
  }),
  async compute(settings, { setup, pressures, roles }, { threads, progress, checkpoints }) {
    const context = {
      threads,
      progress: withNames(progress, roles),
      checkpoints: checkpoints as Checkpoints<MonolithicCheckpoint>,
    };
    const { solution, rigid } = await simulateMonolithic({ ...setup, ...settings, ...context });
    solution.flow.openings.forEach((history, opening) => (history.condition = pressures[opening]));
    return { solution, rigid };
  },
};

/** By plaque: the least distance (mm) from its nodes to those of the inner surface. */
function capThicknessesOf({ points, cells, plaqueOf, footOf }: WallMesh, plaques: number): number[] {
  const least = new Array<number>(plaques + 1).fill(Infinity);
  cells.forEach((node, at) => {
    const plaque = plaqueOf[Math.floor(at / 10)];
    if (plaque) least[plaque] = Math.min(least[plaque], distance(pointAt(points, node), pointAt(points, footOf[node])));
  });
  return least.slice(1);
}

/** Of a run that cannot fit, the memory is that at the heap's limit, and the time 0. */
async function forecastOf(setup: RunSetup, available: number): Promise<Forecast> {
  const cost = await monolithicCost(setup);
  const threads = threadsFor(setup.mesh, available);
  const bytes = OVER_HEAP * (cost?.bytes ?? HEAP_LIMIT_BYTES) + BYTES_BESIDE_HEAP;
  return {
    tets: setup.mesh.tets.length / 4,
    threads,
    meshTime_s: 0,
    solveTime_s: Math.ceil((cost?.seconds ?? 0) * shareOfTime(threads)),
    memory_MB: Math.round(bytes / 1e6),
    fitsInMemory: !!cost && bytes < totalmem(),
  };
}

/** An fsi study in which blood and solid are one system, on a mesh that holds both or on one that is made of a lumen. */
export async function runMonolithic(run: Run, until?: StopStage): Promise<Outcome> {
  const { caseFile, theCase, runner, results } = run;
  const { findings, source } = await (theCase.fsi!.holdsSolid ? prepareTagged : prepareGrown)(run, until);
  if (!source) return { findings };
  const { problem, finest, openings, patchNames, assignment, marks, tree, anatomy, depth } = source;
  const driven = refusingAt(caseFile, () => driveOpenings(theCase, openings, assignment.openings, depth));
  findings.assumptions.push(...assignment.assumptions, ...driven.assumptions, ...wallAssumptions(theCase));

  const { mesh, wall } = await runner.step('mesh', () => ({
    mesh: bloodMeshOf(finest, patchNames, depth ?? 0),
    wall: wallMeshOf(problem.mesh, finest, { ...marks, radius: openings[0].radius }, depth ?? 0),
  }));
  const capThicknesses = capThicknessesOf(wall.mesh, theCase.wall!.shape.plaques.length);
  const inPlace = { mesh: wall.mesh, capThicknesses, tree, aneurysms: anatomy?.regions.aneurysms ?? [] };
  findings.mesh = publishMesh(results, { mesh });
  publishWall(run, findings, inPlace);

  const setup = {
    problem: {
      ...problem,
      openings: Object.fromEntries(patchNames.map((name, opening) => [name, driven.conditions[opening]])),
    },
    ends: assignment.openings.map(({ role }, opening) => ({ name: patchNames[opening], role })),
    mesh,
    wall,
  };
  if (until) {
    findings.forecast = await forecastOf({ ...setup, ...monolithicStage.settings(theCase) }, run.threads);
    return { findings };
  }
  const solving = runner.run(monolithicStage, {
    setup: keyedByContent(setup),
    pressures: keyedByContent(driven.pressures),
    roles: keyedByContent(assignment.openings),
  });
  const solved = await keepingFrames(run, findings, { mesh, wallMesh: wall.mesh }, solving);
  const place = { mesh, assignment, wall: inPlace, anatomy, depth };
  return {
    findings,
    figures: await publishCoupled(run, findings, partOf(solved, 'solution'), solved.value.rigid, place),
  };
}
