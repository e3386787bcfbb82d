// Which steps of a run a change of the case undoes. This mirrors the settings by which the stages are keyed.
import type { CaseDetail, CaseDocument, RunRecord } from '../../app/api/types.ts';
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
import { haveSameStudy } from './study.ts';

export const PIPELINE = ['surface', 'centerlines', 'aneurysms', 'mesh', 'flow'] as const;
export type PipelineStep = (typeof PIPELINE)[number];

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

/** The steps of a run of `runDocument` that no longer hold for `document`, in order. */
export function outdatedStages(
  runDocument: CaseDocument,
  document: CaseDocument,
  openings?: OpeningSummary[],
): PipelineStep[] {
  if (!haveSameAnatomy(runDocument, document)) return PIPELINE.slice(haveSameOutline(runDocument, document) ? 1 : 0);
  const differ = (part: (of: CaseDocument) => unknown): boolean => !areAlike(part(runDocument), part(document));
  const sacs = differ(({ aneurysms }) => aneurysms ?? []);
  const mesh =
    (sacs && !document.source.mesh) ||
    differ(meshSettingsOf) ||
    differ((of) => valueOf(of, 'tissue.interface') ?? 'tips');
  // The rule for low shear is applied after the solve. So is the aortic pressure, but every FFR changes with it.
  const flowOnly = (of: CaseDocument): CaseDocument => ({
    ...withoutClamps(of),
    mesh: undefined,
    indices: valueOf(of, 'indices.aorticPressure'),
  });
  const isOutdated: Partial<Record<PipelineStep, boolean>> = {
    aneurysms: sacs || differ((of) => inletsOf(of, openings)),
    mesh,
    flow: mesh || !haveSameSettings(flowOnly(runDocument), flowOnly(document)),
  };
  return PIPELINE.filter((step) => isOutdated[step]);
}

export type StepState = 'kept' | 'outdated' | 'missing';

const lastStepOf = ({ until }: RunRecord): PipelineStep =>
  until === 'regions' ? 'aneurysms' : ((until as PipelineStep | null) ?? 'flow');

/** Each step, judged by the latest finished run that reached it. */
export function stepStates(
  { runs, document }: Pick<CaseDetail, 'runs' | 'document'>,
  openings?: OpeningSummary[],
): Record<PipelineStep, StepState> {
  const stateOf = (step: PipelineStep, place: number): StepState => {
    const run = runs.find(
      (each) =>
        each.state === 'done' && haveSameStudy(each.document, document) && PIPELINE.indexOf(lastStepOf(each)) >= place,
    );
    if (!run) return 'missing';
    return outdatedStages(run.document, document, openings).includes(step) ? 'outdated' : 'kept';
  };
  const states = PIPELINE.map((step, place) => [step, stateOf(step, place)]);
  return Object.fromEntries(states) as Record<PipelineStep, StepState>;
}
