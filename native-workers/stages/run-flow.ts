import { basename } from 'node:path';
import { flowSettings } from '../../app/model/case.ts';
import { assignOpenings, type Assignment } from '../../app/model/openings.ts';
import type { ReportFigures } from '../../app/model/report-figures.ts';
import type { StopStage } from '../../app/model/stages.ts';
import { encodeVtp } from '../formats/vtk-writer.ts';
import { requireTwoOpenings } from '../geometry/lumen.ts';
import { findStenoses, type Stenosis } from '../geometry/stenosis/stenoses.ts';
import { unitsAssumption } from '../geometry/units-check.ts';
import { wallStatistics } from '../indices/statistics.ts';
import { drawFfr, drawWallRegions } from '../indices/stenosis-pictures.ts';
import { drawAneurysm, drawThumbnail, drawWall } from '../indices/wall-pictures.ts';
import { previewFlow } from '../physics/circulation/circulation.ts';
import { centerlineChecks, encodeCenterlines, publishCenterlines, publishMesh } from './anatomy-results.ts';
import { publishAneurysms, withSacFlow } from './aneurysm-results.ts';
import { refusingAt } from './case-file.ts';
import { centerlinesStage } from './centerlines.ts';
import { ffrResults } from './ffr-results.ts';
import { forecastRun, type Known } from './forecast.ts';
import { indicesStage } from './indices.ts';
import { meshStage } from './mesh.ts';
import { regionsStage } from './regions.ts';
import type { MadeRepairs } from './repair-comparison.ts';
import { compareRepairs, makeRepairs } from './repairs.ts';
import { encodeOpeningsTable, encodePullbacks, encodeWall, writeFrames } from './result-files.ts';
import { solutionStage } from './solution.ts';
import { buildAnatomy } from './source.ts';
import { keyedByContent, partOf, type Artifacts } from './stage-runner.ts';
import type { Regions, SolutionInputs } from './stage.ts';
import { narrowingData, summarizeStenoses, voxelChecks } from './stenosis-results.ts';
import type { Findings, Outcome, Run } from './study.ts';
import { summarizeLumen, summarizeOpenings } from './summarize.ts';
import { lastCycle, reducedCycle, summarizeReducedFlow, withConditions, withHistories } from './summarize-flow.ts';
import { trimLumen } from './trim.ts';
import { wallConditionResults } from './wall-condition-results.ts';
import { wallFaces } from './wall-faces.ts';

interface Prepared {
  findings: Findings;
  /** Absent if the run stops early. */
  toSolve?: {
    inputs: Artifacts<SolutionInputs>;
    assignment: Assignment;
    regions: Regions;
    stenoses: Stenosis[];
    repairs?: MadeRepairs;
  };
}

function addRepair(findings: Findings, repair?: Pick<MadeRepairs, 'summary' | 'checks' | 'assumptions'>): void {
  if (!repair) return;
  findings.repair = repair.summary;
  findings.checks.push(...repair.checks);
  findings.assumptions.push(...repair.assumptions);
}

