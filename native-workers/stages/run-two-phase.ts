import { basename } from 'node:path';
import type { Surface } from '../../app/model/anatomy.ts';
import type { MeshSettings } from '../../app/model/mesh.ts';
import type { RunFigures } from '../../app/model/report-figures.ts';
import type { StopStage } from '../../app/model/stages.ts';
import { MILLIMETRES_PER } from '../../app/model/units.ts';
import { subtract } from '../../app/model/vec3.ts';
import { readMesh } from '../formats/mesh.ts';
import { boundingBox } from '../geometry/measure.ts';
import type { Camera, Frame } from '../indices/camera.ts';
import { drawKidneyThumbnail } from '../indices/kidney-pictures.ts';
import { broadCamera, drawDisplacement } from '../indices/two-phase-pictures.ts';
import { meshTissueAlone } from '../meshing/kidney/mesh-tissue-alone.ts';
import { adoptPorousMesh, type PorousMesh } from '../meshing/porous-mesh.ts';
import { refusingAt, refusingAtAsync } from './case-file.ts';
import { findKidneys } from './run-perfusion.ts';
import { keyedByContent } from './stage-runner.ts';
import type { Stage } from './stage.ts';
import type { Findings, Outcome, Run } from './study.ts';
import { summarizeDisplacement, summarizeMedium, type SolvedDisplacement } from './summarize-two-phase.ts';
import { displacementAssumptions, displacementChecks } from './two-phase-doubts.ts';
import { publishDisplacement, publishMedium } from './two-phase-files.ts';
import { planInjection, type PlannedInjection } from './two-phase-injection.ts';
import { meanPermeabilities, mediumOn } from './two-phase-medium.ts';
import { portsOfMesh, portsOfTips } from './two-phase-ports.ts';
import { displacementStage, requireRoom, requireSolvable, timingOf } from './two-phase-solution.ts';

const tissueMeshStage: Stage<Pick<MeshSettings, 'quality' | 'size'>, { capsule: Surface }, PorousMesh> = {
  name: 'mesh',
  version: 1,
  settings: ({ mesh: { quality, size } }) => ({ quality, size }),
  compute: (settings, { capsule }) => meshTissueAlone(capsule, settings),
};

interface Prepared {
  findings: Findings;
  /** Absent if the run stops before it. */
  porous?: PorousMesh;
  injection?: PlannedInjection;
}

async function prepareKidney(run: Run, until?: StopStage): Promise<Prepared> {
  const { findings, surfaces, toMesh } = await findKidneys(run, until);
  if (!toMesh) return { findings };
  const plan = (): PlannedInjection =>
    planInjection(run.theCase.twoPhase!.injection!, toMesh.found[0].vessels, 1000 * findings.kidneys![0].volume_mL);
  const injection = until ? undefined : refusingAt(run.caseFile, plan);
  const { value: porous } = await run.runner.run(tissueMeshStage, { capsule: keyedByContent(surfaces[0]) });
  return { findings, porous, injection };
}

async function prepareMesh(
  { theCase: { source, defaults }, runner, results }: Run,
  until?: StopStage,
): Promise<Prepared> {
  const tagged = await runner.step('scan', () => readMesh(source.path, source));
  const porous = await runner.step('mesh', () => refusingAt('source.mesh', () => adoptPorousMesh(tagged)));
  const { points, faces } = porous.mesh;
  results.write('thumbnail.png', drawKidneyThumbnail({ points, triangles: faces }));
  const [low, high] = boundingBox(points);
  const sides = subtract(high, low).map((side) => Number((side / MILLIMETRES_PER[source.units]).toPrecision(3)));
  const reading = `The file’s lengths are read as ${source.units}, which makes the mesh ${sides.join(' × ')} ${source.units}.`;
  const findings: Findings = {
    until,
    source: { kind: source.kind, file: basename(source.path) },
    lumen: { volume_mL: 0, area_mm2: 0 },
    openings: [],
    // A porous solid may be of any size, so its size cannot show its units.
    checks:
      'source.units' in defaults
        ? [{ name: 'units', level: 'warning', message: `${reading} Confirm that with source.units.` }]
        : [],
    assumptions: [reading],
  };
  return { findings, porous };
}

function publish(
  { theCase, runner, results }: Run,
  findings: Findings,
  solved: SolvedDisplacement,
): Promise<RunFigures> {
  const [settings, { solution }] = [theCase.twoPhase!, solved];
  return runner.step('report', (progress) => {
    const outside = { points: solution.mesh.points, triangles: solution.mesh.faces };
    const cameraFor = (frame?: Frame): Camera => broadCamera(outside, !!solved.injection, frame);
    const displacement = summarizeDisplacement(settings, solved, cameraFor().towardViewer);
    const summary = { ...findings.twoPhase!, displacement };
    const { steps, threads, linearIterationsPerSolve, solvesPerStep } = solution.statistics;
    findings.twoPhase = summary;
    findings.solver = { steps, threads, linearIterationsPerSolve, solvesPerStep };
    findings.checks.push(...solution.checks, ...displacementChecks(solution, summary, settings));
    findings.assumptions.push(...displacementAssumptions(settings, displacement));
    publishDisplacement(results, solved, displacement, progress);
    const { figures, thumbnail } = drawDisplacement(solution, summary, cameraFor);
    results.write('thumbnail.png', thumbnail);
    return { format: 1, twoPhase: figures };
  });
}

export async function runTwoPhase(run: Run, until?: StopStage): Promise<Outcome> {
  const { caseFile, theCase, runner, results } = run;
  const settings = theCase.twoPhase!;
  if (!until) refusingAt(caseFile, () => requireSolvable(settings));
  const { findings, porous, injection } = await (theCase.perfusion ? prepareKidney : prepareMesh)(run, until);
  if (!porous) return { findings };
  const { mesh } = porous;
  const medium = refusingAt(caseFile, () => mediumOn(porous, settings.medium, theCase.source));
  findings.mesh = publishMedium(results, porous, medium);
  findings.twoPhase = summarizeMedium(porous, medium);
  findings.checks.push(...porous.checks);
  if (until) return { findings };

  const solved = await refusingAtAsync(caseFile, async () => {
    requireRoom(mesh, settings);
    const placed = injection
      ? portsOfTips(injection.tips, mesh, meanPermeabilities(medium))
      : portsOfMesh(settings, mesh);
    const ports = placed.map(({ port }) => port);
    const timing = timingOf(settings, ports);
    const { value: solution } = await runner.run(displacementStage, {
      given: keyedByContent({ mesh, medium, ports, timing }),
    });
    return { solution, placed, timing, injection };
  });
  return { findings, figures: await publish(run, findings, solved) };
}
