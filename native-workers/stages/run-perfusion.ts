import { basename } from 'node:path';
import type { Surface } from '../../app/model/anatomy.ts';
import type { Assignment } from '../../app/model/openings.ts';
import { assignRenalOpenings } from '../../app/model/renal-openings.ts';
import type { ReportFigures } from '../../app/model/report-figures.ts';
import { METRES_PER_MM } from '../../app/model/scale.ts';
import type { StopStage } from '../../app/model/stages.ts';
import { concatenate, joinSurfaces, joinTetrahedra } from '../formats/join-datasets.ts';
import { surfaceArea } from '../geometry/measure.ts';
import { drawKidneyThumbnail } from '../indices/kidney-pictures.ts';
import { wallStatistics } from '../indices/statistics.ts';
import { wallIndices } from '../indices/wall-indices.ts';
import { drawWall } from '../indices/wall-pictures.ts';
import { totalVolume } from '../meshing/tetrahedra.ts';
import { resolveRenalCirculation, type KidneyEnds } from '../physics/perfusion/circulation.ts';
import { permeabilityOn, requireEveryRegion } from '../physics/perfusion/permeability.ts';
import { notableNarrowing } from '../physics/perfusion/trunk.ts';
import { refusingAt, refusingAtAsync } from './case-file.ts';
import type { KidneyVessels } from './kidney-anatomy.ts';
import { encodeSurfaces, publishKidneyMeshes, publishVessels } from './kidney-files.ts';
import type { MeshedKidney } from './kidney-mesh.ts';
import { checksOfKidneys, joinFlows, publishTissue } from './kidney-results.ts';
import { kidneySolutionStage } from './kidney-solution.ts';
import { readKidneys, type SourcedKidney } from './kidney-source.ts';
import { encodeOpeningsTable, encodeWall, writeFrames } from './result-files.ts';
import { keyedByContent, partOf, type Artifact } from './stage-runner.ts';
import type { Findings, Outcome, Run } from './study.ts';
import { lastCycle, withConditions, withHistories } from './summarize-flow.ts';
import { requireBranchNames, withPerfusion, type SolvedKidney } from './summarize-kidney.ts';
import { summarizeOpenings } from './summarize.ts';

async function inTurn<Item, Result>(
  items: Item[],
  work: (item: Item, index: number) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const [index, item] of items.entries()) results.push(await work(item, index));
  return results;
}

/** Each kidney is a system of its own. */
async function solveKidneys(
  { caseFile, theCase, runner, variation }: Run,
  findings: Findings,
  meshed: Artifact<MeshedKidney>[],
  assignment: Assignment,
): Promise<SolvedKidney[]> {
  const { tissue, kidneys } = theCase.perfusion!;
  const meshes = meshed.map(({ value }) => value.mesh);
  const unclaimed = [...assignment.openings];
  const ends = meshes.map((mesh, k): KidneyEnds => ({
    narrowing: kidneys[k].artery.growth.stenosis?.degree ? 'synthetic' : notableNarrowing(mesh) ? 'real' : undefined,
    mass: tissue.density * METRES_PER_MM ** 3 * totalVolume(mesh.tissue.points, mesh.tissue.tets),
    openings: mesh.openings.map((opening) => ({ ...opening, role: unclaimed.shift()! })),
  }));
  const { circulations, fits, checks, assumptions } = refusingAt(caseFile, () =>
    resolveRenalCirculation(theCase, tissue, ends, variation?.inflowFactor),
  );
  findings.checks.push(...checks);
  findings.assumptions.push(...assumptions);
  const fields = refusingAt(caseFile, () => meshes.map((mesh) => permeabilityOn(mesh.tissue, tissue)));
  refusingAt(caseFile, () => requireEveryRegion(fields));
  let territories = 0;
  return inTurn(meshes, async (mesh, k) => {
    const roles = ends[k].openings.map(({ role }) => role);
    const conditions = keyedByContent({ circulation: circulations[k], permeability: fields[k], fit: fits[k], roles });
    const { value: solution } = await refusingAtAsync(caseFile, () =>
      runner.run(kidneySolutionStage, { mesh: partOf(meshed[k], 'mesh'), conditions }),
    );
    const firstTerritory = territories + 1;
    territories += solution.feeders.length;
    return { mesh, solution, firstTerritory, clamp: kidneys[k].clamp };
  });
}

function publishSolutions(
  { theCase, runner, results }: Run,
  findings: Findings,
  solved: SolvedKidney[],
  vessels: KidneyVessels[],
  assignment: Assignment,
): Promise<ReportFigures> {
  const { tissue } = theCase.perfusion!;
  const { model, density, viscosity } = theCase.blood;
  const flow = joinFlows(solved.map(({ solution }) => solution.vessels));
  const indices = wallIndices(flow.wallShear);
  const { wall } = flow.wallShear;
  const summaries = findings.kidneys!.map((kidney, k) => withPerfusion(kidney, solved[k], tissue));
  findings.kidneys = summaries;
  findings.openings = withHistories(withConditions(findings.openings, flow, assignment), flow, assignment);
  findings.blood = { model, density_kg_m3: density, viscosity_Pa_s: viscosity };
  findings.period_s = flow.period;
  findings.wall = wallStatistics(wall, indices);
  findings.solver = flow.statistics;
  findings.checks.push(...flow.checks);
  return runner.step('report', (progress) => {
    results.write('wall.vtp', encodeWall(flow.wallShear, indices));
    results.write('openings.csv', encodeOpeningsTable(flow, assignment));
    writeFrames(results, joinTetrahedra(solved.map(({ mesh }) => mesh.vessels)), flow.frames, (done) =>
      progress(done / 2),
    );
    const each = solved.map((kidney, k) => ({ solved: kidney, summary: summaries[k], vessels: vessels[k] }));
    return {
      format: 1,
      wall: drawWall(wall, indices, findings.openings),
      aneurysms: [],
      kidneys: publishTissue(results, each, tissue.density, (done) => progress((1 + done) / 2)),
      cycle: lastCycle(flow, assignment),
    };
  });
}

