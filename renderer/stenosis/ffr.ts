// What a run has to say about narrowings and its wall's conditions, and so what the window offers for it.
import { WALL_FIELDS, type WallField } from '../../app/model/review.ts';
import { FLOW_STATES } from '../../app/model/stenosis-indices.ts';
import type { FfrSummary, StenosisSummary } from '../../app/model/summary-stenosis.ts';
import type { Summary } from '../../app/model/summary.ts';
import type { SceneLabel } from '../viewers/SurfaceView.tsx';

/** The usual cut-off, for a coronary artery in hyperaemia. */
export const FFR_THRESHOLD = 0.8;
/** A vessel can lose this much pressure with no one place that is narrow. */
const NOTABLE_FFR = 0.9;

/** A run's FFR, unless nothing is narrow and the case did not ask for it. */
export function notableFfr({ ffr, stenoses = [], repair }: Summary): FfrSummary | undefined {
  if (!ffr) return undefined;
  const isAsked = ffr.state === 'hyperaemia' || ffr.aorticPressureSource === 'given';
  const isNarrow = stenoses.length > 0 || repair?.repairs.some(({ kind }) => kind === 'stenosis');
  return isAsked || isNarrow || ffr.lowest < NOTABLE_FFR ? ffr : undefined;
}

export const ffrText = (ffr = NaN): string => (Number.isFinite(ffr) ? ffr.toFixed(2) : '–');

export const flowState = (flowFactor?: number): string =>
  flowFactor === undefined ? FLOW_STATES.rest : `${FLOW_STATES.hyperaemia} (flow × ${flowFactor})`;

export const stateOf = ({ state, flowFactor }: FfrSummary): string =>
  flowState(state === 'rest' ? undefined : flowFactor);

/** What the walls of all these runs can be coloured by, leaving out what would say nothing, or the same thing twice. */
export function offeredWallFields(summaries: Summary[]): WallField[] {
  const hasMean =
    summaries.every(({ ffr }) => ffr) && summaries.some((summary) => notableFfr(summary) ?? summary.repair);
  const isOffered: Partial<Record<WallField, boolean>> = {
    Pressure: !hasMean || summaries.some(({ period_s }) => period_s),
    MeanPressure: hasMean,
    FFR: hasMean && summaries.some(notableFfr),
    SlipSpeed:
      summaries.every(({ walls }) => walls?.length) &&
      summaries.some(({ walls }) => walls!.some(({ slip_Pa_s_m }) => slip_Pa_s_m !== undefined)),
    LeakSpeed: summaries.every(({ walls }) => walls?.length) && summaries.some(({ leakage }) => leakage),
  };
  return WALL_FIELDS.filter((field) => isOffered[field] ?? true);
}

/** Raised, so that they do not hide what they name. */
export const stenosisLabels = (stenoses: StenosisSummary[] = []): SceneLabel[] =>
  stenoses.map(({ name, degree_percent, at_mm }) => ({
    text: `${name}, ${Math.round(degree_percent)} %`,
    position: at_mm,
    emphasis: false,
    isRaised: true,
  }));