/** Runs the stages before the solution. Each file is written as soon as it exists, to be looked at if a later one fails. */
async function prepare(run: Run, until?: StopStage): Promise<Prepared> {
  const { caseFile, theCase, runner, results, threads, forecaster } = run;
  const { surface, checks, modality, window, edits, voxelSize } = await buildAnatomy(theCase, runner, results);
  const { lumen, checks: trimChecks } = await trimLumen(theCase, runner, partOf(surface, 'lumen'));
  const faces = surface.value.mesh && wallFaces(lumen.value.wall, surface.value.mesh);
  results.write('surface.vtp', encodeVtp({ ...lumen.value.wall, pointData: faces?.pointData }));
  // A shape that blood cannot pass through still has a surface and a volume.
  const isSealed = until === 'surface' && lumen.value.openings.length < 2;
  if (!isSealed) requireTwoOpenings(lumen.value, theCase.source.kind);
  const assignment: Assignment = isSealed
    ? { openings: [], order: [], assumptions: [] }
    : refusingAt(caseFile, () => assignOpenings(theCase, lumen.value.openings));
  const findings: Findings = {
    until,
    source: { kind: theCase.source.kind, file: basename(theCase.source.path), modality },
    segmentation: window || edits?.length ? { window, edits: edits?.length ? edits : undefined } : undefined,
    lumen: { ...summarizeLumen(lumen.value), wallFaces: faces?.names },
    openings: summarizeOpenings(lumen.value, assignment),
    checks: [...checks, ...trimChecks],
    assumptions: [
      ...(theCase.source.kind === 'scan' ? [] : [unitsAssumption(lumen.value, theCase.source.units)]),
      ...assignment.assumptions,
    ],
  };
  if (until === 'surface') return { findings };

  const centerlines = await runner.run(centerlinesStage, { lumen });
  const stenoses = findStenoses(centerlines.value);
  findings.centerlines = publishCenterlines(
    results,
    centerlines.value,
    assignment,
    narrowingData(stenoses, centerlines.value),
  );
  findings.stenoses = summarizeStenoses(stenoses, centerlines.value);
  findings.checks.push(
    ...centerlineChecks(centerlines.value, findings.checks),
    ...voxelChecks(findings.stenoses, voxelSize),
  );
  const anatomy = { openings: lumen.value.openings, centerlines: centerlines.value, roles: assignment.openings };
  const reduced = refusingAt(caseFile, () => previewFlow(flowSettings(theCase), anatomy));
  findings.openings = withConditions(findings.openings, reduced, assignment);
  findings.reducedModel = summarizeReducedFlow(reduced, assignment);
  if (until) findings.assumptions.push(...reduced.assumptions);
  const stop = async (made: Pick<Known, 'sacs' | 'mesh'>): Promise<Prepared> => {
    const known = { lumen, centerlines, period: reduced.period, threads, mesh: surface.value.mesh, ...made };
    findings.reducedModel!.cycle = reducedCycle(reduced, assignment);
    findings.forecast = await forecastRun(theCase, forecaster, known);
    return { findings };
  };
  if (until === 'centerlines') return stop({});

  const inlets = keyedByContent(
    assignment.openings.flatMap(({ role }, opening) => (role === 'inlet' ? [opening] : [])),
  );
  const { value: regions } = await runner.run(regionsStage, { lumen, centerlines, inlets });
  const marked = publishAneurysms(results, regions, theCase.aneurysms);
  findings.aneurysms = marked.aneurysms;
  findings.aneurysmCandidates = regions.candidates;
  findings.checks.push(...marked.checks);
  const repairs = await makeRepairs(run, {
    lumen,
    centerlines,
    regions,
    assignment,
    isMeshGiven: !!surface.value.mesh,
  });
  addRepair(findings, repairs);
  if (until) results.write('thumbnail.png', drawThumbnail(lumen.value.wall, findings.openings));
  if (until === 'regions') return stop({ sacs: regions.sacs });

  const sacs = keyedByContent(regions.sacs);
  const meshing = meshStage(until ? undefined : theCase);
  const meshed = surface.value.mesh ? undefined : await runner.run(meshing, { lumen, centerlines, sacs });
  const mesh = meshed ? partOf(meshed, 'mesh') : { key: surface.key, value: surface.value.mesh! };
  findings.mesh = publishMesh(results, meshed?.value ?? { mesh: mesh.value });
  findings.checks.push(...(meshed?.value.checks ?? []));
  if (until === 'mesh') return stop({ mesh: mesh.value });

  const inputs = { lumen, centerlines, sacs, mesh, openings: keyedByContent(assignment.openings) };
  return { findings, toSolve: { inputs, assignment, regions, stenoses, repairs } };
}

async function solve(run: Run, findings: Findings, toSolve: NonNullable<Prepared['toSolve']>): Promise<ReportFigures> {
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
    results.write('wall.vtp', encodeWall(solution.wallShear, indices, { ...pressures.wallData, ...walls.pointData }));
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
    return figures;
  });
}

export async function runFlow(run: Run, until?: StopStage): Promise<Outcome> {
  const { findings, toSolve } = await prepare(run, until);
  return { findings, figures: toSolve && (await solve(run, findings, toSolve)) };
}