function describeVessels({ caseFile, theCase }: Run, findings: Findings, vessels: KidneyVessels[]): Assignment {
  const openings = vessels.flatMap((own) => own.openings);
  const assignment = refusingAt(caseFile, () => assignRenalOpenings(theCase, openings));
  findings.openings = summarizeOpenings({ openings }, assignment);
  vessels.forEach(({ walls, volume, hilum, summaries }, k) => {
    findings.lumen.volume_mL += volume / 1000;
    findings.lumen.area_mm2 += surfaceArea(walls);
    Object.assign(findings.kidneys![k], { hilum_mm: hilum, ...summaries });
  });
  findings.checks.push(...checksOfKidneys(vessels.map(({ checks }) => checks)));
  findings.assumptions.push(...new Set(vessels.flatMap(({ assumptions }) => assumptions)));
  return assignment;
}

interface FoundKidneys {
  findings: Findings;
  surfaces: Surface[];
  /** Absent if the run stops before the mesh. */
  toMesh?: { found: Awaited<ReturnType<SourcedKidney['findVessels']>>[]; assignment: Assignment };
}

/** The kidneys and their vessels. Each file is written as soon as it exists, to be looked at if a later stage fails. */
export async function findKidneys(run: Run, until?: StopStage): Promise<FoundKidneys> {
  const { theCase, results } = run;
  const { kidneys, checks, assumptions, modality } = await readKidneys(run);
  const surfaces = kidneys.map(({ shape }) => shape.surface);
  results.write('kidney.vtp', encodeSurfaces(surfaces));
  const findings: Findings = {
    until,
    source: { kind: theCase.source.kind, file: basename(theCase.source.path), modality },
    lumen: { volume_mL: 0, area_mm2: 0 },
    openings: [],
    kidneys: kidneys.map(({ shape }, k) => ({
      name: `kidney-${k + 1}`,
      volume_mL: shape.volume / 1000,
      center_mm: shape.center,
    })),
    checks: [...checks],
    assumptions,
  };
  if (until === 'surface') {
    results.write('thumbnail.png', drawKidneyThumbnail(joinSurfaces(surfaces)));
    return { findings, surfaces };
  }

  const found = await inTurn(kidneys, (kidney) => kidney.findVessels());
  const vessels = found.map((own) => own.vessels);
  publishVessels(results, vessels);
  const assignment = describeVessels(run, findings, vessels);
  if (theCase.source.kind === 'scan') checkClamps(run, (k) => branchNames(vessels[k]));
  if (until) {
    const walls = vessels.map((own) => own.walls);
    const [vein, synthetic] = (['vein', 'synthetic'] as const).map((key) =>
      concatenate(walls.map((wall) => wall[key])),
    );
    results.write(
      'thumbnail.png',
      drawKidneyThumbnail(joinSurfaces(surfaces), { ...joinSurfaces(walls), vein, synthetic }),
    );
    if (until !== 'mesh') return { findings, surfaces };
  }
  return { findings, surfaces, toMesh: { found, assignment } };
}

const branchNames = ({ summaries }: KidneyVessels): string[] => summaries.artery.branches.map(({ name }) => name);

const checkClamps = ({ caseFile, theCase }: Run, namesOf: (kidney: number) => string[]): void =>
  theCase.perfusion!.kidneys.forEach(({ clamp }, k) =>
    refusingAt(caseFile, () => requireBranchNames(`kidneys[${k}].clamp`, clamp, namesOf(k))),
  );

export async function runPerfusion(run: Run, until?: StopStage): Promise<Outcome> {
  const { theCase, results } = run;
  const { findings, toMesh } = await findKidneys(run, until);
  if (!toMesh) return { findings };
  const { found, assignment } = toMesh;
  const vessels = found.map((own) => own.vessels);
  const meshed = await inTurn(found, ({ makeMesh }) => makeMesh(!until));
  findings.mesh = publishKidneyMeshes(
    results,
    meshed.map(({ value }) => value),
  );
  findings.checks.push(...checksOfKidneys(meshed.map(({ value }) => value.checks)));
  meshed.forEach(({ value: { mesh, quality } }, k) => {
    const kidney = findings.kidneys![k];
    kidney.tissueVolume_mL = totalVolume(mesh.tissue.points, mesh.tissue.tets) / 1000;
    kidney.vesselVolume_mL = quality && (1 + quality.volumeError) * kidney.volume_mL - kidney.tissueVolume_mL;
  });
  if (theCase.source.kind === 'mesh')
    checkClamps(run, (k) => [...new Set([...branchNames(vessels[k]), ...feederNames(meshed[k].value)])]);
  if (until) return { findings };

  const solved = await solveKidneys(run, findings, meshed, assignment);
  return { findings, figures: await publishSolutions(run, findings, solved, vessels, assignment) };
}

const feederNames = ({ mesh: { vessels, inVein } }: MeshedKidney): string[] =>
  vessels.patches.flatMap(({ kind, name }, patch) =>
    kind === 'interface' && !inVein[vessels.faces[3 * vessels.facePatches.indexOf(patch)]] ? name : [],
  );
