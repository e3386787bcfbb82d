// Which steps of a run a change of the case undoes. This mirrors the settings by which the stages are keyed.
import type { CaseDetail, CaseDocument, RunRecord } from '../../app/api/types.ts';
import { wallShapeFields } from '../../app/model/case-wall-shape.ts';
import type { OpeningSummary } from '../../app/model/summary.ts';
import { openingRows } from '../setup/opening-roles.ts';
import {
  areAlike,
  DEFAULTS,
  haveSameAnatomy,
  haveSameOutline,
  haveSameSettings,
  valueOf,
  withoutClamps,
} from './document.ts';
import { inFormSpelling } from './spellings.ts';
import {
  haveSameStudy,
  isMonolithic,
  isPerfusion,
  isTwoPhase,
  solvesFlow,
  solvesWall,
  studyOf,
  subjectOf,
} from './study.ts';

export const PIPELINE = ['surface', 'centerlines', 'aneurysms', 'mesh', 'flow'] as const;
/** `mesh` is the lumen's, and `wall` the wall's. In an fsi study `flow` is the rigid wall's, and `stress` the coupled solve. */
export type PipelineStep = (typeof PIPELINE)[number] | 'wall' | 'stress';

export function pipelineOf(document: CaseDocument): PipelineStep[] {
  if (!solvesWall(document)) return [...PIPELINE];
  if (isMonolithic(document)) return [...PIPELINE.slice(0, -1), 'wall', 'stress'];
  return [...PIPELINE.slice(0, solvesFlow(document) ? undefined : PIPELINE.indexOf('mesh')), 'wall', 'stress'];
}

/** The openings that blood enters by or, where they are not known, the places that the case gives. */
function inletsOf(document: CaseDocument, openings?: OpeningSummary[]): unknown {
  try {
    if (openings) return openingRows(document, openings).map(({ role }) => role);
  } catch {
    // The places fit no opening, so they can only be compared as they are written.
  }
  return (document.inlets ?? []).flatMap(({ at, name }) => (at || name ? [{ at, name }] : []));
}

const meshSettingsOf = ({ source, mesh }: CaseDocument): unknown =>
  !source.mesh && {
    quality: DEFAULTS['mesh.quality'],
    extensions: Number(DEFAULTS['mesh.extensions']),
    ...(mesh as object),
  };

const wallShapeOf = (document: CaseDocument): unknown =>
  [...Object.keys(wallShapeFields).map((key) => `wall.${key}`), 'mesh.size'].map((field) => valueOf(document, field));

/** Monolithic coupling meshes blood and solid together, in a way of its own. */
const sharedMeshOf = (document: CaseDocument): unknown =>
  isMonolithic(document) && [wallShapeOf(document), document.fsi?.refinements ?? 0, document.fsi?.depth];

const qualityOf = (document: CaseDocument): unknown => valueOf(document, 'mesh.quality') ?? DEFAULTS['mesh.quality'];

/** A flow that loads a wall is given a level of pressure if the case sets none. */
const takesUsualPressure = (document: CaseDocument): boolean =>
  solvesWall(document) &&
  !(document.bloodPressure ?? document.totalResistance) &&
  (document.outlets ?? []).every(({ flowFraction }) => flowFraction !== undefined);

/** A wall with no pressure of its own takes the cuff reading. */
function wallLoadOf(written: CaseDocument): unknown {
  const document = inFormSpelling(written);
  const { wall, bloodPressure, time, solver, fsi } = document;
  return [
    studyOf(document),
    fsi,
    wall,
    valueOf(document, 'wall.pressure') ?? bloodPressure,
    valueOf(document, 'wall.dynamic') && time,
    solver,
  ];
}

/** The steps of a run of `runDocument` that no longer hold for `document`, in order. */
export function outdatedStages(
  runDocument: CaseDocument,
  document: CaseDocument,
  openings?: OpeningSummary[],
): PipelineStep[] {
  const steps = pipelineOf(document);
  if (!haveSameAnatomy(runDocument, document)) return steps.slice(haveSameOutline(runDocument, document) ? 1 : 0);
  const differ = (part: (of: CaseDocument) => unknown): boolean => !areAlike(part(runDocument), part(document));
  const sacs = differ(({ aneurysms }) => aneurysms ?? []);
  const mesh =
    (sacs && !document.source.mesh) ||
    differ(meshSettingsOf) ||
    differ(isTwoPhase) ||
    differ(sharedMeshOf) ||
    differ((of) => valueOf(of, 'tissue.interface') ?? 'tips');
  // The rule for low shear is applied after the solve. So is the aortic pressure, but every FFR changes with it.
  const flowOnly = (of: CaseDocument): CaseDocument => ({
    ...withoutClamps(of),
    study: isPerfusion(of) ? 'perfusion' : undefined,
    ...(takesUsualPressure(of) && { bloodPressure: 'usual' }),
    wall: undefined,
    fsi: undefined,
    mesh: undefined,
    errorBars: undefined,
    indices: valueOf(of, 'indices.aorticPressure'),
  });
  const flow = mesh || !haveSameSettings(flowOnly(runDocument), flowOnly(document));
  const wall = sacs || differ(wallShapeOf) || differ(qualityOf) || differ(sharedMeshOf);
  const isOutdated: Partial<Record<PipelineStep, boolean>> = {
    aneurysms: sacs || differ((of) => inletsOf(of, openings)),
    mesh,
    flow,
    wall,
    stress: wall || differ(wallLoadOf) || (solvesFlow(document) && flow),
  };
  return steps.filter((step) => isOutdated[step]);
}

export type StepState = 'kept' | 'outdated' | 'missing';

/** Whether a run has finished a step, and is of the same kind of anatomy as the document. */
export function hasReached(run: RunRecord, step: PipelineStep, document: CaseDocument): boolean {
  if (run.state !== 'done' || !haveSameStudy(run.document, document)) return false;
  const steps = pipelineOf(run.document);
  if (run.until === null) return steps.includes(step);
  if (run.until === 'mesh' || subjectOf(document) === 'medium')
    return steps.includes(step) && step !== 'flow' && step !== 'stress';
  return steps
    .slice(0, 1 + steps.indexOf(run.until === 'regions' ? 'aneurysms' : (run.until as PipelineStep)))
    .includes(step);
}

/** Each step of the case's study, in order, judged by the latest finished run that reached it. */
export function stepStates(
  { runs, document }: Pick<CaseDetail, 'runs' | 'document'>,
  openings?: OpeningSummary[],
): Partial<Record<PipelineStep, StepState>> {
  const stateOf = (step: PipelineStep): StepState => {
    const run = runs.find((each) => hasReached(each, step, document));
    if (!run) return 'missing';
    return outdatedStages(run.document, document, openings).includes(step) ? 'outdated' : 'kept';
  };
  return Object.fromEntries(pipelineOf(document).map((step) => [step, stateOf(step)]));
}
