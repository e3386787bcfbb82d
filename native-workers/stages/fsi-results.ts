import { StoppedCoupling, type FsiSolution } from '../../app/model/fsi-solution.ts';
import type { TetMesh } from '../../app/model/mesh.ts';
import type { RunFigures } from '../../app/model/report-figures.ts';
import type { FlowSolution } from '../../app/model/solution.ts';
import type { WallMesh } from '../../app/model/wall-mesh.ts';
import { drawShearComparison } from '../indices/fsi-pictures.ts';
import { closeUpOf, drawPlane, type PlaneRun } from '../indices/plane-pictures.ts';
import { wallIndices } from '../indices/wall-indices.ts';
import { publishFlow, type FlowInPlace } from './flow-results.ts';
import { couplingAssumptions, rigidChecks } from './fsi-assumptions.ts';
import { writeFrames } from './result-files.ts';
import { rethrowWithDoubts } from './run-wall.ts';
import { partOf, type Artifact } from './stage-runner.ts';
import type { Findings, Run } from './study.ts';
import { summarizeFsi } from './summarize-fsi.ts';
import { carriedOver, writeWallFrames } from './wall-files.ts';
import { encodeWallPlane, planeSurfaceOf } from './wall-plane.ts';
import { publishSolvedWall, type WallInPlace } from './wall-results.ts';

/** What blood and wall were solved in. */
export interface CoupledInPlace extends FlowInPlace {
  wall: WallInPlace;
  /** Present if the meshes are slabs of this depth (mm) over a plane. */
  depth?: number;
}

interface Meshes {
  mesh: TetMesh;
  wallMesh: WallMesh;
}

/** Returns what to tell of them. */
function writeLatestFrames({ results }: Run, { mesh, wallMesh }: Meshes, { frames }: StoppedCoupling): string {
  const count = frames.flow.length;
  if (count === 0) return 'It stopped before its first frame.';
  writeFrames(results, mesh, frames.flow, () => undefined);
  writeWallFrames(results, wallMesh, frames.wall);
  const latest = `${count === 1 ? 'Its frame at' : `Its ${count} frames up to`} ${Number(frames.flow[count - 1].time.toPrecision(4))} s`;
  return `${latest} can be opened from flow.pvd and wall.pvd in ${results.folder}`;
}

/** Awaits a coupled solve. If that stops, its latest frames are written, and the error says where. */
export const keepingFrames = <Solved>(
  run: Run,
  findings: Findings,
  meshes: Meshes,
  solving: Promise<Solved>,
): Promise<Solved> =>
  solving.catch((error) => {
    if (error instanceof StoppedCoupling && run.results.isKept)
      error.message += `\n${writeLatestFrames(run, meshes, error)}`;
    return rethrowWithDoubts(run, findings, error);
  });

const planeRunOf = (place: CoupledInPlace, { flow, wall }: FsiSolution): PlaneRun => ({
  blood: place.mesh,
  solid: planeSurfaceOf(place.wall.mesh),
  flow: flow.frames,
  wall: wall.frames,
});

/** All that a coupled solve adds to a run. The flow's results are the moving wall's, with `rigid` beside them. */
export async function publishCoupled(
  run: Run,
  findings: Findings,
  solved: Artifact<FsiSolution>,
  rigid: FlowSolution,
  place: CoupledInPlace,
): Promise<RunFigures> {
  const { value: solution } = solved;
  const flow = await publishFlow(run, findings, partOf(solved, 'flow'), place);
  findings.checks.push(...rigidChecks(rigid, solution.flow));
  findings.assumptions.push(...couplingAssumptions(run.theCase, solution, place));

  return run.runner.step('report', () => {
    const { wall } = solution.flow.wallShear;
    const ofRigid = wallIndices(rigid.wallShear);
    const [RigidTAWSS, RigidOSI] = [ofRigid.TAWSS, ofRigid.OSI].map((values) => ({ values, components: 1 }));
    // The two solvers need not number the wall's points alike.
    const carried = carriedOver({ wall: rigid.wallShear.wall, pointData: { RigidTAWSS, RigidOSI } }, wall);
    const [TAWSS, OSI] = [carried.RigidTAWSS, carried.RigidOSI].map(({ values }) => Float64Array.from(values));
    const change = flow.indices.TAWSS.map((moving, point) => moving - TAWSS[point]);
    const pointData = { ...flow.wallData, ...carried, TAWSSChange: { values: change, components: 1 } };
    const wallMechanics = publishSolvedWall(run, findings, place.wall, solution.wall, { wall, pointData });
    if (place.depth) run.results.write('wall-plane.vtp', encodeWallPlane(place.wall.mesh, solution.wall.frames));
    findings.fsi = summarizeFsi(run, findings, { ...place, solution, rigid, rigidIndices: ofRigid, change });
    if (!run.results.isKept) return { ...flow.figures, wallMechanics };
    const aneurysms = place.anatomy?.regions.aneurysms ?? [];
    const plane = place.depth ? planeRunOf(place, solution) : undefined;
    const closeUp = plane && closeUpOf(plane);
    const states = [flow.indices, { TAWSS, OSI }];
    const compared = drawShearComparison(wall, states, findings.openings, aneurysms, !!rigid.period, closeUp);
    const drawn = plane && drawPlane(plane, closeUp);
    if (drawn) run.results.write('thumbnail.png', drawn.thumbnail);
    return { ...flow.figures, wallMechanics, fsi: { ...compared, plane: drawn?.figures } };
  });
}
