import { flowSettings } from '../../app/model/case.ts';
import type { Assignment } from '../../app/model/openings.ts';
import type { ReportFigures } from '../../app/model/report-figures.ts';
import type { FlowSolution } from '../../app/model/solution.ts';
import type { StopStage } from '../../app/model/stages.ts';
import { encodeVtp, type NamedArrays } from '../formats/vtk-writer.ts';
import type { Stenosis } from '../geometry/stenosis/stenoses.ts';
import { wallStatistics } from '../indices/statistics.ts';
import { drawFfr, drawWallRegions } from '../indices/stenosis-pictures.ts';
import { drawAneurysm, drawThumbnail, drawWall } from '../indices/wall-pictures.ts';
import { previewFlow } from '../physics/circulation/circulation.ts';
import { encodeCenterlines, publishMesh } from './anatomy-results.ts';
import { markLumen, openLumen, traceLumen, type MarkedLumen } from './anatomy-steps.ts';
import { withSacFlow } from './aneurysm-results.ts';
import { refusingAt } from './case-file.ts';
import { ffrResults } from './ffr-results.ts';
import { forecastRun, type Known } from './forecast.ts';
import { indicesStage } from './indices.ts';
import { meshStage } from './mesh.ts';
import type { MadeRepairs } from './repair-comparison.ts';
import { compareRepairs, makeRepairs } from './repairs.ts';
import { encodeOpeningsTable, encodePullbacks, shearData, writeFrames } from './result-files.ts';
import { solutionStage } from './solution.ts';
import { keyedByContent, partOf, type Artifact, type Artifacts } from './stage-runner.ts';
import type { Regions, SolutionInputs } from './stage.ts';
import { narrowingData } from './stenosis-results.ts';
import type { Findings, Outcome, Run } from './study.ts';
import { lastCycle, reducedCycle, summarizeReducedFlow, withConditions, withHistories } from './summarize-flow.ts';
import { wallConditionResults } from './wall-condition-results.ts';

export interface FlowToSolve {
  inputs: Artifacts<SolutionInputs>;
  assignment: Assignment;
  regions: Regions;
  stenoses: Stenosis[];
  repairs?: MadeRepairs;
}

/** What the run has reached. */
export interface Prepared {
  findings: Findings;
  marked?: MarkedLumen;
  toSolve?: FlowToSolve;
}

export interface SolvedFlow {
  solution: Artifact<FlowSolution>;
  /** The arrays of wall.vtp. */
  wallData: NamedArrays;
  figures: ReportFigures;
}

function addRepair(findings: Findings, repair?: Pick<MadeRepairs, 'summary' | 'checks' | 'assumptions'>): void {
  if (!repair) return;
  findings.repair = repair.summary;
  findings.checks.push(...repair.checks);
  findings.assumptions.push(...repair.assumptions);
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

export async function solveFlow(run: Run, findings: Findings, toSolve: FlowToSolve): Promise<SolvedFlow> {
  const { theCase, runner, results } = run;
  const { inputs, assignment, regions, stenoses, repairs } = toSolve;
  const solved = await runner.run(solutionStage, inputs);
  const { value: indices } = await runner.run(indicesStage, { wallShear: partOf(solved, 'wallShear') });
  const { value: solution } = solved;
  const { wall } = solution.wallShear;
  const { model, density, viscosity } = theCase.blood;

  findings.openings = withHistories(withConditions(findings.openings, solution, assignment), solution, assignment);
  const flow = { mesh: inputs.mesh.value, solution, indices };
  const inSacs = withSacFlow(findings.aneurysms!, regions, flow, theCase.indices);
  findings.aneurysms = inSacs.aneurysms;
  findings.blood = { model, density_kg_m3: density, viscosity_Pa_s: viscosity };
  findings.period_s = solution.period;
  findings.wall = wallStatistics(wall, indices);
  findings.solver = solution.statistics;
  const tree = inputs.centerlines.value;
  const pressures = ffrResults({ ...flow, theCase, tree, assignment, stenoses });
  const walls = wallConditionResults(solution);
  Object.assign(findings, { stenoses: pressures.stenoses, ffr: pressures.ffr }, walls.findings);
  findings.checks.push(...solution.checks, ...inSacs.checks, ...pressures.checks);
  findings.assumptions.push(...solution.assumptions, ...pressures.assumptions);
  const compared = repairs && (await compareRepairs(run, repairs, { solution, indices, pressures }));
  addRepair(findings, compared);

  return runner.step('report', (progress) => {
    const wallData = { ...shearData(solution.wallShear, indices), ...pressures.wallData, ...walls.pointData };
    results.write('wall.vtp', encodeVtp({ ...wall, pointData: wallData }));
    const alongCenterlines = { ...narrowingData(stenoses, tree), ...pressures.centerlineData };
    results.write('centerlines.vtp', encodeCenterlines(tree.branches, {}, alongCenterlines));
    results.write('pullback.csv', encodePullbacks(pressures.ffr.pullbacks));
    results.write('openings.csv', encodeOpeningsTable(solution, assignment));
    writeFrames(results, inputs.mesh.value, solution.frames, progress);
    results.write('thumbnail.png', drawThumbnail(wall, findings.openings, indices));
    const figures: ReportFigures = {
      format: 1,
      wall: drawWall(wall, indices, findings.openings),
      aneurysms: regions.aneurysms.map((aneurysm) => drawAneurysm(wall, indices, aneurysm)),
      ffr: drawFfr(wall, pressures.wallData.FFR.values, findings.openings, findings.stenoses),
      wallRegions: walls.findings.walls && drawWallRegions(wall, walls.pointData.WallRegion.values, findings.openings),
      repair: compared?.figures,
      cycle: lastCycle(solution, assignment),
    };
    return { solution: solved, wallData, figures };
  });
}

export async function runFlow(run: Run, until?: StopStage): Promise<Outcome> {
  const { findings, toSolve } = await prepareFlow(run, until);
  return { findings, figures: toSolve && (await solveFlow(run, findings, toSolve)).figures };
}
