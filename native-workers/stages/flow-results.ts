import type { VesselTree } from '../../app/model/anatomy.ts';
import type { TetMesh } from '../../app/model/mesh.ts';
import type { Assignment } from '../../app/model/openings.ts';
import type { ReportFigures } from '../../app/model/report-figures.ts';
import type { FlowSolution } from '../../app/model/solution.ts';
import { encodeVtp, type NamedArrays } from '../formats/vtk-writer.ts';
import type { Stenosis } from '../geometry/stenosis/stenoses.ts';
import { meanPressureOnWall } from '../indices/mean-pressures.ts';
import { wallStatistics } from '../indices/statistics.ts';
import { drawFfr, drawWallRegions } from '../indices/stenosis-pictures.ts';
import type { WallIndices } from '../indices/wall-indices.ts';
import { drawAneurysm, drawThumbnail, drawWall } from '../indices/wall-pictures.ts';
import { encodeCenterlines } from './anatomy-results.ts';
import { withSacFlow, type SolvedFlow } from './aneurysm-results.ts';
import { ffrResults, type FfrResults } from './ffr-results.ts';
import { indicesOf } from './indices.ts';
import type { MadeRepairs } from './repair-comparison.ts';
import { compareRepairs } from './repairs.ts';
import { encodeOpeningsTable, encodePullbacks, shearData, writeFrames } from './result-files.ts';
import type { Artifact } from './stage-runner.ts';
import type { Regions } from './stage.ts';
import { narrowingData } from './stenosis-results.ts';
import type { Findings, Run } from './study.ts';
import { lastCycle, withConditions, withHistories } from './summarize-flow.ts';
import { wallConditionResults } from './wall-condition-results.ts';

export interface TracedAnatomy {
  tree: VesselTree;
  regions: Regions;
  stenoses: Stenosis[];
  repairs?: MadeRepairs;
}

/** What a flow was solved in. */
export interface FlowInPlace {
  mesh: TetMesh;
  assignment: Assignment;
  /** Absent for a mesh that has no centerlines. */
  anatomy?: TracedAnatomy;
}

export interface PublishedFlow {
  solution: Artifact<FlowSolution>;
  indices: WallIndices;
  /** The arrays of wall.vtp. */
  wallData: NamedArrays;
  figures: ReportFigures;
}

export function addRepair(findings: Findings, repair?: Pick<MadeRepairs, 'summary' | 'checks' | 'assumptions'>): void {
  if (!repair) return;
  findings.repair = repair.summary;
  findings.checks.push(...repair.checks);
  findings.assumptions.push(...repair.assumptions);
}

/** The flow in the sacs, and the pressure along the centerlines. */
function measureAlong(
  { theCase, results }: Run,
  findings: Findings,
  flow: SolvedFlow & Pick<FlowInPlace, 'assignment'>,
  { tree, regions, stenoses }: TracedAnatomy,
): FfrResults {
  const inSacs = withSacFlow(findings.aneurysms!, regions, flow, theCase.indices);
  const pressures = ffrResults({ ...flow, theCase, tree, stenoses });
  Object.assign(findings, { aneurysms: inSacs.aneurysms, stenoses: pressures.stenoses, ffr: pressures.ffr });
  findings.checks.push(...inSacs.checks, ...pressures.checks);
  findings.assumptions.push(...pressures.assumptions);
  const alongCenterlines = { ...narrowingData(stenoses, tree), ...pressures.centerlineData };
  results.write('centerlines.vtp', encodeCenterlines(tree.branches, {}, alongCenterlines));
  results.write('pullback.csv', encodePullbacks(pressures.ffr.pullbacks));
  return pressures;
}

/** All that a solved flow adds to a run: its summary, checks, assumptions, files and pictures. */
export async function publishFlow(
  run: Run,
  findings: Findings,
  solved: Artifact<FlowSolution>,
  { mesh, assignment, anatomy }: FlowInPlace,
): Promise<PublishedFlow> {
  const { theCase, runner, results } = run;
  const indices = await indicesOf(runner, solved.value);
  const { value: solution } = solved;
  const { wall } = solution.wallShear;
  const { model, density, viscosity } = theCase.blood;

  findings.openings = withHistories(withConditions(findings.openings, solution, assignment), solution, assignment);
  findings.blood = { model, density_kg_m3: density, viscosity_Pa_s: viscosity };
  findings.period_s = solution.period;
  findings.wall = wallStatistics(wall, indices);
  findings.solver = solution.statistics;
  findings.checks.push(...solution.checks);
  findings.assumptions.push(...solution.assumptions);
  const pressures = anatomy && measureAlong(run, findings, { mesh, solution, indices, assignment }, anatomy);
  const walls = wallConditionResults(solution);
  Object.assign(findings, walls.findings);
  const compared =
    anatomy?.repairs && (await compareRepairs(run, anatomy.repairs, { solution, indices, pressures: pressures! }));
  addRepair(findings, compared);

  return runner.step('report', (progress) => {
    const ofPressure = pressures?.wallData ?? {
      Pressure: { values: meanPressureOnWall(mesh, solution), components: 1 },
    };
    const wallData = { ...shearData(solution.wallShear, indices), ...ofPressure, ...walls.pointData };
    results.write('wall.vtp', encodeVtp({ ...wall, pointData: wallData }));
    results.write('openings.csv', encodeOpeningsTable(solution, assignment));
    writeFrames(results, mesh, solution.frames, progress);
    results.write('thumbnail.png', drawThumbnail(wall, findings.openings, indices));
    const figures: ReportFigures = {
      format: 1,
      wall: drawWall(wall, indices, findings.openings),
      aneurysms: anatomy?.regions.aneurysms.map((aneurysm) => drawAneurysm(wall, indices, aneurysm)) ?? [],
      ffr: pressures && drawFfr(wall, pressures.wallData.FFR.values, findings.openings, pressures.stenoses),
      wallRegions: walls.findings.walls && drawWallRegions(wall, walls.pointData.WallRegion.values, findings.openings),
      repair: compared?.figures,
      cycle: lastCycle(solution, assignment),
    };
    return { solution: solved, indices, wallData, figures };
  });
}
